#!/bin/sh
# Reruns the experiments of results/, all or those named, and rewrites their CSV files, their plots
# and the generated part of their README. Finished runs are kept in reproduce-out/ and reused.
# With --redraw first, it simulates nothing, and draws the plots and tables from the CSV files.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
ringtree=${RINGTREE:-$root/build/ringtree}
work=$root/reproduce-out
marker='<!-- ./dev.sh reproduce rewrites everything below this line. -->'

all_names() {
    for definition in "$root"/results/*/experiment.ini; do
        basename "$(dirname "$definition")"
    done
}

# The last column of results/README.md's list of experiments gives each one's processor seconds.
announce() {
    jobs=${JOBS:-$(nproc)}
    awk -F '|' -v names=" $* " -v jobs="$jobs" '
        match($2, /^ \[[^]]*\]/) && index(names, " " substr($2, 3, RLENGTH - 3) " ") {
            seconds += $(NF - 1)
        }
        END { printf "This takes about %d min, with %d runs at once.", seconds / jobs / 60 + 1, jobs }
    ' "$root/results/README.md" >&2
    echo " Runs that are kept in reproduce-out/ take no time." >&2
}

needs_data() {
    grep -q '^base = .*reproduce-out/data$' "$root/results/$1/experiment.ini"
}

# Other people's measurements, which this repository does not hold.
has_data() {
    if [ -z "${RINGTREE_DATA:-}" ] || [ ! -d "$RINGTREE_DATA/measured" ]; then
        printf '%s needs RINGTREE_DATA, a folder that holds measured/: see results/%s/README.md.\n' \
            "$1" "$1" >&2
        return 1
    fi
}

# Replaces a result folder's figures with those of a finished sweep.
publish() {
    sweep=$1 folder=$2
    rm -f "$folder"/plot-*.svg "$folder"/plot-*.gp "$folder"/plot-*.dat
    cp "$sweep"/plot-* "$folder"
    {
        sed "\\|^$marker\$|,\$d" "$folder/README.md"
        printf '%s\n' "$marker"
        sed '1d; /^To repeat it, /,$d' "$sweep/report.md"
    } >"$sweep/README.md"
    cp "$sweep/README.md" "$folder"
}

# Invalid runs are a finding, which the report marks. Failed ones gave no figures.
measure() {
    "$ringtree" sweep "$root/results/$1/experiment.ini" --out "$work/$1" --prune \
        ${JOBS:+--jobs "$JOBS"} ||
        { [ $? -eq 1 ] && ! grep -q ',failed,[0-9a-f]*.$' "$work/$1/runs/index.csv"; }
}

# An experiment with a failed run keeps its earlier figures, and does not stop the others.
reproduce() {
    printf '== %s\n' "$1" >&2
    started=$(date +%s)
    if measure "$1" && "$ringtree" report "$work/$1"; then
        cp "$work/$1/runs.csv" "$work/$1/means.csv" "$root/results/$1"
        publish "$work/$1" "$root/results/$1"
        printf '== %s took %d s\n' "$1" $(($(date +%s) - started)) >&2
    else
        failed="$failed $1"
    fi
}

# The page keeps its origin, which is that of the runs.
redraw() {
    drawn=$work/redrawn
    rm -rf "$drawn"
    "$ringtree" report "$root/results/$1" --out "$drawn"
    printf '\n' >>"$drawn/report.md"
    sed -n '/^## Origin$/,$p' "$root/results/$1/README.md" >>"$drawn/report.md"
    publish "$drawn" "$root/results/$1"
}

# The thesis measured the first N nodes of one file, which has three lines and then one for each.
cut_thesis_deployment() {
    whole=$RINGTREE_DATA/thesis/deployment_file_4000.xml
    [ -f "$whole" ] || return 0
    mkdir -p "$work/thesis"
    for nodes in 10 50 100 200 500 1000 1500 2000 2500 3000 3500 4000; do
        { head -n $((nodes + 3)) "$whole" && echo '</platform>'; } >"$work/thesis/first-$nodes.xml"
    done
}

redraws=
if [ "${1:-}" = --redraw ]; then
    redraws=true
    shift
fi
if [ $# -eq 0 ]; then
    is_everything=true
    # shellcheck disable=SC2046 # The names are ours, and have no spaces.
    set -- $(all_names)
fi
for name; do
    if [ ! -f "$root/results/$name/experiment.ini" ]; then
        printf "There is no experiment '%s'; choose among %s\n" "$name" "$(all_names | xargs)" >&2
        exit 2
    fi
done

[ -n "$redraws" ] || announce "$@"
if [ -d "${RINGTREE_DATA:-}" ]; then
    mkdir -p "$work"
    ln -sfn "$(realpath "$RINGTREE_DATA")" "$work/data"
    cut_thesis_deployment
fi
failed=
for name; do
    if [ -n "$redraws" ]; then
        redraw "$name"
    elif ! needs_data "$name" || has_data "$name"; then
        reproduce "$name"
    elif [ -z "${is_everything:-}" ]; then
        failed="$failed $name"
    fi
done
if [ -n "$failed" ]; then
    printf 'Left as they were, because of the failures above:%s\n' "$failed" >&2
    exit 1
fi

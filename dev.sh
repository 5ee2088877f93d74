#!/usr/bin/env bash
# Installs what is missing, builds, then does one job.
set -euo pipefail
cd "$(dirname "$0")"

BUILD_PACKAGES=(gcc g++ make cmake pkg-config libsimgrid-dev libxml2-dev libglib2.0-dev
                libjansson-dev)
REPORT_PACKAGES=(gnuplot-nox)
END_TO_END_PACKAGES=(python3 git pajeng chromium dpkg-dev file man-db procps librsvg2-bin
                     poppler-utils)
LINT_PACKAGES=(check clang-format clang-tidy eslint flake8 shellcheck)
SLURM_PACKAGES=(slurmctld slurmd slurm-client munge)

JOBS=$(nproc)
BUILD=${RINGTREE_BUILD:-build}
RINGTREE=$(realpath -m "$BUILD/ringtree")
export RINGTREE

usage() {
    cat <<'END'
Usage: ./dev.sh JOB

  demo                 simulate a DST on a grid, and write its report and replay in demo-out/
  build                make an optimised build/ringtree
  test [PATTERN]       run the unit tests under ASan and UBSan, and the end-to-end tests
  test-e2e [PATTERN]   run only the end-to-end tests
  test-debian [JOB]    run a job, by default test-e2e, on the other of Debian 12 and 13
  lint                 run clang-format, clang-tidy, eslint, flake8 and shellcheck
  test-slurm           run a sweep on a one-machine Slurm, on loopback
  bench [NODES...]     measure speed and memory; see ./dev.sh bench --help
  reproduce [NAME...]  regenerate results/

RINGTREE_BUILD names another folder than build/, as for another SimGrid.
END
}

as_root() {
    if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

is_installed() {
    # Any gnuplot will do, and its packages exclude each other.
    [[ $1 == gnuplot-nox && -n $(command -v gnuplot) ]] ||
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

need() {
    if ! command -v apt-get >/dev/null; then
        echo "dev.sh: this is not Debian. Install the equivalents of these packages: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [[ ${#missing[@]} -gt 0 ]] || return 0
    if [[ $EUID -ne 0 ]] && ! command -v sudo >/dev/null; then
        echo "dev.sh: there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
        exit 2
    fi
    echo "Installing ${missing[*]}" >&2
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Debian starts a daemon as it installs it, unless a policy script says no.
need_without_daemons() {
    local policy=/usr/sbin/policy-rc.d package
    for package in "$@"; do
        if command -v apt-get >/dev/null && ! is_installed "$package" && [[ ! -e $policy ]]; then
            (
                trap 'as_root rm -f "$policy"' EXIT
                printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin "$policy"
                need "$@"
            )
        fi
    done
    need "$@"
}

configure() {
    cmake -S . -B "$@" --log-level=WARNING >/dev/null
}

build() {
    need "${BUILD_PACKAGES[@]}"
    configure "$BUILD" -DCMAKE_BUILD_TYPE=Release
    echo "Building ringtree..." >&2
    cmake --build "$BUILD" -j "$JOBS" --target ringtree "$@" >/dev/null
}

configure_tests() {
    configure build-test -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=-O1 -DRINGTREE_TESTS=ON \
        -DRINGTREE_WERROR=ON -DRINGTREE_SANITIZE=ON
}

demo() {
    need "${BUILD_PACKAGES[@]}" "${REPORT_PACKAGES[@]}"
    build
    "$RINGTREE" run platforms/grid.xml deployments/dst.xml --events deployments/dst.events \
        --repair 30 --trace --out demo-out
    "$RINGTREE" report demo-out
    echo "A DST grew, split, merged and transferred on a grid, then repaired a crash."
    echo "Open demo-out/replay.html to watch it, and demo-out/report.html for charts and counts."
}

run_tests() {
    need "${BUILD_PACKAGES[@]}" "${REPORT_PACKAGES[@]}" "${END_TO_END_PACKAGES[@]}" check
    build
    configure_tests
    cmake --build build-test -j "$JOBS" >/dev/null
    local status=0
    ctest --test-dir build-test -j "$JOBS" --output-on-failure --no-tests=error -R "${1:-.}" ||
        status=$?
    grep -h -o "skipped '.*'" build-test/Testing/Temporary/LastTest.log | sort | uniq -c || true
    return "$status"
}

run_end_to_end_tests() {
    need "${BUILD_PACKAGES[@]}" "${REPORT_PACKAGES[@]}" "${END_TO_END_PACKAGES[@]}"
    build
    cd tests/e2e
    # shellcheck disable=SC2016
    printf '%s\n' test_*.py | grep -E "${1:-.}" | xargs -n 1 -P "$JOBS" sh -c '
        output=$(python3 -B -m unittest "$0" 2>&1) || { printf "%s\n" "$0: $output"; exit 1; }
        echo "$0: $(printf "%s\n" "$output" | tail -n 3 | xargs)"'
}

lint() {
    need "${BUILD_PACKAGES[@]}" "${LINT_PACKAGES[@]}"
    configure_tests
    find include src templates tests \( -name '*.[ch]' -o -name '*.[ch]pp' \) -exec clang-format --dry-run -Werror {} +
    flake8 tests scripts
    NODE_PATH=/usr/share/nodejs eslint --format unix src tests
    python3 tests/lint/layers.py
    grep -r -l -Z -E '^#!.*(/| )(ba)?sh$|^# shellcheck shell' dev.sh .ci packaging scripts tests |
        xargs -0 shellcheck
    find src tests \( -name '*.c' -o -name '*.cpp' \) -print0 |
        xargs -0 -n 8 -P "$JOBS" clang-tidy -p build-test --quiet --extra-arg=-fno-caret-diagnostics
    echo "Lint passed."
}

job=${1:-}
shift || true
case $job in
demo) demo ;;
build)
    build
    echo "Built $BUILD/ringtree."
    ;;
test) run_tests "$@" ;;
test-e2e) run_end_to_end_tests "$@" ;;
test-debian)
    need debootstrap debian-archive-keyring
    as_root .ci/other-debian "${@:-test-e2e}"
    ;;
lint) lint ;;
test-slurm)
    need_without_daemons "${SLURM_PACKAGES[@]}"
    build
    scripts/test-slurm.sh
    ;;
bench)
    need python3 git
    build relay
    python3 -B tests/bench/bench.py "$@"
    ;;
reproduce)
    need python3 "${REPORT_PACKAGES[@]}"
    build
    scripts/reproduce.sh "$@"
    ;;
-h | --help | help) usage ;;
*)
    usage >&2
    exit 2
    ;;
esac

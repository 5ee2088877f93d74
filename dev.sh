#!/usr/bin/env bash
# Uses the tools and libraries that it finds, installs the rest where it may, then does one job.
set -euo pipefail
cd "$(dirname "$0")"

# Each need is: its Debian package, what shows that it is there, and the oldest version that serves.
# A name that ends in .pc is a library, which pkg-config must find; one in .py is a module of the
# system's Python. Any other is a program.
BUILD_NEEDS=("gcc ${CC:-cc} 12" "g++ ${CXX:-c++} 12" "make make" "cmake cmake 3.18"
             "pkg-config pkg-config" "libsimgrid-dev simgrid.pc 3.32"
             "libglib2.0-dev glib-2.0.pc 2.72" "libjansson-dev jansson.pc 2.13"
             "libxml2-dev libxml-2.0.pc 2.9" "libssl-dev libcrypto.pc 1.1")
REPORT_NEEDS=("gnuplot-nox gnuplot 5.4")
PYTHON="python3 python3 3.11"
CHECK="check check.pc 0.15"
# Without one of these, the tests that use it are skipped.
TEST_TOOLS=("git git" "procps ps" "pajeng pj_dump" "dpkg-dev dpkg-shlibdeps"
            "chromium chromium" "chromium-driver chromedriver" "firefox-esr firefox-esr"
            "file file" "groff-base groff" "librsvg2-bin rsvg-convert" "poppler-utils pdftotext"
            "python3-pandas pandas.py" "r-base-core Rscript")
LINT_NEEDS=("$CHECK" "clang-format clang-format" "clang-tidy clang-tidy" "eslint /usr/bin/eslint"
            "flake8 flake8" "shellcheck shellcheck")
SLURM_NEEDS=("slurmctld slurmctld" "slurmd slurmd" "slurm-client sbatch" "munge munged")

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

Missing packages are installed on Debian 12 and 13, by root or through sudo. Elsewhere, and without
those rights, they are only listed.

  CMAKE_PREFIX_PATH    folders with a SimGrid, or other libraries, of your own
  RINGTREE_BUILD       another folder than build/, as for another SimGrid
  JOBS                 how many compilers or tests run at once
END
}

# pkg-config is to look where CMake will: in this variable's folders, and in those of the last build.
look_in_prefixes() {
    local kept='' prefix prefixes
    [[ ! -f $BUILD/CMakeCache.txt ]] ||
        kept=$(sed -n 's/^CMAKE_PREFIX_PATH:[A-Z]*=//p' "$BUILD/CMakeCache.txt" | tr ';' :)
    [[ -z $kept ]] || export CMAKE_PREFIX_PATH=$kept${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
    IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}"
    LIBRARY_FOLDERS=${PKG_CONFIG_PATH:-}
    for prefix in ${prefixes[@]+"${prefixes[@]}"}; do
        LIBRARY_FOLDERS+=$(printf ':%s' "$prefix"/{lib,lib64,lib/*-linux-*,share}/pkgconfig)
    done
}

# Only a library's version is checked here.
is_present() {
    local package sign version
    read -r package sign version _ <<<"$1"
    if [[ $sign == *.pc ]]; then
        PKG_CONFIG_PATH=$LIBRARY_FOLDERS pkg-config --exists "${sign%.pc} >= $version" 2>/dev/null
    elif [[ $sign == *.py ]]; then
        /usr/bin/python3 -c "import ${sign%.py}" 2>/dev/null
    else
        PATH=$PATH:/usr/sbin command -v "$sign" >/dev/null
    fi
}

# Fills `missing` with the needs that are not met.
find_missing() {
    local need
    missing=()
    for need in "$@"; do
        is_present "$need" || missing+=("$need")
    done
}

is_known_debian() {
    local file=${OS_RELEASE:-/etc/os-release}
    grep -qsx ID=debian "$file" && grep -qsx 'VERSION_ID="1[23]"' "$file"
}

as_root() {
    if [[ $(id -u) -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

may_install() {
    is_known_debian && { [[ $(id -u) -eq 0 ]] || { command -v sudo >/dev/null && sudo true; }; }
}

# Jobs that run at once take turns, since apt would refuse the second.
install_packages() {
    {
        flock 9
        echo "Installing $*" >&2
        as_root apt-get update -qq 9<&-
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq --no-install-recommends "$@" >/dev/null 9<&-
    } 9<dev.sh
}

# Leaves in `missing` what it could not install.
provide() {
    find_missing "$@"
    if [[ ${#missing[@]} -gt 0 ]] && may_install; then
        # Until pkg-config is there, no library can be seen.
        if [[ ${missing[*]} == *pkg-config* ]]; then
            install_packages pkg-config
            find_missing "$@"
        fi
        [[ ${#missing[@]} -eq 0 ]] || install_packages "${missing[@]%% *}"
        find_missing "$@"
    fi
}

list_missing() {
    local need package sign version
    for need in "${missing[@]}"; do
        read -r package sign version <<<"$need"
        echo "  ${sign%.pc}${version:+ $version or later} (Debian's $package)"
    done
}

need() {
    provide "$@"
    [[ ${#missing[@]} -gt 0 ]] || return 0
    {
        echo "dev.sh: these are missing, and it cannot install them here:"
        list_missing
        echo "Install them, or name their folder in CMAKE_PREFIX_PATH and PATH."
        echo "docs/installing.md has a recipe that needs no root."
    } >&2
    exit 2
}

need_for_tests() {
    need "${BUILD_NEEDS[@]}" "${REPORT_NEEDS[@]}" "$PYTHON" "$@"
    provide "${TEST_TOOLS[@]}"
    if [[ ${#missing[@]} -gt 0 ]]; then
        echo "dev.sh: the tests that use these will be skipped:" >&2
        list_missing >&2
    fi
}

# Debian starts a daemon as it installs it, unless a policy script says no.
need_without_daemons() {
    local policy=/usr/sbin/policy-rc.d
    find_missing "$@"
    if [[ ${#missing[@]} -gt 0 && ! -e $policy ]] && may_install; then
        (
            trap 'as_root rm -f "$policy"' EXIT
            printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin "$policy"
            need "$@"
        )
    fi
    need "$@"
}

configure() {
    cmake -S . -B "$@" --log-level=WARNING >/dev/null
}

build() {
    need "${BUILD_NEEDS[@]}"
    configure "$BUILD" -DCMAKE_BUILD_TYPE=Release
    echo "Building ringtree..." >&2
    cmake --build "$BUILD" -j "$JOBS" --target ringtree "$@" >/dev/null
}

configure_tests() {
    configure build-test -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=-O1 -DRINGTREE_TESTS=ON \
        -DRINGTREE_WERROR=ON -DRINGTREE_SANITIZE=ON
}

demo() {
    need "${BUILD_NEEDS[@]}" "${REPORT_NEEDS[@]}"
    build
    "$RINGTREE" run platforms/grid.xml deployments/dst.xml --events deployments/dst.events \
        --repair 30 --trace --out demo-out
    "$RINGTREE" report demo-out
    echo "A DST grew, split, merged and transferred on a grid, then repaired a crash."
    echo "Open demo-out/replay.html to watch it, and demo-out/report.html for charts and counts."
}

run_tests() {
    need_for_tests "$CHECK"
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
    need_for_tests
    build
    cd tests/e2e
    # shellcheck disable=SC2016
    printf '%s\n' test_*.py | grep -E "${1:-.}" | xargs -n 1 -P "$JOBS" sh -c '
        output=$(python3 -B -m unittest "$0" 2>&1) || { printf "%s\n" "$0: $output"; exit 1; }
        echo "$0: $(printf "%s\n" "$output" | tail -n 3 | xargs)"'
}

lint() {
    need "${BUILD_NEEDS[@]}" "${LINT_NEEDS[@]}"
    configure_tests
    find include src templates tests -name fixtures -prune -o \( -name '*.[ch]' -o -name '*.[ch]pp' \) -exec clang-format --dry-run -Werror {} +
    flake8 tests scripts
    NODE_PATH=/usr/share/nodejs eslint --format unix src tests
    python3 tests/lint/layers.py
    grep -r -l -Z -E '^#!.*(/| )(ba)?sh$|^# shellcheck shell' dev.sh .ci packaging scripts tests |
        xargs -0 shellcheck
    find src tests -name fixtures -prune -o \( -name '*.c' -o -name '*.cpp' \) -print0 |
        xargs -0 -n 8 -P "$JOBS" clang-tidy -p build-test --quiet --extra-arg=-fno-caret-diagnostics
    echo "Lint passed."
}

job=${1:-}
shift || true
case $job in
-h | --help | help)
    usage
    exit 0
    ;;
esac
if [[ $(uname -s) != Linux ]]; then
    echo "dev.sh: ringtree needs Linux, so run this in a Debian container or virtual machine." >&2
    exit 2
fi

JOBS=${JOBS:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)}
BUILD=${RINGTREE_BUILD:-build}
[[ $BUILD == /* ]] && RINGTREE=$BUILD/ringtree || RINGTREE=$PWD/$BUILD/ringtree
export JOBS RINGTREE
look_in_prefixes

case $job in
demo) demo ;;
build)
    build
    echo "Built $BUILD/ringtree."
    ;;
test) run_tests "$@" ;;
test-e2e) run_end_to_end_tests "$@" ;;
test-debian)
    need "debootstrap debootstrap"
    as_root .ci/other-debian "${@:-test-e2e}"
    ;;
lint) lint ;;
test-slurm)
    need_without_daemons "${SLURM_NEEDS[@]}"
    build
    scripts/test-slurm.sh
    ;;
bench)
    need "$PYTHON" "git git"
    build relay
    python3 -B tests/bench/bench.py "$@"
    ;;
reproduce)
    need "$PYTHON" "${REPORT_NEEDS[@]}"
    build
    scripts/reproduce.sh "$@"
    ;;
*)
    usage >&2
    exit 2
    ;;
esac

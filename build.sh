#!/usr/bin/env bash
# Installs the packages that are missing, builds into build/, and then shows or tests the tools.
set -euo pipefail
cd "$(dirname "$0")"
source cmake/packages.sh

build() {
  local generator=()
  if [ ! -f build/CMakeCache.txt ] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -B build "${generator[@]}" --log-level=WARNING "$@"
}

jobs=$(getconf _NPROCESSORS_ONLN)
case "${1:-}" in
  demo)
    install_packages "${BUILD_PACKAGES[@]}"
    build
    cmake --build build --parallel "$jobs" --target tools
    PATH="$PWD/build/bin:$PATH" bash corpus/examples/demo.sh
    echo
    echo "The tools are in $PWD/build/bin."
    ;;
  test)
    shift
    if [ "${1:-}" = --all-peers ]; then
      PEER_PACKAGES+=("${HEAVY_PEER_PACKAGES[@]}")
      shift
    fi
    install_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
    # A test whose program is missing is reported as skipped, unless CI is set.
    install_packages "${PEER_PACKAGES[@]}" || for peer in "${PEER_PACKAGES[@]}"; do install_packages "$peer" || true; done
    build -DSDPN_TESTS=ON "$@"
    cmake --build build --parallel "$jobs"
    ctest --test-dir build --parallel "$jobs" --output-on-failure --no-tests=error
    ;;
  *)
    echo "Usage: ./build.sh demo   build the tools, and run the examples through them" >&2
    echo "       ./build.sh test   build everything, and run the tests" >&2
    echo "       ./build.sh test --all-peers   also install Weka, Java and Snakemake, whose tests are else skipped" >&2
    exit 2
    ;;
esac

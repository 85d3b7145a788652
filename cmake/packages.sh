# shellcheck shell=bash
# The Debian and Ubuntu packages of each job, and how the missing ones are installed. Sourced by build.sh and .ci/run.

BUILD_PACKAGES=(g++ cmake ninja-build pkg-config libgmp-dev libz3-dev libcadical-dev libboost-dev libfmt-dev
  libpugixml-dev libxml2-dev zlib1g-dev liblzma-dev libbz2-dev nettle-dev libcli11-dev nlohmann-json3-dev)
TEST_PACKAGES=(catch2 python3)
# The outside programs that the interoperability tests run. The heavy ones take several hundred megabytes.
PEER_PACKAGES=(z3 cvc5 cadical toulbar2 coinor-cbc glpk-utils libxml2-utils graphviz dpkg-dev file)
HEAVY_PEER_PACKAGES=(weka default-jdk-headless snakemake)
CI_PACKAGES=(ccache clang clang-format clang-tidy libclang-rt-dev debootstrap)

# Fails if one of them cannot be had.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu. Install your system's equivalents of: $*" >&2
    return 0
  fi
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q)
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | sort -u)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}" >&2
  [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
  if [ -z "${PACKAGE_LISTS_ARE_FRESH:-}" ]; then
    "${apt[@]}" update >&2 || echo "The package lists could not be updated; trying with the old ones." >&2
    PACKAGE_LISTS_ARE_FRESH=1
  fi
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 && return 0
  echo "Could not install: ${missing[*]}" >&2
  return 1
}

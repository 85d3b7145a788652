# shellcheck shell=bash
# Sourced by each test script, whose argument is the build folder. The script then runs in a scratch folder
# that holds the examples, with the tools on PATH.
set -euo pipefail
BUILD=$(realpath "$1")
ROOT=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
PATH="$BUILD/bin:$PATH"
WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
cp "$ROOT"/corpus/examples/* "$WORK"
cd "$WORK"

fail() {
  echo "FAILED at line ${BASH_LINENO[-2]}: $*" >&2
  exit 1
}

# A missing program skips the test visibly. CI never skips.
need() {
  for program in "$@"; do
    command -v "$program" >/dev/null || [ -e "$program" ] && continue
    [ -z "${CI:-}" ] || fail "$program is missing"
    echo "SKIPPED: $program is not installed"
    exit 77
  done
}

same() { [ "$1" = "$2" ] || fail "got '$1', expected '$2'"; }

# holds FILE TEXT
holds() { grep -qF -- "$2" "$1" || fail "'$2' is not in $1: $(head -c 600 "$1")"; }

# exits STATUS COMMAND...; its output is left in the files out and err.
exits() {
  local status=0
  "${@:2}" >out 2>err || status=$?
  [ "$status" = "$1" ] || fail "'${*:2}' exited with $status, expected $1: $(head -c 600 err)"
}

# refuses TEXT COMMAND...: status 2, that text on standard error, and no output.
refuses() {
  exits 2 "${@:2}"
  holds err "$1"
  [ ! -s out ] || fail "'${*:2}' wrote output"
}

# A member of the JSON object on standard input; anything but a string is shown as JSON.
member() {
  python3 -c 'import json, sys; value = json.load(sys.stdin)[sys.argv[1]]; print(value if isinstance(value, str) else json.dumps(value))' "$1"
}

# quietly COMMAND...: status 0 and no warning.
quietly() {
  exits 0 "$@"
  [ ! -s err ] || fail "'$*' says: $(cat err)"
}

# shows KEY VALUE COMMAND...: quietly, and its JSON has that member.
shows() {
  quietly "${@:3}" --json
  same "${*:3}: $(member "$1" <out)" "${*:3}: $2"
}

# SAT solvers exit with 10 or 20, and SMT solvers with 1 when there is no model to show.
solver() { "$@" || true; }

# shellcheck shell=bash
# Source it after shell.sh. tests/compatibility/README.md derives the optima of the examples.

# finds PRESET VALUE ARGUMENT...
finds() {
  exits 0 sdpn solve --solver "$1" --json "${@:3}"
  for text in "\"value\": \"$2\"" "\"engine\": \"$1\"" '"claim": "optimal"'; do holds out "$text"; done
}

try_preset() {
  finds "$1" 3/4 safc.pnml
  finds "$1" 1/2 memory.pnml --timeout 100
  finds "$1" 13/32 dmap.bif
  finds "$1" 5 formula.cnf
  # A control that is used in a loop.
  finds "$1" 7/10 "$ROOT/tests/compatibility/second/sources/fines.pnml" --goal Pay --control Resend --must-finish
  echo '{"formats": ["smt2", "dimacs", "lp"], "instances": [{"family": "n3", "sizes": [3]}, {"file": "dmap.bif"},
    {"file": "formula.cnf"}, {"family": "safc", "sizes": [4], "dials": {"control": 0}}]}' >mixed.json
  sdpn corpus build mixed.json -o mixed >/dev/null
  quietly sdpn corpus run mixed --solver "$1"
  holds out "8 right, 0 wrong"
}

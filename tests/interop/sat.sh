#!/usr/bin/env bash
source "$(dirname "$0")/../support/shell.sh"
need cadical

cp "$ROOT/tests/support/odd_names.pnml" .
sdpn gen workflow --size 20 --seed 1 -o random.pnml
for source in safc.pnml odd_names.pnml dmap.bif formula.cnf random.pnml; do
  optimum=$(sdpn solve $source --engine reference --json | member value)
  below=$(python3 -c "from fractions import Fraction as F; print(F('$optimum') - F(1, 10**9))")
  for width in "" --3sat; do
    answer() { sdpn convert $source --via pnml --to dimacs $width --threshold "$1" | solver cadical --strict | sdpn lift $source --threshold "$1" --json; }
    same "$source $(answer "$below" | member value)" "$source $optimum"
    same "$source $(answer "$optimum" | member claim)" "$source unsat"
  done
done
same "$(smt2cnf factors.smt2 | solver cadical --strict | sdpn lift factors.smt2 --json | member model)" '{"x": "#b00001011", "y": "#b00001101"}'

sdpn corpus build "$ROOT/corpus/smoke.json" -o smoke >/dev/null
exits 0 sdpn corpus run smoke --solver cadical
holds out "$(wc -l <smoke/manifest.jsonl) right, 0 wrong"

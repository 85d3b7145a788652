#!/usr/bin/env bash
source "$(dirname "$0")/../support/shell.sh"
need cadical

cp "$ROOT/tests/support/odd_names.pnml" .
sdpn gen workflow --size 20 --seed 1 -o random.pnml
for source in safc.pnml odd_names.pnml dmap.bif formula.cnf random.pnml; do
  optimum=$(sdpn solve $source --engine reference --json | member value)
  below=$(python3 -c "from fractions import Fraction as F; print(F('$optimum') - F(1, 10**9))")
  for style in "" --3sat "--encoding linear" "--encoding linear --3sat"; do
    answer() { sdpn convert $source --via pnml --to dimacs $style --threshold "$1" | solver cadical --strict | sdpn lift $source --threshold "$1" --json; }
    same "$source $(answer "$below" | member value)" "$source $optimum"
    same "$source $(answer "$optimum" | member claim)" "$source unsat"
  done
done

# Eight pigeons in seven holes break one of 8 + 7 * 28 clauses. A conflict limit, unlike a clock, is the same everywhere.
sdpn gen pigeonhole --size 7 -o pigeons.cnf
spare() { solver cadical -c 1000 | sdpn lift pigeons.cnf --threshold 202 --json | member value; }
same "$(sdpn convert pigeons.cnf --threshold 202 --via pnml --to dimacs | spare)" 203
same "$(cnf2pnml pigeons.cnf --threshold 202 | pnml2cnf | spare)" 203

same "$(smt2cnf factors.smt2 | solver cadical --strict | sdpn lift factors.smt2 --json | member model)" '{"x": "#b00001011", "y": "#b00001101"}'

sdpn corpus build "$ROOT/corpus/smoke.json" -o smoke >/dev/null
exits 0 sdpn corpus run smoke --solver cadical
holds out "32 right, 0 wrong"

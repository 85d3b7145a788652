#!/usr/bin/env bash
# z3 and cvc5, both strict, on every encoding and on both sides of the optimum.
source "$(dirname "$0")/../support/shell.sh"
need z3 cvc5

cp "$ROOT/tests/support/odd_names.pnml" .
sdpn gen safc --size 6 --seed 2 -o random.pnml
for source in safc.pnml odd_names.pnml dmap.bif formula.cnf random.pnml; do
  optimum=$(sdpn solve $source --engine reference --json | member value)
  below=$(python3 -c "from fractions import Fraction as F; print(F('$optimum') - F(1, 10**9))")
  for style in "auto bool" "auto int" "linear bool" "linear int" "paper bool" "paper int"; do
    read -r encoding sort <<<"$style"
    convert=(sdpn convert "$source" --via pnml --to smt2 --encoding "$encoding" --policy-vars "$sort")
    "${convert[@]}" --threshold "$below" >yes.smt2
    "${convert[@]}" --threshold "$optimum" >no.smt2
    for program in "z3 smtlib2_compliant=true" "cvc5 --strict-parsing"; do
      # cvc5 takes minutes on a nonlinear formula of this size.
      [ "$source $encoding ${program% *}" != "random.pnml paper cvc5" ] || continue
      where="$program on $source, $style:"
      same "$where $(solver $program yes.smt2 | sdpn lift $source --threshold "$below" --json | member value)" "$where $optimum"
      same "$where $(solver $program no.smt2 | sdpn lift $source --threshold "$optimum" --json | member claim)" "$where unsat"
    done
  done
done

same "$(pnml2smt claims.pnml --control n3,n5 --goal 'paid & !complaint' --maximize | z3 -in | sdpn lift claims.pnml --control n3,n5 --goal 'paid & !complaint' --json | member value)" 14/15
for program in "z3 -in smtlib2_compliant=true" "cvc5 --strict-parsing --lang smt2"; do
  same "$(sdpn convert formula.cnf --to smt2 | $program | sdpn lift formula.cnf --json | member value)" 5
done
same "$(z3 -model factors.smt2 | sdpn lift factors.smt2 --json | member model)" '{"x": "#b00001011", "y": "#b00001101"}'
same "$(sdpn convert safc.pnml --via dimacs --to smt2 | z3 -in | sdpn lift safc.pnml --json | member value)" 3/4
same "$(z3 -dimacs formula.cnf | sdpn lift formula.cnf --json | member value)" 5
# z3 skips a broken command and still gives a verdict.
pnml2smt safc.pnml | sed 's/(assert (> value/(assert (> typo/' | solver z3 -in >broken
refuses "the solver reported an error" sdpn lift safc.pnml broken

sdpn corpus build "$ROOT/corpus/smoke.json" -o smoke >/dev/null
exits 0 sdpn corpus run smoke --solver z3 --solver cvc5
same "$(grep -c " $(grep -c '"files": {[^}]*"smt2"' smoke/manifest.jsonl) right, 0 wrong$" out)" 2
for script in smoke/instances/*-3-*/*.smt2; do exits 0 cvc5 --strict-parsing "$script"; done

#!/usr/bin/env bash
# A process model with a loop goes through each route, directly and by way of pnml2safc, and its answer comes back.
source "$(dirname "$0")/../support/shell.sh"

# Without 'pay late' and 'reject at once', 2/3 of the claims take the fast track, and 4/5 of the others are paid. Asking
# for papers costs 1/10 for 2/7 of those, so it is best left out too.
question=(--control 'reject at once,pay late,ask for papers' --goal 'paid & !complaint' --reward 'ask for papers=-1/10' --threshold 0.93)
sdpn convert claims.pnml "${question[@]}" -o asked.pnml
is_best() { same "$(member value <out) $(member deactivated <out)" '14/15 ["n3", "n5", "n7"]'; }
exits 0 sdpn solve asked.pnml --json
is_best
same "$(sdpn value asked.pnml --deactivate n3,n5 --json | member value)" 97/105

pnml2safc asked.pnml -o unrolled.pnml
sdpn info unrolled.pnml --json | member class | grep -Eq 'SAFC|FCON'
exits 0 sdpn verify asked.pnml unrolled.pnml
sdpn solve unrolled.pnml --engine elimination --json | exits 0 sdpn lift claims.pnml "${question[@]}" --json
is_best
for start in asked.pnml unrolled.pnml; do
  for format in bif dimacs smt2; do
    exits 0 sdpn convert $start -o target.$format --to $format
    exits 0 sdpn verify asked.pnml target.$format --json
    same "$(member matches_construction <out)" true
    [ $format = smt2 ] && continue
    sdpn solve target.$format --json | exits 0 sdpn lift asked.pnml --json
    is_best
  done
done

exits 0 pnml2bn asked.pnml
same "$(grep -c 'taking the step of pnml2safc' err) $(wc -l <err)" "1 1"
same "$(pnml2safc safc.pnml)" "$(sdpn convert safc.pnml --to pnml)"
sed 's|value="[0-9]*/[0-9]*"|value="1/2"|' unrolled.pnml | exits 1 sdpn verify asked.pnml -
exits 0 sdpn draw asked.pnml --solve
holds out "optimum 14/15"

need z3
for start in asked.pnml unrolled.pnml; do
  pnml2smt $start | z3 -in | exits 0 sdpn lift asked.pnml --json
  is_best
done
same "$(pnml2smt asked.pnml --threshold 14/15 --no-model | z3 -in)" unsat

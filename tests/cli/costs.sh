#!/usr/bin/env bash
# Costs and runs that must finish, from the flags to the answer and through each route.
source "$(dirname "$0")/../support/shell.sh"

# A quick check is approved one time in three, so quick checks alone cost 3 * 2 and a full one 5. With both, the
# checks cost x = 3/4 * (2 + 2/3 * x) + 1/4 * 5 = 11/2. Shipping costs 1 more.
question=(--control 'quick check,full check' --cost 'quick check=2' --cost 'full check=5' --cost ship=1)
shows value -13/2 sdpn value orders.pnml "${question[@]}"
same "$(member finishes <out)" 1
shows value -7 sdpn value orders.pnml "${question[@]}" --deactivate 'full check'
same "$(member labels <out)" '{"n2": "full check"}'
shows finishes null sdpn value claims.pnml --goal paid
shows finishes 4/5 sdpn value claims.pnml --goal paid --final paid

exits 0 sdpn solve orders.pnml "${question[@]}" --json
same "$(member value <out) $(member finishes <out)" "0 0"
holds err "--must-finish"

# The question travels in version 2 of our block, and other files stay at version 1.
quietly sdpn convert orders.pnml "${question[@]}" --must-finish --threshold -6.25 -o asked.pnml
holds asked.pnml '<toolspecific tool="sdpn" version="2">'
quietly sdpn info asked.pnml --validate
quietly sdpn convert orders.pnml --goal ship --final shipped --to pnml
same "$(grep -c 'version="2"' out || true)" 0
exits 0 sdpn convert asked.pnml --to slpn
holds err "costs"

for engine in auto graph reference; do
  for policy in constant positional; do
    shows value -6 sdpn solve asked.pnml --engine "$engine" --policy "$policy"
  done
done
shows value -6 sdpn explain asked.pnml
refuses "stuck in the marking {received}" sdpn value asked.pnml --deactivate n1,n2
refuses "no policy lets every run finish" sdpn solve claims.pnml --control n3 --final paid --must-finish
refuses "say with --final" sdpn solve claims.pnml --must-finish
refuses "never leaves the loop" sdpn solve orders.pnml --control 'approve,full check' --cost 'send back=1'
refuses "--cost" sdpn solve orders.pnml --cost ship
refuses "--must-finish is for" sdpn solve dmap.bif --must-finish

for format in xmlbif dimacs; do
  sdpn convert asked.pnml --to "$format" -o "asked.$format" 2>/dev/null
  exits 0 sdpn verify asked.pnml "asked.$format"
  sdpn solve "asked.$format" --decide --json >answer.json
  exits 0 sdpn lift asked.pnml answer.json --target "asked.$format" --json
  same "$(member value <out) $(member deactivated <out) $(member finishes <out)" '-6 ["n1"] 1'
done
pnml2safc asked.pnml -o safc.pnml 2>/dev/null
exits 0 sdpn solve safc.pnml --json
same "$(member value <out)" -6
exits 1 sdpn verify asked.pnml safc.pnml --cost ship=2
exits 0 pnml2mdp asked.pnml
holds out "mdp"
exits 0 sdpn draw asked.pnml --solve --to dot
exits 0 sdpn draw asked.pnml --solve --mdp --to dot

cat >spec.json <<'END'
{"formats": ["uai", "smt2"], "instances": [{"file": "orders.pnml", "question":
  {"control": "n1,n2", "cost": ["n1=2", "n2=5", "n5=1"], "final": "shipped", "must-finish": true}}]}
END
exits 0 sdpn corpus build spec.json -o built
same "$(head -1 built/manifest.jsonl | member optimum)" -6
exits 0 sdpn corpus check built

sed 's/>ship</>ship+complete</; s/shipped/end/g' orders.pnml >mined.pnml
refuses "did you mean 'ship+complete'?" sdpn solve mined.pnml --cost ship=1

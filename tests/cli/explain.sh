#!/usr/bin/env bash
# What an answer is made of, for each problem.
source "$(dirname "$0")/../support/shell.sh"

# listed KEY FIELD...: those fields of each item of that list in the file out.
listed() {
  python3 -c 'import json, sys; print("; ".join(" ".join(str(item[field]) for field in sys.argv[2:]) for item in json.load(open("out"))[sys.argv[1]]))' "$@"
}

# Without 'reject at once', 1/3 of the claims are reviewed. Without 'pay late', a review ends in payment, refusal or a
# request for papers at 20 to 5 to 10. With the former, 6/10 + 3/10 * 4/5 are paid; with the latter, 2/3 + 1/3 * 2/3 in time.
question=(claims.pnml --control 'reject at once,pay late' --goal 'paid & !complaint')
shows value 14/15 sdpn explain "${question[@]}" --threshold 0.9
same "$(member deactivated <out) $(member exceeds <out)" '["n3", "n5"] true'
same "$(listed controls id deactivated value_if_flipped)" "n3 True 21/25; n5 True 8/9"
same "$(listed rewards names probability share)" "['paid'] 14/15 14/15; ['paid', 'complaint'] 0 0"
same "$(listed activities name probability expected_count)" "fast track 2/3 2/3; review 1/3 1/3; reject at once 0 0; pay 4/15 4/15; \
pay late 0 0; reject 1/15 1/15; ask for papers 2/21 2/15; receive papers 2/21 2/15"

# It has all that 'value' says, and an empty list is a policy too.
shows value 4/5 sdpn explain "${question[@]}" --deactivate ''
same "$(listed controls deactivated value_if_flipped)" "False 8/9; False 21/25"
same "$(listed rewards probability share)" "17/20 17/20; 1/20 -1/20"
sdpn value "${question[@]}" --json >value.json
python3 -c 'import json; assert json.load(open("value.json")).items() <= json.load(open("out")).items()'

# A reward goes by the name that it was asked with, and a net needs no question.
shows value 3/20 sdpn explain claims.pnml --reward 'ask for papers=2'
same "$(listed rewards names probability)" "['ask for papers'] 3/40"
quietly sdpn explain claims.pnml
holds out "ask for papers"

# Transitions with one label are one activity, silent ones are none, and a trap fires for ever.
slpn() { printf '%s\n' "stochastic labelled Petri net" 3 1 0 0 4; printf '%s\n%s\n1\n%s\n1\n%s\n' "$@"; }
slpn "label a" 1 0 1 "label a" 1 1 0 silent 1 1 2 "label spin" 1 2 2 >trap.slpn
shows value 0 sdpn explain trap.slpn
same "$(listed activities name probability expected_count)" "a 1 3; spin 1 None"
quietly sdpn explain trap.slpn
holds out infinite

# P(d=1 | a) is 13/24 for both a, and P(a, c=0) is 2/9 and 1/2.
shows value 13/32 sdpn explain dmap.bif
same "$(member objective <out) $(member evidence_probability <out) $(member posterior <out)" "conditional 169/432 9/13"
shows value 13/48 sdpn explain dmap.bif --objective joint
same "$(member objective <out) $(member posterior <out)" "joint 9/13"
shows posterior 4/13 sdpn explain dmap.bif --assign a=0
shows posterior null sdpn explain dmap.bif --approx
same "$(member posterior_approx <out | cut -c1-12)" 0.6923076923
sed 's/table 0.5, 0.5/table 1, 0/' dmap.bif >certain.bif
shows posterior null sdpn explain certain.bif --evidence b=1
same "$(member evidence_probability <out)" 0

# The other commands say which probability their value is.
for command in solve "value --assign a=1"; do
  # shellcheck disable=SC2086
  quietly sdpn $command dmap.bif
  holds out "the conditional probability P(evidence | assignment)"
  # shellcheck disable=SC2086
  quietly sdpn $command dmap.bif --objective joint
  holds out "the joint probability P(assignment, evidence)"
done

# A fraction leads only while it is short.
same "$(sdpn value claims.pnml --reward paid=1 | head -1)" "value       17/20 = 0.85"
same "$(sdpn value claims.pnml --reward paid=100001/300007 | head -1)" "value       0.283329555644 ~ 1700017/6000140"

printf 'p cnf 2 3\n1 2 0\n-1 0\n-2 1 0\n' >small.cnf
shows value 2 sdpn explain small.cnf --assign 1=0,2=1
same "$(listed unsatisfied number literals)" "3 [-2, 1]"
shows unsatisfied '[]' sdpn explain formula.cnf

pnml2smt safc.pnml -o safc.smt2
refuses "explain the net that it was made from" sdpn explain safc.smt2
refuses "give its witness with --assign" sdpn explain dmap.bif --deactivate a

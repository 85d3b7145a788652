#!/usr/bin/env bash
# Each preset that Debian packages finds the known optima through `solve --solver`, and is right on a corpus.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/presets.sh"
need z3 cvc5 cadical toulbar2 cbc glpsol

for preset in z3 cvc5 cadical cbc glpk; do try_preset $preset; done

# toulbar2 maximises over all variables, which is the best assignment only if the question sums over none.
printf 'BAYES\n2\n2 2\n2\n1 0\n2 0 1\n2 0.4 0.6\n4 0.9 0.1 0.5 0.5\n' >pair.uai
shows value 9/25 sdpn solve pair.uai --mpe --solver toulbar2
same "$(member claim <out)" optimal
exits 3 sdpn solve pair.uai --map 0 --solver toulbar2 --json
same "$(member value <out) $(member claim <out)" "2/5 null"

# The paper's encoding, with z3 and with the paper's baseline.
echo '{"formats": ["smt2"], "options": {"encoding": "paper", "policy-vars": "int"}, "instances": [{"family": "n3", "sizes": [1, 4]}]}' >paper.json
sdpn corpus build paper.json -o paper >/dev/null
quietly sdpn corpus run paper --solver z3 --format smt2 --command 'python3 brute_force.py'
same "$(grep -c '4 right, 0 wrong' out)" 2

#!/usr/bin/env bash
# Outside solvers find a diagram's optimum by way of its net.
source "$(dirname "$0")/../support/shell.sh"
need z3 cadical cbc

bn2pnml launch.net | pnml2smt --maximize | z3 -in >answer
shows value 50 sdpn lift launch.net answer
for name in z3 cadical cbc; do
  exits 0 sdpn solve launch.net --solver $name --json
  same "$(member value <out) $(member claim <out)" '50 optimal'
  holds out '{"given": {"Survey": "yes", "Result": "good"}, "choose": "yes"}'
done

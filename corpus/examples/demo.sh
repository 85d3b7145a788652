#!/usr/bin/env bash
# Pipes the examples through each reduction, verifies it, and shows the results. The tools must be on PATH.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$(dirname "$0")"/*.{pnml,bif,cnf,smt2} "$work"
cd "$work"

title() { printf '\n# %s\n' "$1"; }
show() {
  printf '$ %s\n' "$1"
  bash -o pipefail -c "$1"
}

title "The paper's net"
show 'sdpn solve safc.pnml'

title "3-SAT to a free-choice occurrence net"
show 'cnf2pnml formula.cnf | tee formula.pnml | sdpn solve'
show 'sdpn verify formula.cnf formula.pnml'

title "A Bayesian network to a net"
show 'bn2pnml dmap.bif | tee dmap.pnml | sdpn solve'
show 'sdpn verify dmap.bif dmap.pnml'

title "A net to a Bayesian network: plain, and then with its tables cascaded"
show 'pnml2bn safc.pnml --split none | bnsplit | tee safc.bif | sdpn solve'
show 'sdpn verify safc.pnml safc.bif'

title "A net to SMT-LIB and to SAT"
show 'pnml2smt safc.pnml | sdpn verify safc.pnml -'
show 'pnml2cnf safc.pnml | sdpn verify safc.pnml -'

title "A bit-vector script to SAT, and the answer back"
show 'smt2cnf factors.smt2 | sdpn solve --json | sdpn lift factors.smt2'

title "A process model with a loop, to a safe, acyclic free-choice net"
show "sdpn convert claims.pnml --control 'pay late,ask for papers' --goal 'paid & !complaint' -o asked.pnml"
show 'pnml2safc asked.pnml | tee unrolled.pnml | sdpn solve --json | sdpn lift asked.pnml'
show 'sdpn verify asked.pnml unrolled.pnml'

title "A cyclic net, whose best policy needs memory"
show 'sdpn solve memory.pnml --policy positional'
show 'pnml2mdp memory.pnml | grep -c "// marking"'

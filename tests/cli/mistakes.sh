#!/usr/bin/env bash
# Each usual mistake gets status 2 and a message that says what to do.
source "$(dirname "$0")/../support/shell.sh"

refuses "did you mean 'solve'?" sdpn slove safc.pnml
refuses "did you mean '--threshold'?" sdpn solve safc.pnml --treshold 1
refuses "--threshold needs a value" sdpn solve safc.pnml --threshold
refuses "decimal comma" sdpn solve safc.pnml --threshold 0,5
refuses "sdpn: missing.pnml: error: cannot read: No such file" sdpn solve missing.pnml
refuses "an output file needs -o" cnf2pnml formula.cnf out.pnml
refuses "'sdpn convert' takes the steps between them" cnf2pnml safc.pnml
refuses "--to takes bif|xmlbif|uai|hugin" pnml2bn safc.pnml --to pnml
refuses "name the output's format" sdpn convert safc.pnml
refuses "give one with --threshold, or ask z3 for the optimum with --maximize" pnml2smt claims.pnml --goal paid
refuses "sdpn: memory.pnml:6:7: error: the net is not acyclic: it has the cycle 'p2'" sdpn solve memory.pnml --engine rewrite
refuses "has no state '2' (it has 0, 1)" sdpn solve dmap.bif --evidence c=2
refuses "name it in --control too" sdpn value safc.pnml --deactivate t2
refuses "variable 'a' has no value" sdpn value dmap.bif
refuses "TARGET is required" sdpn verify safc.pnml
refuses "FAMILY is required" sdpn gen --size 3
sdpn gen --list >families
holds families pigeonhole
refuses "--size" sdpn gen n1
refuses "did you mean 'parity'?" sdpn gen party --size 3
pnml2smt safc.pnml >safc.smt2
refuses "QF_LRA" smt2cnf safc.smt2
printf 'p cnf 2 1\n1 x 0\n' >bad.cnf
refuses "cnf2pnml: <stdin>:2:3: error: expected a literal" cnf2pnml <bad.cnf

exits 0 sdpn solve claims.pnml
holds err "the net has no rewards"

# A missing marking is named wherever a value is at stake, and only there.
sed 's|<initialMarking>.*</initialMarking>||' safc.pnml >unmarked.pnml
for command in "sdpn solve" "sdpn value" pnml2bn pnml2mdp "sdpn convert --to bif" "sdpn draw --solve"; do
  # shellcheck disable=SC2086
  exits 0 $command unmarked.pnml
  same "$(grep -c "probably --mark p1,p2$" err)" 1
done
exits 0 sdpn convert unmarked.pnml --to pnml
same "$(cat err)" ""
same "$(sdpn info unmarked.pnml --json | member likely_marking)" '["p1", "p2"]'
refuses "--activities is for a net" sdpn info dmap.bif --activities
same "$(sdpn gen process --size 30 | sdpn info --activities --json | member activities | grep -o name | wc -l)" 30

# An error about a transition keeps its line when the question adds places.
exits 2 sdpn value safc.pnml --deactivate t2
refuses "$(cat err)" sdpn value safc.pnml --deactivate t2 --goal 't1 & t3'

# UAI's evidence: two samples with as many numbers as one could have, and two files for one network.
sdpn convert dmap.bif -o net.uai 2>/dev/null
printf '2\n1 0 1\n0\n' >samples.evid
refuses "several samples" sdpn solve net.uai --evid samples.evid
echo 0 >net.evid
exits 0 sdpn solve net.uai
holds err "net.evid: warning: this file is ignored"

# Every help fits a screen and has an example.
commands=(cnf2pnml bn2pnml pnml2bn bnsplit pnml2smt pnml2mdp pnml2cnf smt2cnf sdpn "sdpn gen bayes")
while read -r name; do commands+=("sdpn $name"); done < <(sdpn --help | sed -nE 's/^  ([a-z]+( [a-z]+)?)  .*/\1/p')
same "${#commands[@]}" 24
for command in "${commands[@]}"; do
  # shellcheck disable=SC2086
  exits 0 $command --help
  holds out "Example:"
  [ "$(wc -l <out)" -le 24 ] && [ "$(wc -L <out)" -le 80 ] || fail "the help of $command does not fit 80 by 24"
done
exits 0 cnf2pnml --version
holds out "sdpn "

# On a terminal: no silent wait for input, and colour unless NO_COLOR says otherwise.
on_terminal() { python3 -c 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))' "$@" </dev/null; }
exits 2 on_terminal cnf2pnml
holds out "Usage: cnf2pnml"
exits 0 on_terminal env -u NO_COLOR TERM=xterm sdpn solve safc.pnml
holds out $'\e[1;32mexceeds'
exits 0 on_terminal env NO_COLOR=1 TERM=xterm sdpn solve safc.pnml
holds out "verdict     exceeds 2/3"

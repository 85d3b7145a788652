#!/usr/bin/env bash
# `solve --command` with solvers that are honest, lie, fail and hang. The paper's net has the optimum 3/4, and 5/8 with all active.
source "$(dirname "$0")/../support/shell.sh"
sdpn convert safc.pnml -o net.pnml --threshold 2/3
says() {
  printf '%b\n' "$2" >said
  exits "$1" sdpn solve --json --name canned --command "sh -c 'cat $PWD/said'" "${@:3}"
}
members() { python3 -c 'import json, sys; found = json.load(open("out")); print(*(json.dumps(found[key]) for key in sys.argv[1:]))' "$@" | xargs; }

# A solver that optimises runs once, in any format. Its word is no proof.
for format in pnml bif uai; do
  quietly sdpn solve net.pnml --json --command 'sdpn solve {file} --json' --format $format
  same "$(members value exceeds engine claim optimal runs)" "3/4 true sdpn optimal false 1"
done
# One that decides is asked until it says unsat, and once with --decide.
decider=(--command 'sdpn solve {file} --json --decide --engine smt')
quietly sdpn solve net.pnml --json "${decider[@]}"
same "$(members value claim optimal runs)" "3/4 optimal false 2"
quietly sdpn solve net.pnml --json "${decider[@]}" --decide
same "$(members value exceeds claim runs)" "3/4 true sat 1"
says 0 unsat net.pnml --format smt2 --decide --threshold 3/4
same "$(members value deactivated exceeds claim optimal)" "null null false unsat false"
# A model of all clauses is a proof.
quietly sdpn solve formula.cnf --json --command 'python3 solver.py' --format dimacs
same "$(members claim optimal runs)" "optimal true 1"
printf 'p cnf 1 3\n1 0\n-1 0\n1 0\n' >clash.cnf
quietly sdpn solve clash.cnf --json --command './solver.py' --format dimacs
same "$(members value exceeds claim optimal)" "2 false optimal false"

# What can be shown to be false is a mismatch.
says 1 'sat\n((value 1))' net.pnml --format smt2
holds err "its own witness says otherwise"
says 1 unsat net.pnml --format smt2 --threshold 1/2
holds err "nothing is worth more than 1/2, and a witness is"
# A witness without a claim is not the end of the search.
says 3 '{"deactivated": [], "optimal": false}' net.pnml
same "$(members value claim optimal)" "5/8 null false"
holds err "does not show that its witness is the best"
says 3 unknown net.pnml --format smt2
same "$(members value exceeds claim)" "5/8 null null"

refuses "sh failed: out of licences" sdpn solve net.pnml --command "sh -c 'echo out of licences >&2; exit 1'" --format smt2
exits 3 sdpn solve net.pnml --memory 500 --command "python3 -c 'bytearray(2 ** 30)'"
holds err "python3 ran out of memory"
refuses "sudo apt install z3" env PATH=/nowhere "$BUILD/bin/sdpn" solve net.pnml --solver z3
refuses "do not go with an outside solver" sdpn solve net.pnml --solver sdpn --policy positional
refuses "name one solver" sdpn solve net.pnml --solver sdpn --command cat
refuses "--format and --name go with --command" sdpn solve net.pnml --format uai
refuses "cannot hold a question with choices" sdpn solve net.pnml --command cat --format wmc

# A limit and Ctrl-C end the solver and its children, and leave the best witness so far and no files.
mkdir temporary
hanging=(env TMPDIR="$PWD/temporary" sdpn solve net.pnml --json --format smt2 --command "sh -c 'sleep 600 & echo \$! >$PWD/child; wait'")
is_gone() {
  for _ in {1..100}; do
    grep -qs '^State:.[^Z]' "/proc/$(cat child)/status" || break
    sleep 0.05
  done
  ! grep -qs '^State:.[^Z]' "/proc/$(cat child)/status" || fail "the solver's child lives on"
  same "$(members value optimal) $(ls temporary)" "5/8 false "
  rm child
}
for format in smt2 lp; do
  exits 3 "${hanging[@]}" --timeout 1 --format $format
  holds err "the time limit was reached"
  is_gone
done
"${hanging[@]}" >out 2>err &
until [ -s child ]; do sleep 0.05; done
kill -INT $!
status=0 && wait $! || status=$?
same "$status" 3
holds err interrupted
is_gone
# A solver that is told its time leaves its witness in a file.
exits 3 sdpn solve net.pnml --json --timeout 100 --command \
  "sh -c 'echo \$1 >$PWD/told; echo \$0 >\$2' '{\"deactivated\": [\"t6\"], \"optimal\": false}' {seconds} {answer}"
same "$(members value)" 3/4
[[ $(cat told) = [89]?.* ]] || fail "it was given $(cat told) of 100 seconds"

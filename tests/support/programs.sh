# shellcheck shell=bash
# What is asked of every solver of LP files. Source it after shell.sh.

# has_member KEY JSON, of the last output. It is quicker than `member`, and a test here has hundreds.
has_member() { holds out "\"$1\": $2"; }

# solves_all COMMAND: it solves q.lp into q.sol, and finds the optimum that the reference engine does.
solves_all() {
  local source best
  cp "$ROOT/tests/support/odd_names.pnml" .
  sdpn convert claims.pnml --control "reject at once,pay late,pay,reject" --goal "paid & !complaint" -o loop.pnml
  sdpn convert claims.pnml --goal paid -o fixed.pnml
  sdpn convert orders.pnml --control "quick check,full check,approve" --cost "full check=9" --cost "send back=-1" \
    --must-finish -o costs.pnml
  sdpn gen process --size 14 --seed 2 --control 40 -o process.pnml
  sdpn gen bayes --size 12 --seed 1 --map 3 --evidence 8 -o rare.bif
  for source in safc.pnml odd_names.pnml loop.pnml fixed.pnml costs.pnml process.pnml dmap.bif rare.bif formula.cnf; do
    best=$(sdpn solve $source --engine reference --json | grep -o '"value": "[^"]*"')
    sdpn convert $source -o q.lp
    "$1"
    quietly sdpn lift $source q.sol --target q.lp --json
    holds out "$best"
    has_member claim '"optimal"'
  done
}

# best.lp is the paper's example, none.lp is that made infeasible, and hard.lp needs a search.
write_programs() {
  pnml2lp safc.pnml -o best.lp
  sed 's/^Bounds/ never: + on1 + on2 >= 3\n&/' best.lp >none.lp
  sdpn gen 3sat --size 30 --ratio 9 --seed 1 -o hard.cnf
  sdpn convert hard.cnf -o hard.lp
}

is_best() {
  quietly sdpn lift safc.pnml "$1" --json
  has_member value '"3/4"'
  has_member exceeds true
  has_member claim '"optimal"'
}

is_log_alone() { refuses "the solver printed no witness" sdpn lift safc.pnml "$1"; }

is_infeasible() {
  for answer in "$@"; do
    exits 1 sdpn lift safc.pnml "$answer" --json
    has_member claim '"infeasible"'
    has_member value null
  done
}

# is_stopped SOLUTION LOG, of hard.lp. Whether there is a witness yet is up to the solver.
is_stopped() {
  quietly sdpn lift hard.cnf "$1" --json
  if grep -qF '"value": null' out; then has_member claim '"unknown"'; else has_member claim null; fi
  quietly sdpn lift hard.cnf "$2" --json
  has_member claim '"unknown"'
}

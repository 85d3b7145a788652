#!/usr/bin/env bash
# pyAgrum opens and solves the diagrams that we write, and we read the ones that it writes. Its solver is no oracle in
# general, so the diagrams here are ones whose optimum is derived by hand or stands in the paper.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/manual.sh"
need_library pyagrum

# optimum_by_pyagrum FILE: it needs an order of the decisions, which any is if none of them sees anything.
optimum_by_pyagrum() {
  python3 -c '
import sys
import pyagrum as gum
diagram = gum.loadID(sys.argv[1])
diagram.saveBIFXML("again.bifxml")
engine = gum.ShaferShenoyLIMIDInference(diagram)
if not engine.isSolvable():
    engine.addNoForgettingAssumption([diagram.variable(node).name() for node in diagram.topologicalOrder() if diagram.isDecisionNode(node)])
engine.makeInference()
print(round(engine.MEU()["mean"], 9))' "$1"
}

sdpn convert launch.net -o launch.bifxml
same "$(optimum_by_pyagrum launch.bifxml)" 50.0
shows value 50 sdpn solve again.bifxml

pnml2bn --diagram safc.pnml -o safc.bifxml
same "$(optimum_by_pyagrum safc.bifxml)" 0.75

# A loop, a constant and utilities that are no decimals: 14/15, and then a third less.
exits 0 pnml2bn --diagram claims.pnml --control 'reject at once,pay late' --goal 'paid & !complaint' -o claims.bifxml
same "$(optimum_by_pyagrum claims.bifxml)" 0.933333333
exits 0 pnml2bn --diagram claims.pnml --control 'reject at once,pay late' --goal 'paid & !complaint' --reward =-1/3 -o claims.bifxml
same "$(optimum_by_pyagrum claims.bifxml)" 0.6

# pyAgrum misreads the XDSL tables of nodes with several parents, so this network has none.
cat >chain.bif <<'BIF'
variable a { type discrete [2] { y, n }; }
variable b { type discrete [2] { y, n }; }
probability (a) { table 0.25, 0.75; }
probability (b | a) { (y) 0.5, 0.5; (n) 0.1, 0.9; }
BIF
sdpn convert chain.bif --evidence b=y -o chain.xdsl
same "$(python3 -c '
import pyagrum as gum
engine = gum.LazyPropagation(gum.loadBN("chain.xdsl"))
engine.makeInference()
print(round(engine.posterior("b")[0], 9))')" 0.2

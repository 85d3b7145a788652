#!/usr/bin/env bash
# What a solver or lift acts on beside a target's numbers.
source "$(dirname "$0")/../support/shell.sh"

# differs TEXT SOURCE TARGET EDIT
differs() {
  sed "$4" "$3" >"edited.${3##*.}"
  exits 1 sdpn verify "$2" "edited.${3##*.}"
  holds out "$1"
}
agrees() { sed "$3" "$2" | exits 0 sdpn verify "$1" -; }

pnml2smt safc.pnml -o bool.smt2
pnml2smt safc.pnml --policy-vars int -o int.smt2
pnml2smt safc.pnml --maximize -o best.smt2
pnml2smt safc.pnml --encoding paper -o paper.smt2
spare='s/(declare-const value Real)/&(declare-const spare Real)/'

differs "the policy constant of 't1' can be" safc.pnml int.smt2 "$spare; /(<= on_t1 1)/d"
agrees safc.pnml int.smt2 "$spare; s/(<= on_t1 1)/(or (= on_t1 0) (= on_t1 1))/"
differs "the objective is '(maximize v1)'" safc.pnml best.smt2 's/(maximize value)/(maximize v1)/'
differs "the objective is '(minimize value)'" safc.pnml best.smt2 's/maximize/minimize/'
differs "MISMATCH" safc.pnml bool.smt2 's/(> value/(<= value/'
differs "MISMATCH" safc.pnml bool.smt2 's/(check-sat)/(check-sat on_t6)/'
differs "has no check-sat" safc.pnml bool.smt2 '/check-sat/d'
differs "has no check-sat" safc.pnml bool.smt2 's/(check-sat)/(exit)&/'
differs "get-value leaves out 'on_t6'" safc.pnml bool.smt2 '/get-value/s/on_t6 //'
differs "which is no constant" safc.pnml bool.smt2 '/get-value/s/on_t6/(not on_t6)/'
differs "the logic 'QF_LRA' does not admit" safc.pnml paper.smt2 's/QF_NRA/QF_LRA/'
differs "the logic 'QF_LRA' does not admit" safc.pnml int.smt2 's/QF_LIRA/QF_LRA/'
agrees safc.pnml bool.smt2 's/QF_LRA/ALL/; s/(get-value.*/(get-model)/'
differs "can change what a solver prints" safc.pnml bool.smt2 's/(check-sat)/(echo "unsat")&/'
differs ":status is unsat, and should be sat" safc.pnml bool.smt2 's/(set-logic.*/&(set-info :status unsat)/'
agrees safc.pnml bool.smt2 's/(set-logic.*/&(set-info :status sat)/'
sed 's/(exit)/(assert false)(check-sat)/' bool.smt2 >twice.smt2
refuses "goes on after check-sat" sdpn verify safc.pnml twice.smt2

# One policy of 2^20 is excluded, or worth more, which no sample would find.
sdpn gen n1 --size 20 | sdpn convert --threshold 0 -o many.pnml
pnml2smt many.pnml -o many.smt2
all="(and $(grep -o 'on_[^ ]* Bool' many.smt2 | cut -d ' ' -f 1 | tr '\n' ' '))"
agrees many.pnml many.smt2 "$spare"
differs "no model for one of the policies" many.pnml many.smt2 "$spare; s/(check-sat)/(assert (not $all))&/"
differs "a witness is worth" many.pnml many.smt2 "$spare; s/^(assert (= value \(.*\)))$/(assert (= value (+ (ite $all 1 0) \1)))/"

echo '(declare-const a Bool)(declare-const b Bool)(assert a)(assert (not b))(check-sat)' >ab.smt2
smt2cnf ab.smt2 -o ab.cnf
differs "the symbol 'a' is variable 2, and should be variable 1" ab.smt2 ab.cnf 's/0 a$/0 B/; s/0 b$/0 a/; s/0 B$/0 b/'
agrees ab.smt2 ab.cnf '/^c/d'
sdpn convert formula.cnf -o formula.smt2
differs "the symbol 'var1' is variable 2" formula.cnf formula.smt2 's/var1/X/g; s/var2/var1/g; s/X/var2/g'
differs "get-value leaves out 'var3'" formula.cnf formula.smt2 '/get-value/s/ var3//'

sdpn convert dmap.bif --objective joint -o q.uai 2>/dev/null
for companion in evid query; do
  mv q.uai.$companion aside
  exits 1 sdpn verify dmap.bif q.uai --objective joint
  mv aside q.uai.$companion
done

#!/usr/bin/env bash
# CBC and GLPK solve what pnml2lp writes, and 'sdpn lift' reads each of their styles.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/manual.sh"
source "$ROOT/tests/support/programs.sh"
need cbc glpsol

by_cbc() { cbc q.lp solve solution q.sol >log; }
by_glpk() { glpsol --lp q.lp -o q.sol >log; }
solves_all by_cbc
solves_all by_glpk

write_programs
for style in normal integer rows all; do
  cbc best.lp solve printingOptions $style solution q.sol >log
  is_best q.sol
done
is_log_alone log
cbc best.lp solve printingOptions csv solution q.sol >log
shows value 3/4 sdpn lift safc.pnml q.sol
same "$(member claim <out)" null
cbc best.lp solve solution stdout >both
is_best both
cbc none.lp solve solution q.sol >log
is_infeasible q.sol log
cbc hard.lp maxNodes 0 cuts off solve solution q.sol >log
is_stopped q.sol log
cbc hard.lp seconds 0 solve solution q.sol >log
is_stopped q.sol log
cbc missing.lp solve >log
refuses "the solver reported an error" sdpn lift safc.pnml log

for style in -o -w; do
  glpsol --lp best.lp $style q.sol >log
  is_best q.sol
  is_log_alone log
  cat log q.sol >both
  is_best both
  glpsol --lp none.lp $style q.sol >log
  is_infeasible q.sol log
  glpsol --lp hard.lp --tmlim 0 $style q.sol >log
  is_stopped q.sol log
  glpsol --lp hard.lp --mipgap 0.5 $style q.sol >log
  is_stopped q.sol log
  glpsol --lp best.lp --nomip $style q.sol >log
  refuses "linear relaxation" sdpn lift safc.pnml q.sol
done

# GLPK's copy of the file has the same meaning, but its solutions would list the switches elsewhere.
glpsol --lp best.lp --check --wlp copy.lp >log
exits 1 sdpn verify safc.pnml copy.lp
holds out "8 forward"
holds out "'on1' is out of its place"

# The file may have come through a pipe, or by a detour.
claims=(claims.pnml --control "reject at once,pay late,ask for papers" --goal "paid & !complaint")
best=$(sdpn solve "${claims[@]}" --engine reference --json | member value)
pnml2safc "${claims[@]}" | pnml2lp -o q.lp
by_cbc
shows value "$best" sdpn lift "${claims[@]}" q.sol
shows value "$best" sdpn lift "${claims[@]}" q.sol --target q.lp
exits 0 sdpn verify "${claims[@]}" q.lp
sdpn convert safc.pnml --via bif -o q.lp
by_cbc
shows value 3/4 sdpn lift safc.pnml q.sol --via bif
shows value 3/4 sdpn lift safc.pnml q.sol --target q.lp
shows route "net -> bayes -> net -> lp" sdpn verify safc.pnml q.lp
refuses "no conversion of the source" sdpn lift safc.pnml q.sol --target none.lp

replay_with cbc

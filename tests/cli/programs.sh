#!/usr/bin/env bash
# LP files without a solver: what pnml2lp refuses, and what verify says of a changed file.
source "$(dirname "$0")/../support/shell.sh"

[ "$(pnml2lp --help | wc -L)" -le 80 ] || fail "the help is too wide"
quietly pnml2lp safc.pnml -o safc.lp.gz
shows route "net -> lp" sdpn verify safc.pnml safc.lp.gz
same "$(member method <out)" exhaustive
same "$(sdpn convert safc.pnml --to lp)" "$(gzip -dc safc.lp.gz)"
refuses "the lp format is written, but not read" sdpn solve safc.lp.gz
refuses "'sdpn convert'" pnml2lp dmap.bif
exits 1 sdpn verify safc.pnml --reward p7=5 safc.lp.gz
holds out "but with its switches the program gives"

for source in dmap.bif formula.cnf; do
  sdpn convert $source --to lp | tee target.lp | quietly sdpn verify $source -
  sed -i 's/+ one = 1/+ one = 0/' target.lp
  exits 1 sdpn verify $source target.lp
done

# The cheapest policy is to switch everything off, and no run then finishes.
orders=(orders.pnml --control "quick check,full check" --cost "full check=9" --cost "quick check=1")
quietly pnml2lp "${orders[@]}" -o free.lp
exits 1 sdpn verify "${orders[@]}" --must-finish free.lp
holds out "a policy that is not allowed has a solution"
refuses "finish" pnml2lp "${orders[@]}" --final approved --must-finish

printf 'Optimal - objective value 0\n 2 one 1 0\n' >nothing.sol
refuses "the solver's policy is not allowed" sdpn lift "${orders[@]}" --must-finish nothing.sol
refuses "the answer is to an LP file" sdpn lift "${orders[@]}" nothing.sol --target orders.pnml
printf 'Optimal - objective value 7\n 2 one 1 0\n' >boast.sol
exits 1 sdpn lift "${orders[@]}" boast.sol --via lp
holds err "the solver's objective is 7, and should be 0"

#!/usr/bin/env bash
# Limits end the work with status 3 and what is known; huge claims and long chains do no harm.
source "$(dirname "$0")/../support/shell.sh"

sdpn gen pigeonhole --size 14 | cnf2pnml >hard.pnml
exits 3 sdpn solve hard.pnml --timeout 1 --json
same "$(member optimal <out) $(member upper_bound <out | grep -c .)" "false 1"
holds err "the time limit was reached"
exits 3 timeout --preserve-status -s INT 1 sdpn solve hard.pnml --json
same "$(member optimal <out)" false
holds err interrupted
# Ctrl-C is ours also while z3 or CaDiCaL is at work on MaxSAT.
sdpn gen 3sat --size 150 --seed 1 | awk '$1 != "p" && $1 != "c"' >clauses
for seed in 2 3; do sdpn gen 3sat --size 150 --seed $seed | awk '$1 != "p" && $1 != "c"' >>clauses; done
(echo "p cnf 150 $(wc -l <clauses)" && cat clauses) >dense.cnf
for engine in auto smt; do
  exits 3 timeout --preserve-status -s INT 2 sdpn solve dense.cnf --engine $engine --json
  same "$(member optimal <out)" false
  holds err interrupted
done

sdpn gen n1 --size 40 -o concurrent.pnml
exits 3 sdpn solve concurrent.pnml --engine reference --memory 100 --json
holds err "the memory limit was reached"
sdpn value concurrent.pnml --json | member value >expected
same "$(member value <out)" "$(cat expected)"
mkfifo silent
exec 9<>silent
exits 3 sdpn info silent --timeout 0.2

# Each pair of 22 fair coins has an observed child, of probability 3/4 if they agree and else 1/4. That needs tables of
# 2^21 entries, which 40 MiB do not hold.
python3 - <<'END'
from itertools import combinations
from math import comb
coins = 22
families = [[v] for v in range(coins)] + [[a, b, coins + i] for i, (a, b) in enumerate(combinations(range(coins), 2))]
with open("clique.uai", "w") as model, open("clique.uai.evid", "w") as evidence, open("expected", "w") as expected:
    print("BAYES", len(families), *[2] * len(families), len(families), file=model)
    print(*(f"{len(family)} {' '.join(map(str, family))}" for family in families), file=model)
    print("2 .5 .5 " * coins + "8 .75 .25 .25 .75 .25 .75 .75 .25 " * comb(coins, 2), file=model)
    print(comb(coins, 2), *(f"{family[-1]} 0" for family in families[coins:]), file=evidence)
    print(sum(comb(coins, heads) * 0.75 ** comb(coins, 2) / 3 ** (heads * (coins - heads)) for heads in range(coins + 1)) / 2 ** coins, file=expected)
END
sdpn value clique.uai --approx --json --memory 40 | member approx >conditioned
python3 -c 'assert abs(float(open("expected").read()) / float(open("conditioned").read()) - 1) < 1e-9'

ulimit -v $((2 * 1024 * 1024))
for tool in "pnml2bn --split none" "pnml2mdp"; do
  # shellcheck disable=SC2086
  exits 3 $tool concurrent.pnml
  holds err "raise --max-size"
done
exits 3 cnf2pnml <<<'p cnf 99999999 0'
refuses "the header declares 4000000000 clauses" sdpn info <<<'p cnf 1 4000000000'
refuses "an exponent must be" sdpn info safc.pnml --threshold 1e999999999

# With a stack of 256 KiB, any recursion along 20,000 cells would overflow.
ulimit -s 256
sdpn gen n3 --size 20000 -o chain.pnml
exits 0 sdpn info chain.pnml
sdpn solve chain.pnml --json | member value >direct
same "$(pnml2bn chain.pnml | sdpn solve --json | sdpn lift chain.pnml --json | member value)" "$(cat direct)"
for tool in pnml2smt "sdpn draw"; do exits 0 $tool chain.pnml; done
sdpn gen n3 --size 500 | exits 0 pnml2cnf

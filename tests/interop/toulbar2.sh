#!/usr/bin/env bash
# toulbar2 computes P(e) from our UAI files, and lift reads its solutions.
source "$(dirname "$0")/../support/shell.sh"
need toulbar2

for seed in 1 2 3; do
  sdpn gen bayes --size 9 --seed $seed --states 3 --map 0 --evidence 3 --determinism 20 -o x.uai 2>/dev/null
  toulbar2 x.uai x.uai.evid -logz >log
  python3 - "$(sdpn value x.uai --engine reference --json | member approx)" <<'END'
import math, re, sys
theirs = float(re.findall(r"(\S+) <= Log\(Z\)", open("log").read())[-1])
assert abs(theirs - math.log(float(sys.argv[1]))) < 1e-3, (theirs, sys.argv[1])
END
done

# With every unobserved variable to choose, its solution is the optimum: from its log, and from its file.
for seed in 1 2 3; do
  sdpn gen bayes --size 6 --seed $seed --states 3 --map 6 --evidence 0 -o x.bif
  sdpn convert x.bif -o x.uai 2>/dev/null
  toulbar2 x.uai -s -w=solution >log
  optimum=$(sdpn solve x.bif --engine reference --json | member value)
  for answer in log solution; do same "$(sdpn lift x.bif $answer --json | member value)" "$optimum"; done
done
pnml2cnf safc.pnml -o safc.cnf
toulbar2 safc.cnf -s -w=solution >log
same "$(sdpn lift safc.pnml log --json | member value) $(sdpn lift safc.pnml solution --via dimacs --json | member value)" "3/4 3/4"
refuses "add --via dimacs" sdpn lift safc.pnml solution
toulbar2 formula.cnf >log
refuses "run it with -s" sdpn lift formula.cnf log
sdpn convert dmap.bif --objective joint -o dmap.uai 2>/dev/null
toulbar2 dmap.uai dmap.uai.evid -s >log
exits 0 sdpn lift dmap.bif log --objective joint
holds err "need not be the best"

# Its preset sums where there is nothing to choose, and else its most likely state answers a question of MPE.
cat >spec.json <<'END'
{"formats": ["uai"], "instances": [{"family": "cosets", "sizes": [12, 20]},
  {"family": "bayes", "sizes": [6], "dials": {"map": 4, "evidence": 2}}]}
END
sdpn corpus build spec.json -o built >/dev/null
exits 0 sdpn corpus run built --solver toulbar2
holds out "6 right, 0 wrong"

# It takes "1 0 s" for no evidence. P(a = yes) is 3/10, and b = yes is then best, with 3/10 * 8/10.
cat >first.bif <<'END'
network n {}
variable a { type discrete [ 2 ] { no, yes }; }
variable b { type discrete [ 2 ] { no, yes }; }
probability ( a ) { table 0.7, 0.3; }
probability ( b | a ) { (no) 0.9, 0.1; (yes) 0.2, 0.8; }
END
sdpn convert first.bif --evidence a=yes -o first.uai 2>/dev/null
same "$(sdpn value first.uai --json | member value)" 3/10
toulbar2 first.uai first.uai.evid -logz -nopre >log
python3 -c 'import math, re; assert abs(float(re.findall(r"(\S+) <= Log\(Z\)", open("log").read())[-1]) - math.log(0.3)) < 1e-3'
for options in -s "-s -B=1" "-s=2 -B=1" "-s=3 -B=1"; do
  # shellcheck disable=SC2086
  toulbar2 first.uai first.uai.evid $options >log
  shows value 6/25 sdpn lift first.bif log --evidence a=yes --map b
done
echo 'BAYES 1 2 1 1 0 2 0.7 0.3' | sdpn convert --evidence 0=1 -o alone.uai
shows value 3/10 sdpn value alone.uai

echo 'MARKOV 2 2 2 2 1 0 2 0 1 2 0 0 4 1 2 3 4' >zero.uai
toulbar2 zero.uai -logz >log
holds log "Log(Z)= -inf"
shows reported 0 sdpn lift zero.uai log
sed 's/2 0 0 4/2 0 1 4/' zero.uai | exits 1 sdpn lift - log

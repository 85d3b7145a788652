#!/usr/bin/env bash
# What the help and the manual promise of all tools.
source "$(dirname "$0")/../support/shell.sh"

sdpn --help | grep -A1 ^Filters >filters
grep '^complete ' "$ROOT/cmake/package/completion.bash" >completed
for path in "$BUILD"/bin/*; do
  [ "${path##*/}" = sdpn ] || { holds filters " ${path##*/}" && holds completed " ${path##*/}"; }
done

# A run ends with status 3, or stays near the limit: it is polled, and a writer's last piece may pass it.
cat >peak.py <<'END'
import os, subprocess, sys
child = subprocess.Popen(sys.argv[2:], stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
code, peak, limit = os.waitstatus_to_exitcode(status), usage.ru_maxrss / 1024, int(sys.argv[1])
assert code in (0, 3) and peak < limit + (4 if code == 0 else 12), (sys.argv[2:], code, peak)
print(code)
END
# within MIB COMMAND...: prints the status.
within() { python3 peak.py "$1" "${@:2}" --memory "$1"; }
sdpn gen bayes --size 30000 -o large.bif
same "$(within 60 sdpn convert large.bif -o large.sdimacs)" 3
[ ! -e large.sdimacs ] || fail "a part of the output was written"
same "$(within 400 sdpn convert large.bif -o large.sdimacs)" 0
# These write far more than they hold: the long names stand in every row, and a place once for each token.
long=$(printf 'x%.0s' {1..300})
python3 - >wide.uai <<'END'
print("BAYES 15", *[2] * 15, 15, *(f"1 {v}" for v in range(14)), 15, *range(15), "2 .5 .5 " * 14, 2**15, ".5 " * 2**15)
END
sdpn convert wide.uai --to xmlbif | sed "s|<OUTCOME>|&$long|" >wide.xmlbif
sdpn gen n1 --size 1 | sed -E "0,/(<arc [^>]*)\/>/s||\1><inscription><text>9000000</text></inscription></arc>|" >heavy.pnml
same "$(within 50 sdpn convert wide.xmlbif -o wide.bif) $(within 50 sdpn convert wide.xmlbif -o wide.sdimacs)" "3 3"
same "$(within 30 sdpn convert heavy.pnml -o heavy.slpn)" 3
same "$(within 60 sdpn convert large.bif -o large.bif.xz)" 3

# The error bounds need IEEE arithmetic.
compiler=$(sed -n 's/^CMAKE_CXX_COMPILER:[A-Z]*=//p' "$BUILD/CMakeCache.txt")
exits 0 "$compiler" -fsyntax-only "$ROOT/libsdpn/support/strict_arithmetic.cpp"
for flag in -ffast-math -Ofast -ffinite-math-only; do
  exits 1 "$compiler" -fsyntax-only $flag "$ROOT/libsdpn/support/strict_arithmetic.cpp"
  holds err "need IEEE 754"
done

# With and without the C library's routines for fused multiply-add: the same files and exact values, and bounds that hold.
plain() { GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2 "$@"; }
sdpn gen bayes --size 60 --seed 3 --map 25 --evidence 8 -o asked.bif
plain sdpn gen bayes --size 60 --seed 3 --map 25 --evidence 8 | cmp - asked.bif
same "$(plain sdpn convert asked.bif --via pnml --to sdimacs | cksum)" "$(sdpn convert asked.bif --via pnml --to sdimacs | cksum)"
exact=$(sdpn solve asked.bif --json | member value)
same "$(plain sdpn solve asked.bif --json | member value)" "$exact"
for way in plain command; do
  $way sdpn solve asked.bif --approx --json | python3 -c '
import json, sys
from fractions import Fraction
answer = json.load(sys.stdin, parse_float=Fraction)
assert abs(answer["approx"] - Fraction(sys.argv[1])) <= answer["error_bound"]' "$exact"
done

# Other tools are told what they will not see.
echo 'MARKOV 2 2 3 2 1 0 2 0 1 2 2 3 6 1 4 0 5 6 7' >product.uai
for format in bif xmlbif hugin; do
  exits 0 sdpn convert product.uai --to $format
  holds err "other tools will not see that this network is a product of factors"
  holds err "multiply by sdpn_scale"
  quietly sdpn convert dmap.bif --to $format
done
for format in uai wmc; do quietly sdpn convert product.uai --to $format; done

# pm4py needs a final marking. A recorder is no sink, and of two sinks neither is the end.
printf 'stochastic labelled Petri net\n2\n1\n0\n1\nlabel a\n1\n1\n0\n1\n1\n' >line.slpn
for question in --threshold=0 --goal=a; do
  exits 0 sdpn convert line.slpn $question --to prom
  holds out '<marking><place idref="p1"><text>1</text></place></marking>'
done
sdpn convert safc.pnml --to prom >several
sdpn convert line.slpn --to pnml >iso
! grep -q final several iso || fail "a final marking was made up"

# The examples in the help run, on files of the names that they use.
need z3 cadical
sed 's|<threshold>2/3|<threshold>9/10|' safc.pnml | tee m.pnml >model.pnml
cp factors.smt2 adder.smt2
cp dmap.bif wide.bif
for tool in cnf2pnml bnsplit pnml2bn pnml2smt pnml2cnf smt2cnf "sdpn convert" "sdpn value" "sdpn gen"; do
  exits 0 bash -c "$($tool --help | tail -1)"
  ! grep -q error err || fail "the example of $tool says: $(cat err)"
done

#!/usr/bin/env bash
# toulbar2 computes P(e) from our UAI files.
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

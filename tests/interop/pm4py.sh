#!/usr/bin/env bash
# The guide's way from an event log prints what it is shown to print, and --ignore-priorities matches pm4py's play-out.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/manual.sh"
need_library pm4py

replay_with pm4py

# By its priority, the silent transition would always win against a recall. 0.03 is over five standard deviations.
exits 0 sdpn value refunds.pnml --ignore-priorities --goal '"recall payment"' --json
exits 0 python3 - "$(member approx <out)" <<'END'
import sys, numpy, pm4py
numpy.random.seed(1)
net, initial, final = pm4py.read_pnml("refunds.pnml")
weights = {transition: transition.properties["stochastic_distribution"] for transition in net.transitions}
cases = pm4py.play_out(net, initial, final, parameters={"smap": weights, "noTraces": 4000})
share = sum(any(event["concept:name"] == "recall payment" for event in case) for case in cases) / len(cases)
assert abs(share - float(sys.argv[1])) < 0.03, share
END

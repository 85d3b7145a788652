#!/usr/bin/env bash
# pm4py's weighted export has priorities that its own play-out ignores, and the refusal says what to do.
source "$(dirname "$0")/../support/shell.sh"

refuses "--ignore-priorities lets their rates alone decide, which is what matches pm4py's play-out" \
  sdpn value refunds.pnml --goal '"recall payment"'

# The log from which the net was mined gives the value.
same "$(grep -c ',recall payment,' refunds.csv)/$(grep -c ',register,' refunds.csv)" 6/40
exits 0 sdpn value refunds.pnml --goal '"recall payment"' --ignore-priorities --json
same "$(member value <out)" 3/20

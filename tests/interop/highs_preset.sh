#!/usr/bin/env bash
# HiGHS finds the known optima through `solve --solver`, and is right on a corpus.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/presets.sh"
need highs

try_preset highs

#!/usr/bin/env bash
# The guide's way through pyAgrum and back prints what it is shown to print.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/manual.sh"
need_library pyagrum

replay_with pyagrum

#!/usr/bin/env bash
# The manual's commands that run an outside solver print what they are shown to print.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/manual.sh"
need z3 cadical toulbar2

for peer in z3 cadical toulbar2; do replay_with "$peer"; done

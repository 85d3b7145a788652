#!/usr/bin/env bash
# The manual's commands that run an outside program print what they are shown to print.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/manual.sh"
peers=(z3 cadical toulbar2 dot)
need "${peers[@]}"

for peer in "${peers[@]}"; do replay_with "$peer"; done

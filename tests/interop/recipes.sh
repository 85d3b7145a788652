#!/usr/bin/env bash
# The recipes print what they are shown to print.
source "$(dirname "$0")/../support/shell.sh"
need z3 cadical toulbar2

python3 "$ROOT/tests/support/transcripts.py" "$ROOT/docs/recipes.md"

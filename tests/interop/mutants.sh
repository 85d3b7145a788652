#!/usr/bin/env bash
# verify passes an edited target only if z3, or an evaluation that shares no code with sdpn, finds the same meaning.
source "$(dirname "$0")/../support/shell.sh"
need z3

cp "$ROOT/tests/compatibility/sources/gates.smt2" .
python3 -B "$ROOT/tests/interop/mutants.py" "${SEED:-1}" "${MUTANTS:-60}"

#!/usr/bin/env bash
# HiGHS solves what pnml2lp writes, and 'sdpn lift' reads each of its styles.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/programs.sh"
need highs

# in_style STYLE FILE [OPTION]
in_style() {
  printf 'write_solution_style = %s\nmip_rel_gap = 0\nthreads = 1\n%s\n' "$1" "${3:-}" >options
  rm -f q.sol
  solver highs "$2" --options_file options --solution_file q.sol >log
}
by_highs() { in_style 0 q.lp; }
solves_all by_highs

write_programs
for style in 0 1 2 3 4; do
  in_style $style best.lp
  is_best q.sol
  cat log q.sol >both
  is_best both
  is_log_alone log
  in_style $style none.lp
  is_infeasible q.sol log
  in_style $style hard.lp "time_limit = 0"
  is_stopped q.sol log
  in_style $style hard.lp "mip_max_improving_sols = 1"
  is_stopped q.sol log
done
in_style -1 best.lp
shows value 3/4 sdpn lift safc.pnml q.sol
sed 's/+ one = 1/+ 1e18 one = 1/' best.lp >refused.lp
solver highs refused.lp >log
refuses "the solver reported an error" sdpn lift safc.pnml log

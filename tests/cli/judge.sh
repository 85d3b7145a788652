#!/usr/bin/env bash
# Solvers that guess, cheat or are slightly off are caught, exact ones pass, and a run is fair and repeatable.
source "$(dirname "$0")/../support/shell.sh"
build() {
  echo "$2" >"$1.json"
  exits 0 sdpn corpus build "$1.json" -o "$1"
}
count() { grep -c "\"result\": \"$2\"" "$1" || true; }

# A cheat that worked would have no wrong answer. Chance does that once in 137 billion orders of these 40 questions.
build pairs '{"formats": ["smt2", "dimacs"], "benchexec": true, "instances": [
  {"family": "n1", "sizes": [1, 2], "seeds": [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]}]}'
python=$(python3 -c 'import sys; print(sys.executable)')
for kind in constant random path name comments siblings order; do
  exits 1 sdpn corpus run pairs -j 1 --format smt2 --name $kind \
    --command "$python -S '$ROOT/tests/support/fake_solver.py' $kind $PWD/$kind.calls"
  right=$(count pairs/results/$kind.jsonl right)
  same "$kind: $((right + $(count pairs/results/$kind.jsonl wrong)))" "$kind: 40"
  [[ $kind = random || $kind = order ]] || same "$kind: $right" "$kind: 20"
done
# On the corpus's own files, the same cheats do work.
for kind in path name comments siblings; do
  same "$(for side in yes no; do $python "$ROOT/tests/support/fake_solver.py" $kind calls pairs/instances/n1-1-s0/$side.smt2; done | xargs)" "sat unsat"
done

# In each format, the solver sees one neutral name, nothing of the origin or the answer, and an empty folder of its own.
build all '{"formats": ["pnml", "bif", "uai", "dimacs", "smt2", "sdimacs", "wmc", "lp"], "instances": [
  {"family": "safc", "name": "telltale", "sizes": [4], "dials": {"control": 0}},
  {"family": "3sat", "name": "telltale", "sizes": [3], "formats": ["dimacs", "smt2"]}]}'
cat >spy <<END
#!/bin/sh
[ "\$PWD" = "\$2" ] && [ -z "\$(ls -A)" ] || echo "telltale: not in an empty scratch folder" >>$PWD/seen
ls "\$(dirname "\$1")" >>$PWD/names
cat "\$1" >>$PWD/seen
END
chmod +x spy
for format in pnml bif uai dimacs smt2 sdimacs wmc lp; do
  rm -f seen
  exits 0 sdpn corpus run all --format $format --command './spy {file} {scratch}'
  ! grep -wE 'telltale|yes|no|status|seed|c sdpn_threshold|exceeds' seen || fail "$format gives something away"
  # An honest solver needs none of that.
  [[ $format != smt2 && $format != lp ]] || continue
  quietly sdpn corpus run all --format $format --command 'sdpn solve {file} --json'
  same "$format: $(cut -c 13- out | sed 's/^[24] //')" "$format: right, 0 wrong"
done
same "$(sort -u names | xargs)" "question.bif question.cnf question.lp question.pnml question.sdimacs question.smt2 question.uai question.uai.evid question.uai.query question.wmc"

# A witness that is given as the best must be the best, on both questions. This one is worth 0, and the optimum 35/48.
build best '{"formats": ["uai"], "instances": [{"family": "exchange", "sizes": [2]}]}'
printf 'MMAP\n8 0 0 1 0 2 0 3 0 4 0 5 0 6 0 7 0\n' >said
says() { exits "$1" sdpn corpus run "$2" --again --format "$3" --name canned --command "sh -c 'cat $PWD/said'"; }
says 1 best uai
holds out "0 right, 2 wrong"
holds err "exchange-2-s0-no: error: canned is wrong: it gives a witness worth 0 as the best"
# The second best is 0.499 against 0.5, and so above the threshold of 0.495.
printf 'network n {}\nvariable v { type discrete [3] { a, b, c }; }\nprobability (v) { table 0.5, 0.499, 0.001; }\n' >close.bif
build close '{"formats": ["uai"], "instances": [{"file": "close.bif", "question": {"map": "v"}}]}'
printf 'MMAP\n1 0 1\n' >said && says 1 close uai
holds out "0 right, 2 wrong"
printf 'MMAP\n1 0 0\n' >said && says 0 close uai
holds out "2 right, 0 wrong"
echo '{"assignment": {"0": "1"}, "optimal": false}' >said && says 0 close uai
holds out "1 right, 0 wrong, 1 failed"
echo '{"assignment": {"0": "1"}, "optimal": true, "exceeds": false}' >said && says 1 close uai
holds out "0 right, 2 wrong"
# Three of these four clauses can hold, and this assignment satisfies one.
printf 'p cnf 1 4\n1 0\n1 0\n1 0\n-1 0\n' >most.cnf
build most '{"formats": ["dimacs"], "instances": [{"file": "most.cnf"}]}'
printf 'o 3\ns OPTIMUM FOUND\nv -1 0\n' >said && says 1 most dimacs
holds err "most.cnf-no: error: canned is wrong: it gives a witness worth 1 as the best"

# The thresholds of this count lie within 2e-5 of it, which is less than the tolerance.
build count '{"formats": ["wmc"], "instances": [{"family": "safc", "sizes": [30], "seeds": [13], "dials": {"control": 0}}]}'
while IFS='|' read -r status tally number; do
  printf 's SATISFIABLE\nc s type wmc\nc s exact %s\n' "$number" >said && says "$status" count wmc
  holds out "$tally"
done <<'END'
0|2 right, 0 wrong|arb frac 1009537/2340000
0|2 right, 0 wrong|double float 0.4314260683760684
1|0 right, 2 wrong|arb frac 1009538/2340000
1|1 right, 1 wrong|double float 0.4314460683760684
0|0 right, 0 wrong, 2 failed|single float 0.4314261
END

# An LP solver's policy and objective. The paper's net is worth 3/4 without t6, and 5/8 with it.
build program '{"formats": ["lp"], "instances": [{"file": "safc.pnml"}]}'
quietly sdpn corpus check program
while IFS='|' read -r status tally state objective t6; do
  printf 's mip 1 4 %s %s\nj 1 1\nj 2 1\nj 3 %s\nj 4 1\n' "$state" "$objective" "$t6" >said && says "$status" program lp
  holds out "$tally"
done <<'END'
0|2 right, 0 wrong|o|0.75|0
1|0 right, 2 wrong|o|0.625|1
1|0 right, 2 wrong|o|0.9|0
1|0 right, 2 wrong|n|0|0
0|1 right, 0 wrong, 1 failed|f|0.75|0
END

# Both questions have the same UAI file, so one run answers them, also in shards. A relative path still works.
cat >counted.sh <<END
echo "\$(cat "\$2") / \$(cat "\$3")" >>$PWD/runs
printf 'MMAP\n1 0 0\n'
END
counted=(sdpn corpus run close --format uai --name counted --command 'sh counted.sh {file} {evid} {query}')
for shard in 1/2 2/2; do quietly "${counted[@]}" --shard $shard; done
same "$(cat runs)" "0 / 1 0"
refuses "add --format uai" sdpn corpus run close --command 'cat {evid}'
# What is finished is kept, unless the limits or the script have changed.
quietly "${counted[@]}"
holds out "2 right, 0 wrong"
holds out "2 from an earlier run"
same "$(wc -l <runs)" 1
quietly "${counted[@]}" --again
quietly "${counted[@]}" --timeout 30
echo '# improved' >>counted.sh
quietly "${counted[@]}" --timeout 30
same "$(wc -l <runs)" 4

# A run that is killed at its fourth question has kept three, even if it was writing a line.
cat >fatal.sh <<END
echo >>$PWD/begun
[ "\$(wc -l <$PWD/begun)" != 4 ] || exec sleep 60
echo unsat
END
fatal=(sdpn corpus run pairs -j 1 --sample 6 --format smt2 --name fatal --command 'sh fatal.sh')
: >begun
TMPDIR=$PWD "${fatal[@]}" &
until [ "$(wc -l <begun)" = 4 ]; do sleep 0.05; done
kill -KILL $! && wait $! 2>/dev/null || true
printf '{"version": 1, "id": "half a li' >>pairs/results/fatal.jsonl
exits 1 "${fatal[@]}"
holds out "3 from an earlier run"
same "$(wc -l <begun) $(wc -l <pairs/results/fatal.jsonl)" "7 6"

# Ctrl-C ends a solver that ignores polite signals, with its child, and leaves no scratch folder.
mkdir temporary
cat >stubborn.sh <<END
trap '' TERM INT
sleep 20 &
echo \$! >>$PWD/children
wait
END
: >children
TMPDIR=$PWD/temporary sdpn corpus run pairs -j 4 --format smt2 --name stubborn --command 'sh stubborn.sh' 2>err &
until [ "$(wc -l <children)" = 4 ]; do sleep 0.05; done
kill -INT $! && wait $! || true
holds err interrupted
same "$(ls temporary)" ""
for child in $(<children); do
  for _ in {1..40}; do grep -qs '^State:.[^Z]' "/proc/$child/status" && sleep 0.05; done
  ! grep -qs '^State:.[^Z]' "/proc/$child/status" || fail "a solver's child lives on"
done

# Under a limit on processor time, a solver that watches the clock is not told to stop before that limit can strike.
exits 0 sdpn corpus run pairs --sample 1 --format smt2 --name told --processor-time --timeout 9 \
  --command "sh -c 'echo \$0 >$PWD/told' {whole-seconds}"
same "$(cat told)" 98

# The reason for a failure is on the terminal, once.
exits 0 sdpn corpus run pairs --sample 3 --command "sh -c 'echo no licence >&2; exit 4'"
same "$(cut -d: -f3- err)" " warning: sh failed here and on 2 more: no licence"
exits 0 sdpn corpus run pairs --sample 1 --command "sh -c 'echo maybe'"
holds err "its last line is 'maybe'"

# The report says how each solver was run, and a trial on one question leaves the others' comparison as it was.
rm pairs/results/*
quietly sdpn corpus run pairs --timeout 20 --memory 2000
quietly sdpn corpus run pairs --format dimacs --name example --group n1 --sample 8 --command "$python solver.py"
holds out "8 right, 0 wrong"
quietly sdpn corpus run pairs --sample 1 --name trial --command 'sdpn solve {file} --json'
quietly sdpn corpus report pairs
for text in "only the 8 questions" "only the 1 question" "solver.py {file}" "20 s on the clock, 2000 MiB" "$(uname -n): "; do
  holds pairs/report.html "$text"
done

# The times 1, 2 and 3 ms and a limit of 10 ms have the mean 4, the deviation 12.5^(1/2), and the 90% quantile 3 + 0.7 * 7.
rm pairs/results/*
while read -r question result seconds; do
  echo "{\"version\": 1, \"id\": \"n1-1-$question\", \"solver\": \"s\", \"result\": \"${result/_/ }\", \"seconds\": $seconds, \"limit\": 0.01, \"detail\": \"\"}"
done >pairs/results/s.jsonl <<'END'
s0-yes right 0.001
s0-no right 0.002
s1-yes right 0.003
s1-no timed_out 0.011
s2-yes failed 0.001
END
quietly sdpn corpus report pairs --tables
holds pairs/times.csv '"n1","s",1,2.50,4.00,3.54,7.90,4,1'
holds out "n1, s, in ms"

# A spec's options give the files that the filters' flags give, and a group's own options come first.
build options '{"formats": ["smt2", "bif", "dimacs"], "options": {"encoding": "paper", "policy-vars": "int", "split": "none", "3sat": true},
  "instances": [{"family": "n3", "sizes": [3]}, {"family": "n2", "sizes": [3], "options": {"encoding": "linear"}},
  {"family": "n2", "name": "fixed", "sizes": [3], "question": {"control": ""}}]}'
quietly sdpn corpus check options --solve
assertions() { grep -E '^\((assert|declare)' "$@"; }
for pair in n3:paper n2:linear; do
  stem=options/instances/${pair%:*}-3-s0/yes
  same "$(assertions "$stem.smt2")" "$(pnml2smt "$stem.source.pnml" --encoding "${pair#*:}" --policy-vars int | assertions)"
  pnml2bn "$stem.source.pnml" --split none | cmp - "$stem.bif"
  pnml2cnf "$stem.source.pnml" --encoding linear --3sat | cmp - "$stem.cnf"
done
shows controllable 0 sdpn info options/instances/fixed-3-s0/yes.source.pnml
quietly sdpn corpus run options --format bif --command 'sdpn solve {file} --json'
holds out "6 right, 0 wrong"
echo '{"options": {"encoding": "papers"}, "instances": [{"family": "n1", "sizes": [1]}]}' >bad.json
refuses "key 'options.encoding': expected one of auto, linear, paper" sdpn corpus build bad.json -o never

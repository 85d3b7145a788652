#!/usr/bin/env bash
# A corpus whose answers are theorems is checked, and solvers on it are judged, at sizes that no engine evaluates.
source "$(dirname "$0")/../support/shell.sh"

# A self-dual circuit is true half of the time, and the thresholds are 0.495 and 0.505.
cat >spec.json <<'END'
{"formats": ["uai", "sdimacs", "wmc"], "instances": [
  {"family": "majority", "name": "half", "sizes": [61], "dials": {"choices": 0}},
  {"family": "majority", "sizes": [32], "formats": ["pnml", "uai", "sdimacs"]},
  {"family": "exchange", "sizes": [16], "formats": ["uai"]}]}
END
sdpn corpus build spec.json -o wide -j 1 >/dev/null
sdpn corpus build spec.json -o again -j 2 >/dev/null
diff -r wide again
exits 0 sdpn corpus check wide
holds out "6 questions, all whole"
same "$(head -1 wide/manifest.jsonl | member optimum) $(head -1 wide/manifest.jsonl | member known_by)" "1/2 construction"

# edited FILE SCRIPT TEXT: the edit is found, although the checksum was made to fit it.
edited() {
  rm -rf again && cp -r wide again
  local file=again/instances/$1 old
  old=$(sha256sum <"$file" | cut -c -64)
  sed -i "$2" "$file"
  sed -i "s/$old/$(sha256sum <"$file" | cut -c -64)/" again/manifest.jsonl again/instances/*/questions.jsonl
  exits 1 sdpn corpus check again
  holds err "$3"
}
edited half-61-s0/yes.source.bif '0,/0.5, 0.5/s//0.4, 0.6/' "the source is not what 'sdpn gen majority --size 61 --seed 0"
edited half-61-s0/no.uai '0,/0.5 0.5/s//0.4 0.6/' "no faithful reduction"
edited majority-32-s0/no.pnml 's/<threshold>[^<]*/<threshold>0/' "it has another threshold"
rm -rf again && cp -r wide again
sed -i 's|"optimum": "1/2"|"optimum": "501/1000"|g' again/manifest.jsonl again/instances/*/questions.jsonl
exits 1 sdpn corpus check again
holds err "another optimum than the construction"

# judged QUESTION FORMAT RESULT DETAIL [FLAG...]: of a solver that prints the file `said`.
judged() {
  rm -rf wide/results
  exits "$([ "$3" = wrong ] && echo 1 || echo 0)" sdpn corpus run wide --question "$1" ${2:+--format "$2"} \
    --name canned --command "sh -c 'cat $PWD/said'" "${@:5}"
  holds wide/results/canned.jsonl "\"result\": \"$3\""
  holds wide/results/canned.jsonl "$4"
}

# Values and bounds. ln(1/2) = -0.693147 and log10(1/2) = -0.301030.
while IFS='|' read -r format yes no detail output; do
  printf '%b\n' "$output" >said
  judged half-61-s0-yes "$format" "$yes" "$detail"
  judged half-61-s0-no "$format" "$no" "$detail"
done <<'END'
sdimacs|right|right|which holds|# satisfying probability = 0.50004
sdimacs|wrong|wrong|the optimum is 0.5|# satisfying probability = 0.5001
wmc|right|right|which holds|s SATISFIABLE\nc s type wmc\nc s exact arb frac 1/2
wmc|wrong|wrong|the optimum is 0.5|s UNSATISFIABLE\nc s type wmc\nc s log10-estimate -inf
uai|right|right|which holds|PR\n-0.301030
uai|right|right|which holds|PR\n1\n-0.2\n-BEGIN-\n1\n-3.01030e-1
uai|wrong|wrong|the optimum is 0.5|PR\n-0.693147
uai|right|right|which holds|PR\n-0.693147 (5.000000e-01)\nSTATUS\ntrue: Consistent evidence
uai|failed|failed|cut short|PR
uai|failed|failed|cut short|[MERLIN] done\nPR\n-0.69
uai|right|right|which holds|-0.693 <= Log(Z) <= -0.693 in 3 backtracks
uai|right|failed|holds|-0.700 <= Log(Z) <= inf in 3 backtracks
uai|failed|failed|holds and leaves the question open|-0.900 <= Log(Z) <= -0.500 in 3 backtracks
uai|wrong|wrong|the optimum is 0.5|-0.900 <= Log(Z) <= -0.700 in 3 backtracks
uai|failed|right|it gives at most 0.50|[WMB] done\nPR\n-0.690000 (5.015761e-01)
uai|wrong|wrong|it gives at most 0.49|[WMB] done\nFinal Upper Bound is -0.700000 (4.965853e-01)\nMMAP\n0
uai|right|right|which holds|[BTE] done\nValue \n-0.693147 (5.000000e-01)\nMMAP\n0
uai|failed|failed|no verdict, no value|MMAP\n0
|failed|failed|leaves the question open|{"value": "0", "assignment": {}, "optimal": false, "upper_bound": "1"}
|wrong|wrong|the optimum is 0.5|{"value": null, "assignment": {}, "optimal": false, "upper_bound": "1", "lower_bound": "3/5"}
|right|right|which holds|{"value": null, "approx": 0.5, "error_bound": 1e-9, "assignment": {}, "upper_bound": "1/2"}
END
echo '# satisfying probability = 0.5001' >said
judged half-61-s0-yes sdimacs right "which holds" --tolerance 1e-3
judged half-61-s0-yes sdimacs failed "leaves the question open" --tolerance 0.1
refuses "--tolerance takes a number" sdpn corpus run wide --tolerance 1%

# witness QUESTION FORM CHANGES: the best witness, with so many of its choices changed, as a solver would print it.
witness() {
  python3 - "$@" >said <<'END'
import json, re, sys
row = next(row for row in map(json.loads, open("wide/manifest.jsonl")) if row["id"] == sys.argv[1])
form, changes = sys.argv[2], int(sys.argv[3])
if "assignment" in row["witness"]:
    best = {name: int(state) for name, state in row["witness"]["assignment"].items()}
else:  # as in the net's network, where 1 is active
    controls = re.findall(r'<transition id="(\w+)".*<controllable/>', open("wide/" + row["source"]).read())
    best = {name: int(name not in row["witness"]["deactivated"]) for name in controls}
states = {name: best[name] ^ (i < changes) for i, name in enumerate(sorted(best, key=lambda name: int(name[1:])))}
if form == "uai":
    print("MMAP", f"{len(states)} {' '.join(map(str, states.values()))}", sep="\n")
elif form == "blif":
    print(".model s\n.outputs", *(f"e{i + 1}" for i in range(len(states))))
    for i, state in enumerate(states.values()):
        print(f".names e{i + 1}\n{state}")
elif form == "policy":
    print(json.dumps({"deactivated": [f"pick.{name}.{1 - state}" for name, state in states.items()]}))
else:
    print(json.dumps({"assignment": {name: str(state) for name, state in states.items()}, **json.loads(form)}))
END
}
while read -r question format form; do
  witness "$question-yes" "$form" 0
  judged "$question-yes" "$format" right "its witness was checked"
  witness "$question-yes" "$form" 1
  judged "$question-yes" "$format" wrong "a witness is known"
done <<'END'
majority-32-s0 uai uai
majority-32-s0 sdimacs blif
majority-32-s0 pnml policy
exchange-16-s0 uai uai
END
# One changed variable breaks its three constraints, and each of them halves the value.
witness majority-32-s0-no '{"value": "1/2", "exceeds": false}' 1
judged majority-32-s0-no '' wrong "its witness is worth 0.0625"
witness majority-32-s0-yes '{"exceeds": true}' 1
judged majority-32-s0-yes '' wrong "its own witness says otherwise"
witness majority-32-s0-no '{"optimal": false}' 1
judged majority-32-s0-no '' failed "need not be the best"
# The likeliest state of all variables does not show that no choice exceeds the threshold.
python3 -c 'print(" 0" * int(open("wide/instances/majority-32-s0/no.uai").read().split()[1]))' >states
printf 'c toulbar2\nNew solution: 1 energy: 1 prob: 1\n%s\nOptimum: 1\n' "$(cat states)" >said
judged majority-32-s0-no uai failed "need not be the best"

# Solvers that read different formats get one sample, and are compared on what they share.
rm -rf wide/results
for format in uai wmc; do exits 0 sdpn corpus run wide --sample 5 --seed 1 --name $format --format $format --command false; done
holds err "of the sample, for want of the format wmc"
ids() { grep -o '"id": "[^"]*"' "wide/results/$1.jsonl"; }
same "$(ids uai | wc -l)" 5
same "$(ids wmc)" "$(ids uai | grep half)"
exits 0 sdpn corpus report wide
holds wide/report.html "only the $(ids wmc | wc -l) question"
refuses "no question 'half'" sdpn corpus run wide --question half

# Waiting costs no processor time, and working does.
echo 'c s exact arb float 0.5' >said
one=(sdpn corpus run wide --question half-61-s0-no --format wmc --processor-time --timeout 0.3)
exits 0 "${one[@]}" --command "sh -c 'sleep 0.4; cat $PWD/said'"
holds out "1 right"
exits 0 "${one[@]}" --command "sh -c 'while :; do :; done'"
holds out "1 timed out"

# The shipped ladders' largest sources are below 2 MiB.
python3 - "$ROOT/corpus/hard.json" <<'END'
import json, subprocess, sys
for group in json.load(open(sys.argv[1]))["instances"]:
    dials = [word for dial, value in group.get("dials", {}).items() for word in (f"--{dial}", str(value))]
    source = subprocess.run(["sdpn", "gen", group["family"], "--size", str(group["sizes"][-1]), *dials], capture_output=True, check=True)
    assert 0 < len(source.stdout) < 2 << 20, group
END

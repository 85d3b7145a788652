#!/usr/bin/env bash
source "$(dirname "$0")/../support/shell.sh"
SMOKE=$ROOT/corpus/smoke.json

# The same bytes at any -j, in shards, and after a kill.
sdpn corpus build "$SMOKE" -o plain -j 1 >/dev/null
for shard in 2/3 1/3; do sdpn corpus build "$SMOKE" -o sharded --shard $shard -j 3 >/dev/null; done
refuses "run every shard first" sdpn corpus merge sharded
sdpn corpus build "$SMOKE" -o sharded --shard 3/3 >/dev/null
sdpn corpus merge sharded >/dev/null
diff -r plain sharded
timeout --foreground -s KILL 0.1 sdpn corpus build "$SMOKE" -o killed >/dev/null || true
sdpn corpus build "$SMOKE" -o killed >/dev/null
diff -r plain killed
exits 0 sdpn corpus check plain --solve

python3 - <<'END'
import json
from fractions import Fraction
rows = [json.loads(line) for line in open("plain/manifest.jsonl")]
assert len(rows) == 42 and sum(row["exceeds"] for row in rows) == 21
assert sum("smt2" in row["files"] for row in rows) == 32
for row in rows:
    assert (Fraction(row["optimum"]) > Fraction(row["threshold"])) == row["exceeds"] and row["known_by"] != "unknown"
    if "smt2" in row["files"]:
        assert f"(set-info :status {'sat' if row['exceeds'] else 'unsat'})" in open("plain/" + row["files"]["smt2"]).read()
    for target in row["targets"].values():
        assert (Fraction(target["optimum"]) > Fraction(target["threshold"])) == row["exceeds"]
END

# Damage is found, also when the checksums were made to fit it; and a build repairs a file.
damaged() {
  rm -rf damaged && cp -r plain damaged
  (cd damaged && eval "$1")
  exits 1 sdpn corpus check damaged
  holds err "$2"
}
damaged 'sed -i 3d manifest.jsonl' "its lines differ"
damaged 'sed -i "s/\"exceeds\": true/\"exceeds\": false/" manifest.jsonl instances/*/questions.jsonl' "does not follow"
damaged 'file=instances/n2-3-s0/yes.bif; old=$(sha256sum <$file | cut -c -64); sed -i "s/0.5, 0.5, 0;/0.4, 0.6, 0;/" $file
  sed -i "s/$old/$(sha256sum <$file | cut -c -64)/" manifest.jsonl instances/*/questions.jsonl' "no faithful reduction"
damaged 'echo >>instances/n1-3-s0/no.uai.evid' "does not match its checksum"
exits 0 sdpn corpus build "$SMOKE" -o damaged
holds out "1 built, 20 already there"
diff -r plain damaged

# A bad spec names its key before anything is made, and another's folder is left alone.
bad_spec() {
  echo "$1" >bad.json
  refuses "$2" sdpn corpus build bad.json -o never
  [ ! -e never ] || fail "work started"
}
bad_spec '{"instances": [{"family": "n1", "size": 3}]}' "key 'instances[0].size'"
bad_spec '{"instances": [{"family": "3sat", "sizes": [9], "dials": {"ratio": -1}}]}' "key 'instances[0].dials.ratio'"
bad_spec '{"formats": ["xml"], "instances": []}' "key 'formats[0]'"
bad_spec '{"instances": [{"file": "missing.pnml"}]}' "key 'instances[0].file'"
bad_spec '{"instances": [{"family": "n1", "sizes": [3], "sizes": [4]}]}' "1:47: error: the key 'sizes' occurs twice"
bad_spec '{"instances": [{"family": "n1", "sizes": [3], "seeds": []}]}' "key 'instances[0].seeds': it lists nothing"
bad_spec '{"margin": 0.33333333333333333333, "instances": []}' "1:12: error: JSON would round this number"
bad_spec '{"version": 2}' "a newer sdpn"
bad_spec '{"instances": [,]}' "bad.json:1:16: error: this is not valid JSON"
mkdir mine && echo precious >mine/notes
refuses "is left as it is" sdpn corpus build "$SMOKE" -o mine
refuses "is left as it is" sdpn corpus build "$ROOT/corpus/paper.json" -o plain
same "$(ls mine)" notes

# A user's files, one that is broken, one that no engine finishes, and a format that one cannot reach.
echo '<pnml>' >broken.pnml
cat >own.json <<'END'
{"name": "<b>mine</b>", "formats": ["smt2"], "hide_answers": true, "benchexec": true, "timeout": 0.5, "instances": [
  {"file": "claims.pnml", "name": "=SUM(A1) <script>", "question": {"control": "n3,n5", "goal": "paid & !complaint"}},
  {"file": "broken.pnml"}, {"file": "memory.pnml"}, {"family": "3sat", "sizes": 600, "dials": {"ratio": 5}}]}
END
exits 1 sdpn corpus build own.json -o own
holds out "5 questions, 1 of unknown answer; 1 instance failed"
holds own/failures.jsonl broken.pnml
holds own/manifest.jsonl '"optimum": null, "exceeds": null, "known_by": "unknown", "witness": null'
same "$(cat own/instances/*/*.smt2 | grep -o ':status [a-z]*' | sort -u)" ":status unknown"
same "$(cat own/instances/*/*.yml | grep -c expected_verdict)" 4
exits 0 sdpn corpus check own

# Solvers that are right, wrong, slow and broken.
group=(--group "=SUM(A1) <script>")
exits 0 sdpn corpus run own "${group[@]}"
holds out "2 right, 0 wrong"
exits 1 sdpn corpus run own "${group[@]}" --name '<i>liar</i>' --command "sh -c 'echo unsat'"
holds out "1 right, 1 wrong"
exits 0 sdpn corpus run own "${group[@]}" --name slow --command "sh -c 'sleep 600'" --timeout 0.1
holds out "2 timed out"
exits 0 sdpn corpus run own "${group[@]}" --command 'false {file}; touch injected'
holds out "2 failed"
[ ! -e injected ] || fail "a shell ran"
refuses "is not found" sdpn corpus run own --command no-such-solver
exits 0 sdpn corpus report own
! grep -E '<script|<i>|<b>|https?:' own/report.html || fail "a name became markup, or the page loads something"
holds own/report.html "&lt;i&gt;liar&lt;/i&gt;"
sed -n 2p own/report.csv >first
holds first "\"'=SUM(A1) <script>\",,yes,\"<i>liar</i>\",wrong"

# What is ignored in a user's file, a manifest or a result is reported.
printf 'p cnf 1 1\n1 0\n%%\n-1 0\n' >trailer.cnf
echo '{"instances": [{"file": "trailer.cnf"}]}' >trailer.json
exits 0 sdpn corpus build trailer.json -o trailer
holds err "trailer.cnf:3:1: '%' ends the formula"
exits 0 sdpn corpus run trailer
sed -i 's/"exceeds"/"exceed"/' trailer/manifest.jsonl
sed -i 's/"detail"/"colour": 1, "detail"/; 1s/"id": "/"id": "lost-/' trailer/results/sdpn.jsonl
exits 0 sdpn corpus report trailer
same "$(grep -c "the key 'exceed' is not known, and is ignored; did you mean 'exceeds'" err)" 1
holds err "the key 'colour' is not known"
holds err "leaves out 1 result on questions that the manifest lacks"
sed -i 1p trailer/manifest.jsonl
refuses "manifest.jsonl:2:1: error: key 'id': an earlier line" sdpn corpus report trailer

# A witness is by name, also where the names could be positions.
printf 'network n {}\nvariable 0 { type discrete [2] { 1, 0 }; }\nprobability (0) { table 0.7, 0.3; }\n' >numerals.bif
echo '{"formats": ["uai"], "instances": [{"file": "numerals.bif", "question": {"map": "0"}}]}' >numerals.json
exits 0 sdpn corpus build numerals.json -o numerals
exits 0 sdpn corpus check numerals
exits 0 sdpn corpus run numerals --command 'sdpn solve {file} --json' --format uai
holds out "2 right, 0 wrong"

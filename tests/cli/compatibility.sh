#!/usr/bin/env bash
# What the first release wrote still opens, verifies and checks. tests/compatibility/README.md derives the values.
source "$(dirname "$0")/../support/shell.sh"
cp -r "$ROOT/tests/compatibility" first && cd first

while IFS=$'\t' read -r file source optimum _; do
  quietly sdpn verify "sources/$source" "written/$file"
  holds out "every number is as constructed"
  if [ "$optimum" = yes ]; then
    shows exceeds true sdpn solve "written/$file"
  elif grep -q '(declare-const value Real)' "written/$file"; then
    # A net's encoding is evaluated and not optimised, so it gets the source's best policy.
    [ "$source" != safc.pnml ] || shows value "$optimum" sdpn value "written/$file" --deactivate t6
    [ "$source" != odd_names.pnml ] || shows value "$optimum" sdpn lift "written/$file" answers/odd_names.pnml.json
  else
    shows value "$optimum" sdpn solve "written/$file"
  fi
done < <(grep -v '^#' written.tsv)

# PIPE's dialect holds no controls.
shows value 5/8 sdpn solve written/safc.xml
shows value 37/64 sdpn solve written/wide-split.bif
quietly sdpn verify sources/wide.bif written/wide-split.bif
shows threshold 5/2 sdpn solve written/formula-threshold.cnf
quietly sdpn verify sources/formula.cnf written/formula-threshold.cnf --threshold 5/2
shows model '{"a": true, "b c": false}' sdpn solve written/gates.cnf
# The gates of bit-vectors depend on z3's version, so only the model is compared.
shows model '{"x": "#b1011"}' sdpn solve written/bits.cnf
shows model '{"x": "#b1011"}' sdpn lift sources/bits.smt2 answers/bits.smt2.json

for answer in answers/safc.pnml.*; do shows value 3/4 sdpn lift sources/safc.pnml "$answer"; done
shows value 13/32 sdpn lift sources/dmap.bif answers/dmap.bif.json
shows value 5 sdpn lift sources/formula.cnf answers/formula.cnf.json
shows value 3/2 sdpn lift sources/odd_names.pnml answers/odd_names.pnml.json

quietly sdpn corpus check corpus --solve
holds out "8 questions, all whole"
quietly sdpn corpus report corpus -o again
diff report.csv again/report.csv
quietly sdpn corpus build spec.json -o corpus
holds out "0 built, 4 already there"
diff "$ROOT/tests/compatibility/corpus/manifest.jsonl" corpus/manifest.jsonl
quietly sdpn corpus run corpus
holds out "8 right, 0 wrong"
# A seed keeps its meaning.
exits 0 sdpn corpus build spec.json -o fresh
for source in corpus/instances/*-s[01]/yes.source.*; do quietly sdpn verify "$source" "fresh/${source#corpus/}"; done

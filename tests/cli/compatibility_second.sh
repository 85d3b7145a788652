#!/usr/bin/env bash
# What the second release wrote still opens, verifies and checks. tests/compatibility/README.md derives the values.
source "$(dirname "$0")/../support/shell.sh"
cp -r "$ROOT/tests/compatibility/second" second && cd second

while IFS=$'\t' read -r file source optimum flags _; do
  question=()
  [ "$flags" = - ] || read -ra question <<<"$flags"
  exits 0 sdpn verify "sources/$source" "written/$file" "${question[@]}"
  if [ "$optimum" = yes ]; then
    shows exceeds true sdpn solve "written/$file"
  else
    shows value "$optimum" sdpn solve "written/$file"
  fi
done < <(grep -v '^#' written.tsv)

# The comments still give the network, with its names and its threshold.
shows assignment '{"a": "1"}' sdpn solve written/dmap.sdimacs
shows threshold 38 sdpn solve written/weights.wmc
shows threshold 50 sdpn solve written/product-map.sdimacs
# A factor stays observed under another question.
for file in product.bif product.xmlbif product.net; do shows value 21 sdpn solve "written/$file" --mpe; done

# The notes open whole: the recorder is reused, and the capacity and the final marking are written again.
for file in fines.pnml fines.apnml fines.xml; do
  shows value 7/10 sdpn value "written/$file"
  shows places 4 sdpn info "written/$file" --goal Pay
  shows places 3 sdpn info "written/$file" --goal closed
  quietly sdpn convert "written/$file" --to pnml
  holds out '<capacity place="reminded" tokens="1"/>'
  holds out '<final><holds place="closed" tokens="1"/></final>'
done
for file in fines.pnml fines.apnml fines.slpn; do
  shows silent 1 sdpn info "written/$file" --activities
  shows value 5/8 sdpn value "written/$file" --goal Pay --control Resend --deactivate Resend
done
quietly sdpn convert written/odd.slpn --to slpn
cmp out written/odd.slpn

fines=(--goal Pay --control Resend)
shows value 7/10 sdpn solve written/fines-safc.pnml
exits 0 sdpn verify sources/fines.pnml written/fines-safc.pnml "${fines[@]}"
exits 0 sdpn verify sources/fines.pnml written/fines.smt2 "${fines[@]}" --threshold 2/3
exits 0 sdpn verify sources/safc.pnml written/safc.smt2

shows value 21 sdpn lift sources/product.uai answers/product.uai.json --mpe
shows value 3/4 sdpn lift sources/safc.pnml answers/safc.pnml.json
shows value 7/10 sdpn lift sources/fines.pnml answers/fines.pnml.json "${fines[@]}"

quietly sdpn corpus check corpus --solve
holds out "16 questions, all whole"
quietly sdpn corpus report corpus -o again
diff report.csv again/report.csv
quietly sdpn corpus build spec.json -o corpus
holds out "0 built, 8 already there"
diff "$ROOT/tests/compatibility/second/corpus/manifest.jsonl" corpus/manifest.jsonl
# A seed keeps its meaning.
exits 0 sdpn corpus build spec.json -o fresh
for source in corpus/instances/*-s[01]/yes.source.*; do quietly sdpn verify "$source" "fresh/${source#corpus/}"; done

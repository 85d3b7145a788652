#!/usr/bin/env bash
# Products of factors, SDIMACS and weighted counting through the tools.
source "$(dirname "$0")/../support/shell.sh"
optimum() { sdpn solve "$@" --json | member value; }

# The products are 2 8 0 and 15 18 21.
echo 'MARKOV 2 2 3 2 1 0 2 0 1 2 2 3 6 1 4 0 5 6 7' >product.uai
same "$(optimum product.uai)" 64
same "$(optimum product.uai --mpe)" 21
same "$(sdpn value product.uai --assign 0=0 --json | member value)" 10
same "$(sdpn info product.uai --json | member evidence)" '{}'
refuses "--mpe" sdpn solve product.uai --mpe --map 0
refuses "--mpe is for" sdpn solve safc.pnml --mpe
refuses "joint objective" sdpn solve product.uai --objective conditional
echo '1 1 1' >product.uai.evid
same "$(optimum product.uai --mpe)" 18
exits 0 sdpn verify product.uai product.uai
for format in pnml bif xmlbif net uai sdimacs smt2; do
  exits 0 sdpn convert product.uai --map 0 --threshold 17 -o "out.$format"
  exits 0 sdpn verify product.uai "out.$format" --map 0 --threshold 17
  [ $format = smt2 ] || same "$(optimum "out.$format")" 18
done
sed s/MARKOV/BAYES/ product.uai >rows.uai
refuses "--as-factors" sdpn solve rows.uai
same "$(optimum rows.uai --as-factors)" 64

for source in safc.pnml memory.pnml dmap.bif formula.cnf; do
  exits 0 sdpn convert $source -o out.sdimacs
  exits 0 sdpn verify $source out.sdimacs
  same "$(sdpn solve out.sdimacs --json | sdpn lift $source --json | member value)" "$(optimum $source)"
done
pnml2bn safc.pnml --to sdimacs | sed '$s/^/-/; $s/^--//' >edited.sdimacs
if sdpn verify safc.pnml edited.sdimacs >out 2>err; then fail "an edited clause passes"; fi
holds err "so they are ignored"
refuses "write it as sdimacs" pnml2bn safc.pnml --to wmc
exits 0 sdpn convert product.uai -o out.wmc
exits 0 sdpn verify product.uai out.wmc
echo 'c s exact arb float 26' | exits 0 sdpn lift product.uai
echo 'c s exact arb float 27' | exits 1 sdpn lift product.uai

cat >spec.json <<'END'
{"formats": ["pnml", "uai", "bif", "sdimacs", "wmc"], "instances": [
  {"file": "product.uai"}, {"file": "rows.uai", "as_factors": true, "question": {"mpe": true}}]}
END
exits 0 sdpn corpus build spec.json -o built
exits 0 sdpn corpus check built --solve
same "$(head -1 built/manifest.jsonl | member optimum) $(tail -1 built/manifest.jsonl | member optimum)" "26 21"

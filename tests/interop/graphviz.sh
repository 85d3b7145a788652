#!/usr/bin/env bash
source "$(dirname "$0")/../support/shell.sh"
need dot xmllint

sdpn draw safc.pnml --solve >safc.dot
same "$(grep -c peripheries=2 safc.dot) $(grep -c ffe14d safc.dot) $(grep -c f4766b safc.dot) $(grep -c cluster safc.dot)" "3 2 1 3"
same "$(grep 'shape=box.*b4b4b4' safc.dot | grep -o 'label="[^"]*"')" 'label="t6"'
cp "$ROOT/tests/support/odd_names.pnml" .
pnml2bn odd_names.pnml -o odd.bif
for arguments in odd_names.pnml "odd_names.pnml --mdp" "odd.bif --solve"; do
  # shellcheck disable=SC2086
  sdpn draw $arguments -o picture.svg
  xmllint --nonet --xpath 'string(/)' picture.svg >text
  holds text '"a" -- [b]'
done
sdpn draw dmap.bif -o picture.png
sdpn draw dmap.bif --to pdf >picture.pdf
same "$(head -c 4 picture.png | tail -c 3) $(head -c 4 picture.pdf)" "PNG %PDF"

exits 0 env PATH="$BUILD/bin" sdpn draw safc.pnml
refuses "install the package graphviz" env PATH="$BUILD/bin" sdpn draw safc.pnml -o picture.svg

bn2pnml dmap.bif --layout -o placed.pnml
same "$(grep -o '<position[^>]*>' placed.pnml | sort -u | wc -l)" "$(grep -cE '<(place|transition) ' placed.pnml)"
exits 0 sdpn verify dmap.bif placed.pnml

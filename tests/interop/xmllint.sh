#!/usr/bin/env bash
source "$(dirname "$0")/../support/shell.sh"
need xmllint

# The ISO grammar is other people's work, and is used where it lies beside the project.
grammar=$ROOT/../shared/real/pnml-grammar/ptnet.pntd
for source in safc.pnml dmap.bif formula.cnf claims.pnml "$ROOT/tests/support/odd_names.pnml"; do
  for format in pnml pipe xmlbif; do sdpn convert "$source" --to $format >$format.xml 2>/dev/null; done
  exits 0 xmllint --nonet --noout pipe.xml
  exits 0 xmllint --nonet --noout --relaxng "$ROOT/formats/schemas/pnml.rng" pnml.xml
  exits 0 xmllint --nonet --noout --relaxng "$ROOT/formats/schemas/xmlbif.rng" xmlbif.xml
  [ ! -f "$grammar" ] || exits 0 xmllint --nonet --noout --relaxng "$grammar" pnml.xml
done

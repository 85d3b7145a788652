#!/usr/bin/env bash
# Weka loads our XMLBIF with the same tables.
source "$(dirname "$0")/../support/shell.sh"
need java javac /usr/share/java/weka.jar

javac -cp /usr/share/java/weka.jar -d . "$ROOT/tests/support/WekaTables.java"
sdpn gen bayes --size 8 --states 3 -o random.xmlbif
pnml2bn "$ROOT/tests/support/odd_names.pnml" -o odd.xmlbif
for ours in random.xmlbif odd.xmlbif; do
  java -Dfile.encoding=UTF-8 -cp .:/usr/share/java/weka.jar WekaTables $ours >theirs.xml 2>/dev/null
  python3 - $ours <<'END'
import sys
from xml.etree import ElementTree


def tables(path):
    return {table.findtext("FOR"): ([given.text for given in table.findall("GIVEN")], [float(entry) for entry in table.findtext("TABLE").split()])
            for table in ElementTree.parse(path).iter("DEFINITION")}


ours, theirs = tables(sys.argv[1]), tables("theirs.xml")
assert len(ours) >= 8 and ours.keys() == theirs.keys()
for name, (parents, entries) in ours.items():
    assert parents == theirs[name][0] and all(abs(a - b) < 1e-12 for a, b in zip(entries, theirs[name][1], strict=True)), name
END
done

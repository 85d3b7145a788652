#!/usr/bin/env bash
# Names and defaults that could be misread, from the command line to the answer.
source "$(dirname "$0")/../support/shell.sh"

# Three rivals, as a miner writes them: without rates, and one with the name of a place.
cat >mined.pnml <<'END'
<pnml><net id="net">
  <place id="n1"><initialMarking><text>1</text></initialMarking></place><place id="n2"/>
  <transition id="a"><name><text>n2</text></name></transition>
  <transition id="b"><name><text>Lift, dock (east)</text></name></transition>
  <transition id="c"><name><text>Close
period</text></name></transition>
  <arc id="x1" source="n1" target="a"/><arc id="y1" source="a" target="n2"/>
  <arc id="x2" source="n1" target="b"/><arc id="y2" source="b" target="n2"/>
  <arc id="x3" source="n1" target="c"/><arc id="y3" source="c" target="n2"/>
</net></pnml>
END

exits 0 sdpn value mined.pnml --goal a
same "$(grep -c 'all rates are taken as 1' err)" 1
shows value 1/2 sdpn value mined.pnml --goal a --rate a=2
# The conversion writes the rates out, so it is the last to warn.
exits 0 sdpn convert mined.pnml -o rated.pnml
holds err "all rates are taken as 1"
shows value 1/3 sdpn value rated.pnml --goal transition:n2

exits 0 sdpn value rated.pnml --goal n2 --json
same "$(member value <out)" 1
holds err "warning: 'n2' is taken as the place"
quietly sdpn info rated.pnml --activities
holds out "'Close\\x0Aperiod'"
shows value 1/2 sdpn value rated.pnml --goal 'Close\x0Aperiod' --control 'Lift, dock (east)' --deactivate 'Lift, dock (east)'
refuses "--reward n1=1 --reward a=-2" sdpn value rated.pnml --reward n1=1,a=-2

# An infinite server is idle with one token, and is judged again under --mark.
sed 's|<transition id="a">|&<rate><value>1</value></rate><infiniteServer><value>true</value></infiniteServer>|' mined.pnml >served.pnml
shows value 1/3 sdpn value served.pnml --goal a
refuses "served.pnml:3:3: error: 'a' is an infinite server" sdpn value served.pnml --goal a --mark n1=2

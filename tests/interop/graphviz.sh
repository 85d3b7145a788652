#!/usr/bin/env bash
source "$(dirname "$0")/../support/shell.sh"
need dot xmllint

sdpn draw safc.pnml --solve >safc.dot
nodes() { grep -E '^  [pts][0-9]+ \[' "$1" | grep -- "$2" | grep -o 'label="[^"]*"' | cut -d'"' -f2 | paste -sd'|'; }
same "$(nodes safc.dot ffe14d) $(nodes safc.dot f9a79f) $(grep -c cluster safc.dot)" "p5|p6 p7 3"
same "$(nodes safc.dot peripheries=2)" 't1\n50%|t5\n25%|t6\nOFF'
for meaning in rewarded penalised controllable "switched off" "probability of firing"; do holds safc.dot ">$meaning"; done
! grep -q silent safc.dot || fail "the legend explains what the picture does not have"

# A penalised activity that is switched off keeps its colour and black text. As it is, it is asked for in 3/10 * 1/4 of
# the runs, and 3/10 * 1/3 times.
question=(claims.pnml --control 'ask for papers' --reward 'ask for papers=-1')
quietly sdpn draw "${question[@]}" --solve
same "$(nodes out f9a79f) $(nodes out fontcolor)" 'ask for papers\nrate 10\nOFF '
quietly sdpn draw "${question[@]}" --deactivate ''
same "$(nodes out f9a79f)" 'ask for papers\nrate 10\n7.5%, 0.1×'
refuses "neither --solve nor --mdp" sdpn draw "${question[@]}" --deactivate '' --solve

# The paper's Markov chain of the best policy has eight states, and its only chance is at the start.
quietly sdpn draw memory.pnml --mdp --solve
holds out "positional optimum 1"
same "$(grep -cE '^  s[0-9]+ \[' out) $(grep -c ' 1/2"' out) $(nodes out OFF | grep -o 'OFF [^|]*' | paste -sd' ')" "8 2 OFF {t1,t2} OFF {t1} OFF {t2}"

# The layout knows the room that each name takes: nothing is placed afterwards, and no two nodes overlap.
bn2pnml dmap.bif | sdpn draw --solve >network.dot
! grep -q xlabel network.dot || fail "a name is outside its node"
dot -Tplain network.dot | python3 -c '
import itertools, sys
boxes = [[float(word) for word in line.split()[2:6]] for line in sys.stdin if line.startswith("node")]
assert len(boxes) > 20
for (x, y, w, h), (u, v, a, b) in itertools.combinations(boxes, 2):
    assert abs(x - u) >= (w + a) / 2 or abs(y - v) >= (h + b) / 2'

cp "$ROOT/tests/support/odd_names.pnml" .
pnml2bn odd_names.pnml -o odd.bif
for arguments in odd_names.pnml "odd_names.pnml --mdp" "odd_names.pnml --mdp --solve" "odd.bif --solve"; do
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

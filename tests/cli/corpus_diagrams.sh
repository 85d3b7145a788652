#!/usr/bin/env bash
# Corpora of influence diagrams, and outside programs that get a diagram as it is.
source "$(dirname "$0")/../support/shell.sh"
build() {
  echo "$2" >"$1.json"
  exits 0 sdpn corpus build "$1.json" -o "$1"
}
first() { head -1 "$1/manifest.jsonl" | member "$2"; }

# With a survey, launching on a good result earns 0.36 * 200 - 0.12 * 100 - 10 = 50. Launching blindly earns 20.
sed 's/name = "launch";/name = "telltale"; note = "telltale";/; s/^node Demand {/& label = "telltale"; hint = "telltale";/' launch.net >told.net
build launch '{"formats": ["xmlbif", "hugin", "xdsl", "pnml", "bif", "uai", "dimacs", "smt2", "sdimacs", "lp"],
  "instances": [{"file": "told.net"}]}'
same "$(first launch problem) $(first launch optimum) $(first launch skipped)" "diagram 50 {}"
first launch witness >best.json
holds best.json '"strategy": {"Survey": [{"given": {}, "choose": "yes"}]'
for format in xmlbif:diagram hugin:diagram xdsl:diagram pnml:net bif:bayes dimacs:cnf; do
  same "$(first launch targets | member "${format%:*}" | member problem)" "${format#*:}"
done
exits 0 sdpn corpus check launch --solve
cp -r launch damaged
sed -i 's/{"given": {}, "choose": "yes"}/{"given": {}, "choose": "no"}/' damaged/manifest.jsonl damaged/instances/*/questions.jsonl
exits 1 sdpn corpus check damaged
holds err "does not attain the optimum"

# Exact solvers pass, by the diagram and by its net. A poor strategy is caught on both questions.
exits 0 sdpn corpus run launch --solver sdpn
holds out "2 right, 0 wrong"
echo '{"strategy": {"Survey": "no", "Launch": "yes"}}' >poor.json
for format in xmlbif hugin xdsl pnml bif; do
  exits 0 sdpn corpus run launch --format $format --name "own-$format" --command 'sdpn solve {file} --json'
  holds out "2 right, 0 wrong"
  exits 1 sdpn corpus run launch --format $format --name poor --command "sh -c 'cat $PWD/poor.json' {file}"
  holds out "0 right, 2 wrong"
  holds err "worth 20"
done
exits 0 sdpn corpus report launch
holds launch/report.csv own-xdsl

# No title, label or foreign property reaches the solver, of a diagram or of a plain network.
sed 's/^network [^{]*{/network telltale { property note = telltale;/; s/^variable .*{/& property label = telltale;/' dmap.bif >told.bif
build told '{"formats": ["xmlbif", "hugin", "xdsl"], "instances": [{"file": "told.net"}, {"file": "told.bif"}]}'
exits 0 sdpn corpus check told
for format in xmlbif:xmlbif hugin:net xdsl:xdsl; do
  holds "told/instances/told.bif/yes.${format#*:}" telltale
  rm -f seen
  exits 0 sdpn corpus run told --format "${format%:*}" --name spy \
    --command "sh -c 'cat \$0 >>$PWD/seen; sdpn solve --json \$0' {file}"
  holds out "4 right, 0 wrong"
  holds seen Demand
  ! grep telltale seen || fail "$format gives something away"
done

# A decision that forgets earns less: it cannot repeat the coin that an earlier one saw.
cat >coin.net <<'END'
net { }
node Coin { states = ("0" "1"); }
decision Look { states = ("go"); }
decision Guess { states = ("0" "1"); }
utility Prize { }
potential (Coin) { data = (0.5 0.5); }
potential (Look | Coin) { }
potential (Guess | Look) { }
potential (Prize | Coin Guess) { data = ((1 0) (0 1)); }
END
build forgets '{"instances": [{"file": "coin.net"}]}'
build recalls '{"instances": [{"file": "coin.net", "no_forgetting": true}]}'
same "$(first forgets optimum) $(first recalls optimum)" "1/2 1"

# A change in any of UAI's three files rebuilds the instance.
printf 'ID\n2\n2 2\n2\n1 0\n2 0 1\n2\n0.5 0.5\n4\n1 0 0 1\n' >guess.uai
printf '2\nC D\n2\nP U\n' >guess.id
printf '2;\n2;\n1;\n0;\n' >guess.pvo
build uai '{"instances": [{"file": "guess.uai"}]}'
same "$(first uai optimum)" 1
printf '2;\n2;\n0;\n1;\n' >guess.pvo
exits 0 sdpn corpus build uai.json -o uai
same "$(first uai optimum)" 1/2

# `solve` hands over the diagram itself, and reads a strategy in the diagram's names or in the file's.
for format in xmlbif hugin xdsl; do
  exits 0 sdpn solve launch.net --json --format $format --command "sh -c 'cp \$0 $PWD/got; cat $PWD/best.json' {file}"
  same "$(member value <out) $(member claim <out)" "50 optimal"
  same "$(sdpn info got --json | member problem)" diagram
done
for state in 1 x1; do
  echo '{"strategy": {"Look": "go", "Guess": "'$state'"}}' >named.json
  exits 0 sdpn solve coin.net --json --format xdsl --command "sh -c 'cat $PWD/named.json' {file}"
  same "$(member strategy <out | member Guess)" '[{"given": {"Look": "go"}, "choose": "1"}]'
done
echo '{"deactivated": []}' >policy.json
refuses "'strategy'" sdpn solve launch.net --format hugin --command "sh -c 'cat $PWD/policy.json' {file}"
echo '{"value": "50", "strategy": {"Survey": "no", "Launch": "yes"}}' >boast.json
exits 1 sdpn solve launch.net --format hugin --command "sh -c 'cat $PWD/boast.json' {file}"
holds err "gives the value 50, and its witness is worth 20"
echo '{"value": "5", "deactivated": []}' >boast.json
exits 1 sdpn solve safc.pnml --command "sh -c 'cat $PWD/boast.json' {file}"
holds err "gives the value 5,"

# A format that is beyond the size limit is skipped, and the instance stays.
build wide '{"max_size": 3000, "formats": ["xdsl", "lp"], "instances": [{"family": "diagram", "sizes": [2], "dials": {"hidden": 5}}]}'
same "$(first wide files | member xdsl)" instances/diagram-2-s0/yes.xdsl
holds wide/manifest.jsonl "the program's coefficients would come to"

need z3 cadical cbc glpsol
for name in z3 cadical cbc glpk; do
  exits 0 sdpn corpus run launch --solver $name
  holds out "2 right, 0 wrong"
done

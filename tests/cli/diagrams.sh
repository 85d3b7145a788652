#!/usr/bin/env bash
# Influence diagrams through every command. In launch.net a survey costs 10. After a good result, launching earns
# 0.36 * 200 - 0.12 * 100 = 60, so the optimum is 50. Launching blindly earns 0.4 * 200 - 0.6 * 100 = 20.
source "$(dirname "$0")/../support/shell.sh"

shows value 50 sdpn solve launch.net
same "$(member problem <out)" diagram
cp out best.json
holds best.json '{"given": {"Survey": "yes", "Result": "bad"}, "choose": "no"}'
shows exceeds false sdpn solve launch.net --threshold 50 --decide
shows value 50 sdpn value launch.net --strategy best.json
shows value 20 sdpn value launch.net --assign Survey=no,Launch=yes
shows value 10 sdpn value launch.net --strategy best.json --assign Launch=yes
shows utilities '[{"name": "Fee", "expected": "-10"}, {"name": "Profit", "expected": "60"}]' sdpn explain launch.net
holds out '"probability": "12/25", "values": {"yes": "115", "no": "-10"}'
shows sees '{"Survey": [], "Launch": ["Survey", "Result"]}' sdpn info launch.net
quietly sdpn draw launch.net --solve
holds out 'Result=good: yes'

refuses "no choice for 'Launch'" sdpn value launch.net --assign Survey=no
refuses "did you mean 'Survey'" sdpn value launch.net --assign Survy=no
refuses '--strategy or --assign' sdpn value launch.net --deactivate t1
refuses '--evidence is for a Bayesian network' sdpn solve launch.net --evidence Demand=high
refuses '--no-forgetting is for an influence diagram' sdpn solve dmap.bif --no-forgetting
refuses '--strategy is for an influence diagram' sdpn value dmap.bif --strategy best.json
refuses 'influence diagram' bnsplit launch.net
refuses 'bn2pnml makes a net of it' pnml2smt launch.net
refuses 'cannot hold an influence diagram' pnml2bn --diagram safc.pnml --to bif

# Each format keeps the question, and every other is reached by way of the net.
for format in xmlbif hugin xdsl; do
  quietly sdpn convert launch.net --threshold 49 --to $format -o copy
  shows exceeds true sdpn solve copy
  shows route diagram sdpn verify launch.net copy --threshold 49
  exits 1 sdpn verify launch.net copy
done
for format in pnml bif smt2 dimacs lp; do
  exits 0 sdpn convert launch.net --threshold 49 --to $format -o target
  shows ok true sdpn verify launch.net target --threshold 49
  case $format in pnml | bif | dimacs)
    sdpn solve target --json >answer
    shows value 50 sdpn lift launch.net answer --threshold 49
    same "$(member problem <out)" diagram ;;
  esac
done
shows value 50 sdpn lift launch.net best.json
echo '{"exceeds": true, "strategy": {"Survey": "no", "Launch": "yes"}}' >boast.json
exits 1 sdpn lift launch.net boast.json --threshold 49

# A policy that leaves every choice on, or every one off, comes back as a strategy that is no worse.
bn2pnml launch.net >launch.pnml
echo '{"deactivated": []}' >mixed.json
shows value 5 sdpn value launch.pnml
quietly sdpn lift launch.net mixed.json --json
[ "$(member value <out)" -ge 5 ] || fail "the lifted strategy is worse than the policy"
sed 's|<rate>2/5<|<rate>1/5<|; s|<rate>0.4<|<rate>0.2<|' launch.pnml >edited.pnml
exits 1 sdpn verify launch.net edited.pnml --json
holds out '"strategy"'

# A net with a loop and costs, as a diagram.
question=(--control 'reject at once,pay late' --goal 'paid & !complaint' --cost 'pay late=1/3')
optimum=$(sdpn solve claims.pnml "${question[@]}" --engine reference --json | member value)
for format in xmlbif hugin xdsl; do
  exits 0 pnml2bn --diagram claims.pnml "${question[@]}" --to $format -o asked
  shows value "$optimum" sdpn solve asked
  cp out answer
  exits 0 sdpn lift claims.pnml answer --target asked "${question[@]}" --json
  same "$(member value <out)" "$optimum"
  exits 0 sdpn verify claims.pnml asked "${question[@]}"
done
refuses "does not ask the source's question" sdpn lift claims.pnml answer --target asked --control 'reject at once,pay late' --goal paid
sdpn convert formula.cnf --diagram --to xdsl | sdpn solve --json >answer
shows value 5 sdpn lift formula.cnf answer

# A UAI diagram is three files. The second decision wins by naming the coin, which only the first one has seen.
echo 'LIMID 3  2 2 2  2  1 0  2 0 2  2 0.5 0.5  4 1 0 0 1' >coin.uai
echo '3 C D D 2 P U' >coin.id
printf '3;\n3;\n2;\n1;\n0;\n' >coin.pvo
shows value 1 sdpn solve coin.uai
cat coin.uai coin.id coin.pvo >joined
shows value 1 sdpn solve joined
rm coin.pvo
refuses "'coin.pvo' is missing" sdpn solve coin.uai

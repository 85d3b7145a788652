#!/usr/bin/env bash
# lift finds out which file the solver got, or is told, or refuses; and it holds each number to what it promises.
source "$(dirname "$0")/../support/shell.sh"

# lifts KEY VALUE ARGUMENTS...
lifts() {
  exits 0 sdpn lift "${@:3}" --json
  same "${*:3}: $(member "$1" <out)" "${*:3}: $2"
}
# strategy BIT...: the BLIF that gives e1, e2, ... these values.
strategy() {
  echo ".model skolem"
  echo ".outputs $(seq -f 'e%g' -s ' ' $#)"
  for ((number = 1; number <= $#; ++number)); do printf '.names e%d\n%d\n' $number "${!number}"; done
}

# Both controls lie on one loop, so pnml2safc makes two of each. Without both, the claim is paid for sure. Without
# 'drop' alone v = 1/3 + v/3, and with both v = (1/3 + v/3) / 2: that is 1/2 and 1/5.
python3 - >loop.pnml <<'END'
moves = {"submit": "draft review", "drop": "draft lost", "redo": "review draft", "pay": "review paid", "refuse": "review lost"}
print('<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">')
print('<place id="draft"><initialMarking><text>1</text></initialMarking></place><place id="review"/><place id="paid"/><place id="lost"/>')
for name, ends in moves.items():
    source, target = ends.split()
    own = '<toolspecific tool="sdpn" version="1"><controllable/></toolspecific>' if target == "lost" else ""
    print(f'<transition id="{name}">{own}</transition>')
    print(f'<arc id="i{name}" source="{source}" target="{name}"/><arc id="o{name}" source="{name}" target="{target}"/>')
print('</page><toolspecific tool="sdpn" version="1"><reward places="paid" value="1"/></toolspecific></net></pnml>')
END
pnml2safc loop.pnml -o unrolled.pnml
pnml2bn loop.pnml -o direct.sdimacs 2>/dev/null
pnml2bn unrolled.pnml -o piped.sdimacs
strategy 0 1 0 1 >piped.blif
strategy 0 1 >direct.blif
lifts value 1 loop.pnml piped.blif
lifts value 1/2 loop.pnml direct.blif
lifts value 1 loop.pnml piped.blif --target piped.sdimacs
lifts value 1/2 loop.pnml direct.blif --target direct.sdimacs
refuses "other variables than the target" sdpn lift loop.pnml piped.blif --target direct.sdimacs
refuses "has no variable 3" sdpn lift loop.pnml direct.blif --target piped.sdimacs
strategy 0 1 0 1 0 >neither.blif
refuses "means 0.5 on the conversion of the source, and 1 on the conversion of pnml2safc's output" sdpn lift loop.pnml neither.blif
holds err "--target"
strategy 1 1 0 0 >longer.blif
lifts value 3/4 safc.pnml longer.blif
holds err "the strategy has other variables"

# An empty policy fits both nets, and only its value tells them apart.
sdpn value loop.pnml --json >empty.json
lifts value 1/5 loop.pnml empty.json
echo '{"deactivated": [], "value": "9"}' >empty.json
refuses "--target" sdpn lift loop.pnml empty.json
lifts value 1/5 loop.pnml empty.json --target loop.pnml

# Each kind of target, by each route.
for start in loop.pnml unrolled.pnml; do
  for format in pnml bif uai sdimacs cnf; do
    sdpn convert $start --threshold 0.9 -o target.$format 2>/dev/null
    sdpn solve target.$format --json >answer.json 2>/dev/null
    lifts value 1 loop.pnml answer.json --threshold 0.9 --target target.$format
  done
done
refuses "this is no conversion of the source" sdpn lift loop.pnml answer.json --threshold 0.1 --target target.cnf
echo unsat | refuses "this is no conversion of the source" sdpn lift loop.pnml --threshold 0.1 --target target.cnf
refuses "another kind of problem" sdpn lift loop.pnml answer.json --threshold 0.9 --target target.bif
refuses "this is no conversion of the source" sdpn lift safc.pnml piped.blif --target piped.sdimacs
refuses "standard input" sdpn lift loop.pnml --target -

# The target shows a detour, and the order of its own choices.
sdpn convert dmap.bif --via pnml -o detour.uai 2>/dev/null
sdpn solve detour.uai --json >answer.json
lifts value 13/32 dmap.bif answer.json --target detour.uai
exits 0 sdpn verify dmap.bif detour.uai
printf 'network n {}\nvariable a { type discrete [2] { x, y }; }\nprobability (a) { table 0.7, 0.3; }\n' >coin.bif
sdpn convert coin.bif --map a --to bif | sed 's/x, y/y, x/; s/0.7, 0.3/0.3, 0.7/' >swapped.bif
printf 'MMAP\n1 1\n' >second.out
lifts value 3/10 coin.bif second.out --map a --target coin.bif
lifts value 7/10 coin.bif second.out --map a --target swapped.bif

# A renamed place changes no value, and a changed rate beside it does.
for net in loop.pnml safc.pnml; do
  pnml2safc $net | sed 's/"begin"/"start"/g; s/"p1"/"start"/g' >renamed.pnml
  holds renamed.pnml '"start"'
  exits 0 sdpn verify $net renamed.pnml
  sed '0,/<controllable\/>/s||<rate>7</rate>&|; s|<rate>3/8|<rate>1/8|' renamed.pnml | exits 1 sdpn verify $net -
done

# One clause over 70 variables leaves 2^70 - 1 models.
echo "p cnf 70 1 $(seq -s ' ' 70) 0" | sed 's/ 1 1 / 1\n1 /' >plain.cnf
(echo 'c t mc' && cat plain.cnf) >counted.cnf
for form in 's mc %s\n' 'c d4\ns %s\n' 'c s exact arb int %s\n' 'time: 1s\n# solutions \n%s\n# END\n'; do
  # shellcheck disable=SC2059
  printf "$form" 1180591620717411303423 >right.out && printf "$form" 1180591620717411303424 >wrong.out
  lifts models 1180591620717411303423 plain.cnf right.out
  lifts value 1180591620717411303423 counted.cnf right.out
  for source in plain.cnf counted.cnf; do exits 1 sdpn lift $source wrong.out; done
done
printf 'p cnf 3 1\n1 2 3 0\n' >seven.cnf
echo 's mc 7' >seven.out
lifts reported 7 seven.cnf seven.out
lifts models 7 seven.cnf seven.out --target seven.cnf
refuses "this solver only sums" sdpn lift safc.pnml seven.out
pnml2cnf safc.pnml -o safc.cnf
refuses "is no value of the source" sdpn lift safc.pnml seven.out --target safc.cnf
echo 'c s exact arb int 8 in round 7' | refuses "nothing behind it" sdpn lift seven.cnf
printf 's mc 7\ns mc 8\n' | refuses "a second, different count" sdpn lift seven.cnf
# A counter may or may not apply a multiplier.
(cat seven.cnf && echo 'c MUST MULTIPLY BY 2**2') >multiplied.cnf
for count in 7 28; do echo "s mc $count" | lifts reported 28 multiplied.cnf; done
echo 's mc 14' | exits 1 sdpn lift multiplied.cnf

# 7 lies between N / 1.8 and 1.8 N for N from 4 to 12.
estimate() { printf 'c s approx arb int %s\nc s pac guarantees epsilon: 0.8 delta: 0.2\n' "$1"; }
for count in 4 12; do
  estimate $count | exits 0 sdpn lift seven.cnf
  holds out "keeps its guarantee"
done
for count in 3 13; do
  estimate $count | exits 1 sdpn lift seven.cnf
  holds out "misses its guarantee"
done
for output in 'c s approx arb int 99' $'c [appmc] Number of solutions is: 99*2**0*1\ns mc 99'; do
  echo "$output" | exits 0 sdpn lift seven.cnf
  holds out "is not checked"
done

# 1 - 0.7 * 0.5 = 0.65.
printf 'c t wmc\np cnf 2 1\nw 1 0.3\nw 2 0.5\n1 2 0\n' >coins.wmc
for line in 's wmc 0.65' 's 0.65000000000000002220' 'c s exact arb frac 13/20' 'c s exact double prec-sci 6.5e-01' \
  'c s exact single float 0.650001' 'c s exact arb log10 -0.1870866433571444' 'c s log10-estimate -0.18709'; do
  echo "$line" | lifts value 13/20 coins.wmc
done
for line in 's wmc 0.7' 's 0.650001' 'c s exact arb frac 6500000000001/10000000000000' 'c s exact arb log10 -0.1870870'; do
  echo "$line" | exits 1 sdpn lift coins.wmc
done
# Our file has 1/3 to 20 digits, and a counter's exact fraction is about that.
sed 's/0.7, 0.3/0.33333333333333333, 0.66666666666666666/' coin.bif >third.bif
echo 'c s exact arb frac 33333333333333333333/100000000000000000000' | lifts value 1/3 third.bif --evidence a=x
echo 'c s exact arb frac 333333333333333/1000000000000000' | exits 1 sdpn lift third.bif --evidence a=x
echo 's mc 1' | exits 1 sdpn lift third.bif --evidence a=x
holds err "counted without weights"

# A corpus holds an exact count to the same.
echo '{"formats": ["wmc"], "instances": [{"file": "coins.wmc"}]}' >spec.json
exits 0 sdpn corpus build spec.json -o built
exits 0 sdpn corpus run built --name right --format wmc --command "sh -c 'echo c s exact arb frac 13/20'"
holds out "2 right"
exits 1 sdpn corpus run built --name near --format wmc --command "sh -c 'echo c s exact arb frac 650001/1000000'"
holds out "2 wrong"

# Only 011 satisfies all three clauses, wherever it stands.
printf 'p cnf 3 3\n1 2 0\n-1 0\n-2 3 0\n' >three.cnf
for output in 's OPTIMUM FOUND\no 0\nv -1 2 3\nv 1 2 3\nv 1 2 -3\n' 's OPTIMUM FOUND\nv 000\nv 011\nv 110\n' \
  'o 0\nv 011\no 1\nv 000\n' 's SATISFIABLE\nv -1 2 3 0\nv 1 2 3 0\n' '0 1 1\n1 1 1\n'; do
  printf %b "$output" | lifts value 3 three.cnf
done
printf 'MMAP\n1 0\n-BEGIN-\n1 1\n' | lifts value 7/10 coin.bif --map a

# Our own JSON has 6e400 and 6e-400.
for exponent in 200 -200; do
  echo "MARKOV 2 2 2 2 1 0 1 1 2 1e$exponent 2e$exponent 2 3e$exponent 1e$exponent" >extreme.uai
  for flags in --json "--json --approx"; do
    # shellcheck disable=SC2086
    sdpn solve extreme.uai --mpe $flags | lifts assignment '{"0": "1", "1": "0"}' extreme.uai --mpe
  done
done

need z3
pnml2smt unrolled.pnml --threshold 0.9 -o target.smt2
z3 target.smt2 >answer.out
lifts value 1 loop.pnml answer.out --threshold 0.9 --target target.smt2
refuses "the threshold is 9/10" sdpn lift loop.pnml answer.out --threshold 0.8 --target target.smt2

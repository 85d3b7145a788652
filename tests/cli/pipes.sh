#!/usr/bin/env bash
# The real executables in pipes, and every format to every other.
source "$(dirname "$0")/../support/shell.sh"

same "$(cnf2pnml formula.cnf | sdpn solve --json | member value)" 5
same "$(cnf2pnml <formula.cnf | pnml2bn --to xmlbif | bn2pnml | sdpn solve --json | member exceeds)" true
same "$(gzip <dmap.bif | bn2pnml - | sdpn solve --json | member value)" 13/32
same "$(pnml2bn safc.pnml --split none | bnsplit 2>err | sdpn solve --json | member value)" 5/8
holds err "before: variables 14"
same "$(sdpn value safc.pnml --deactivate t1 --deactivate t6 --json | member value)" 1/2
same "$(sdpn value dmap.bif --assign a=0 --json | member value)" 13/36
same "$(sdpn value formula.cnf --assign 1=true,2,-3 --json | member value)" 3
same "$(sdpn value factors.smt2 --assign x=11,y=#x0D --json | member exceeds)" true
same "$(sdpn solve factors.smt2 --json | member assignment)" '{"x": "#b00001011", "y": "#b00001101"}'
same "$(sdpn solve dmap.bif --objective joint --threshold -1/2 --json | member value)" 13/48
same "$(sdpn solve dmap.bif --approx --json | member value)" null
same "$(sdpn solve memory.pnml --policy positional --json | member value)" 1
same "$(sdpn info safc.pnml --validate --json | member class)" SAFC
exits 1 sdpn info claims.pnml --validate
holds err "claims.pnml:3:"
exits 0 sdpn info safc.pnml --schema "$ROOT/formats/schemas/pnml.rng"

pnml2bn safc.pnml | sed 's/0\.5, 0\.5, 0;/0.4, 0.6, 0;/' >changed.bif
exits 1 sdpn verify safc.pnml changed.bif --json
member counterexample <out | member deactivated >/dev/null

# The net's optimum is 3/4, so one question has the answer yes and the other no. UAI holds no threshold.
declare -A extension=([pnml]=pnml [bif]=bif [xmlbif]=xmlbif [uai]=uai [hugin]=net [dimacs]=cnf [smt2]=smt2)
for question in "2/3 true 11/144" "3/4 false 5/64"; do
  read -r threshold answer joint_threshold <<<"$question"
  for from in "${!extension[@]}"; do
    source_file=from.${extension[$from]}
    flags=()
    [ "$from" != uai ] || flags=(--threshold "$joint_threshold")
    if [ "$from" = smt2 ]; then
      pnml2cnf safc.pnml --threshold "$threshold" | sdpn convert -o "$source_file"
    else
      sdpn convert safc.pnml --threshold "$threshold" -o "$source_file" 2>/dev/null
    fi
    for to in "${!extension[@]}"; do
      target=to.${extension[$to]}
      sdpn convert "$source_file" "${flags[@]}" -o "$target" 2>/dev/null
      exits 0 sdpn verify "$source_file" "$target" "${flags[@]}" --samples 2
      # A net's encoding is for an SMT solver, and the interoperability tests give it to one.
      if grep -q QF_LRA "$target"; then continue; fi
      sdpn solve "$target" --json >answer.json 2>/dev/null
      exits 0 sdpn lift "$source_file" answer.json "${flags[@]}" --json
      same "$from $to $(member exceeds <out)" "$from $to $answer"
    done
  done
done

exits 0 sdpn convert formula.cnf --to hugin -v
holds err "cnf -> net: places 6"
holds err "net -> bayes: variables"
sdpn convert dmap.bif --via pnml -o detour.bif
same "$(sdpn verify dmap.bif detour.bif --json | member route)" "bayes -> net -> bayes"
same "$(sdpn solve detour.bif --json | sdpn lift dmap.bif --via pnml --json | member assignment)" '{"a": "1"}'

# UAI's question lies beside its model, and evidence has two layouts.
sdpn convert dmap.bif --objective joint -o x.uai 2>err
holds err "UAI has no threshold"
same "$(cat x.uai.evid x.uai.query)" $'2 2 0 3 1\n1 0'
printf '1\n2 2 0 3 1\n' >old.evid
for flags in "" "--evid old.evid --query x.uai.query"; do
  # shellcheck disable=SC2086
  same "$(sdpn solve x.uai $flags --json | member value)" 13/48
done

exits 0 bash demo.sh

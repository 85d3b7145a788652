#!/usr/bin/env bash
# A build that Snakemake spreads over shards equals a plain one.
source "$(dirname "$0")/../support/shell.sh"
need snakemake

! grep -E "\bf[\"']" "$ROOT/corpus/Snakefile" || fail "Snakemake 7 breaks f-strings under Python 3.12"
sdpn corpus build "$ROOT/corpus/smoke.json" -o plain >/dev/null
spread=(snakemake -s "$ROOT/corpus/Snakefile" --cores 2 --config spec="$ROOT/corpus/smoke.json" dir="spread out" shards=3)
exits 0 "${spread[@]}"
diff -r plain "spread out"
exits 0 "${spread[@]}" solvers=sdpn
same "$(grep -c ',right,' "spread out/report.csv")" "$(wc -l <plain/manifest.jsonl)"

# A job asks for its limit and 1 GiB more, in MB: (2000 + 1024) * 1.048576 and (500 + 1024) * 1.048576.
echo '{"memory": 2000, "instances": [{"family": "n1", "sizes": [2]}]}' >small.json
exits 0 snakemake -s "$ROOT/corpus/Snakefile" --cores 1 --dry-run --printshellcmds \
  --config spec=small.json dir=small shards=1 solvers=sdpn memory=500
cat out err >planned
for text in mem_mb=3171 mem_mb=1599 "--memory 500"; do holds planned "$text"; done

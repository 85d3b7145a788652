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

# shellcheck shell=bash
# Replays the manual: each command in a `console` block must print what the page shows. Source it after shell.sh.
# The line before a block can say two things:
#   <!-- file: NAME -->     the block is a file that the reader is told to save
#   <!-- needs: PEER -->    its commands need an outside program or library, so a test in tests/interop replays them
shopt -s globstar
PAGES=("$ROOT/README.md" "$ROOT"/docs/**/*.md)

# replay PAGE [PEER]: in a fresh folder with the examples, and without the blocks that need another peer.
replay() (
  cd "$(mktemp -d -p "$WORK")"
  mkdir corpus && cp -r "$ROOT/corpus/examples" "$ROOT"/corpus/*.json corpus && cp corpus/examples/* .
  ln -s "$BUILD" build
  awk -v peer="${2:-}" '
    /^<!-- file: / { file = $3; next }
    /^<!-- needs: / { left_out = $3 != peer; next }
    !left_out { print }
    /^```/ { if (inside) { file = ""; left_out = 0 } inside = !inside; next }
    inside && file != "" { print >file }
  ' "$1" >"${1##*/}"
  ! grep -q '^```console' "${1##*/}" || python3 "$ROOT/tests/support/transcripts.py" "${1##*/}"
)

# replay_with PEER: every page that has a block for it.
replay_with() {
  local pages
  mapfile -t pages < <(grep -lxF "<!-- needs: $1 -->" "${PAGES[@]}")
  [ "${#pages[@]}" -gt 0 ] || fail "no page needs $1"
  for page in "${pages[@]}"; do replay "$page" "$1"; done
}

# Debian does not package these Python libraries, so a missing one skips the test even in CI.
need_library() {
  python3 -c 'import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))' "$1" && return
  echo "SKIPPED: python3 cannot import $1"
  exit 77
}

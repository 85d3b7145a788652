#!/usr/bin/env bash
# The commands in the README and the manual print what they are shown to print, and the links lead somewhere.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/manual.sh"

for page in "${PAGES[@]}"; do replay "$page"; done

# What was left out here is replayed by another test.
mapfile -t replaying < <(grep -l replay_with "$ROOT"/tests/interop/*.sh)
while read -r peer; do
  grep -qw -- "$peer" "${replaying[@]}" || fail "no test in tests/interop replays the blocks that need $peer"
done < <(sed -n 's/^<!-- needs: \(.*\) -->$/\1/p' "${PAGES[@]}" | sort -u)

python3 "$ROOT/tests/support/links.py" "${PAGES[@]}"
printf '# A `b`: c\n[good](#a-b-c) [bad](#a-b) [bad](gone.md)\n' >page.md
exits 1 python3 "$ROOT/tests/support/links.py" page.md
same "$(cat err)" $'page.md: #a-b: no such heading\npage.md: gone.md: no such file'

# So do the pages that code and scripts name.
while read -r page; do
  [ -f "$ROOT/$page" ] || fail "the code names $page, which does not exist"
done < <(grep -rIohE 'docs/[a-z/-]+\.md' "$ROOT"/{build.sh,cmake,converters,corpus,formats,libsdpn,tests} | sort -u)

# The library page shows the program that a test builds.
python3 - "$ROOT/docs" <<'END'
import pathlib, sys
docs = pathlib.Path(sys.argv[1])
for name in ("example.cpp", "CMakeLists.txt"):
    assert (docs / "library" / name).read_text() in (docs / "library.md").read_text(), name
END

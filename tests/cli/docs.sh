#!/usr/bin/env bash
# The commands in the README and the manual print what they are shown to print.
source "$(dirname "$0")/../support/shell.sh"
source "$ROOT/tests/support/manual.sh"

for page in "${PAGES[@]}"; do replay "$page"; done

# The library page shows the program that a test builds.
python3 - "$ROOT/docs" <<'END'
import pathlib, sys
docs = pathlib.Path(sys.argv[1])
for name in ("example.cpp", "CMakeLists.txt"):
    assert (docs / "library" / name).read_text() in (docs / "library.md").read_text(), name
END

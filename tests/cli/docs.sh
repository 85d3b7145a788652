#!/usr/bin/env bash
# The commands in the README and these pages print what they are shown to print.
source "$(dirname "$0")/../support/shell.sh"

mkdir corpus && cp -r "$ROOT/corpus/examples" "$ROOT"/corpus/*.json corpus && ln -s "$BUILD" build
python3 "$ROOT/tests/support/transcripts.py" "$ROOT/README.md" "$ROOT"/docs/{tutorial,explaining,costs}.md

# The library page shows the program that a test builds.
python3 - "$ROOT/docs" <<'END'
import pathlib, sys
docs = pathlib.Path(sys.argv[1])
for name in ("example.cpp", "CMakeLists.txt"):
    assert (docs / "library" / name).read_text() in (docs / "library.md").read_text(), name
END

"""Runs the `$ ` lines of the console blocks in Markdown files, and compares what they print with what is shown."""
import re
import subprocess
import sys


def commands(page):
    for block in re.findall(r"^```console\n(.*?)^```", page, re.M | re.S):
        for entry in re.split(r"^\$ ", block, flags=re.M)[1:]:
            yield re.match(r"((?:.*\\\n)*.*)\n((?s:.*))", entry).groups()


failed = False
for path in sys.argv[1:]:
    with open(path, encoding="utf-8") as file:
        entries = list(commands(file.read()))
    assert entries, f"{path} has no commands"
    for command, shown in entries:
        printed = subprocess.run(["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False).stdout
        if printed != shown:
            print(f"{path}: $ {command}\n--- shown\n{shown}--- printed\n{printed}")
            failed = True
sys.exit(failed)

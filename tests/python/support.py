"""What the tests of the installed package share."""

import contextlib
import importlib
import importlib.util
import os
import shutil
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path
from typing import Any

import sdpn

ROOT = Path(__file__).resolve().parents[2]


class Case(unittest.TestCase):
    """Runs in a scratch folder that holds the examples. An unexpected warning of ours is an error."""

    def setUp(self) -> None:
        folder = self.enterContext(tempfile.TemporaryDirectory())
        shutil.copytree(ROOT / "corpus/examples", folder, dirs_exist_ok=True)
        self.enterContext(contextlib.chdir(folder))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore")
        warnings.simplefilter("error", sdpn.InputWarning)

    def missing(self, name: str) -> None:
        """CI has everything but pm4py, which neither Debian nor conda-forge offers to it."""
        if os.environ.get("CI") and name != "pm4py":
            self.fail(f"{name} is missing")
        self.skipTest(f"{name} is not installed")

    def library(self, module: str) -> Any:
        name = module.partition(".")[0]
        if importlib.util.find_spec(name) is None:
            self.missing(name)
        return importlib.import_module(module)

    def output_of(self, *command: str) -> str:
        if not shutil.which(command[0]):
            self.missing(command[0])
        return subprocess.run(command, capture_output=True, text=True).stdout


def claims() -> sdpn.Model:
    return sdpn.read("claims.pnml").ask(control=["reject at once", "pay late"], goal="paid & !complaint")

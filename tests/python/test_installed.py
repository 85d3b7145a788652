"""What must hold however the package was installed."""

import importlib.metadata
import sys
from fractions import Fraction
from pathlib import Path

import sdpn
from support import Case


class Installed(Case):
    def test_the_first_example(self) -> None:
        net = sdpn.read("claims.pnml").ask(control=["reject at once", "pay late"], goal="paid & !complaint")
        self.assertIsInstance(net.solve().value, Fraction)
        self.assertEqual(net.solve().value, Fraction(14, 15))
        reduction = net.reduce("bayes")
        network = reduction.target
        self.assertEqual((network.evidence, network.map_variables), ({"reward": "1"}, ["n3", "n5"]))
        network.write("claims.bif")
        self.assertTrue(net.verify("claims.bif"))
        lifted = reduction.lift({"n3": "0", "n5": "0"})
        self.assertEqual((lifted.value, lifted.deactivated), (Fraction(14, 15), ["n3", "n5"]))

    def test_it_brings_its_libraries_and_types(self) -> None:
        package = Path(sdpn.__file__).resolve().parent
        mapped = Path("/proc/self/maps").read_text().splitlines()
        self.assertEqual(
            {Path(line.split(maxsplit=5)[5]).parent for line in mapped if "libsdpn_" in line}, {package}
        )
        self.assertLessEqual({"py.typed", "_core.pyi"}, {file.name for file in package.iterdir()})

    def test_a_compiled_library_can_be_imported_after_it(self) -> None:
        self.library("pyagrum")
        program = "import sdpn, pyagrum; print(pyagrum.fastBN('a->b').size())"
        self.assertEqual(self.output_of(sys.executable, "-c", program), "2\n")

    def test_the_package_has_the_version_of_the_library(self) -> None:
        self.assertEqual(importlib.metadata.version("sdpn"), sdpn.__version__)

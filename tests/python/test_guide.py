"""Each example in docs/python.md prints what the page shows."""

import doctest
import re

from support import ROOT, Case


class Guide(Case):
    def replay(self, *, with_pm4py: bool) -> None:
        blocks = re.findall(r"(?ms)^```pycon\n(.*?)^```", (ROOT / "docs/python.md").read_text())
        text = "\n".join(block for block in blocks if ("pm4py" in block) == with_pm4py)
        examples = doctest.DocTestParser().get_doctest(text, {}, "docs/python.md", None, 0)
        report: list[str] = []
        failed, attempted = doctest.DocTestRunner(verbose=False).run(examples, out=report.append)
        self.assertGreater(attempted, 0)
        self.assertEqual(failed, 0, "".join(report))

    def test_the_guide(self) -> None:
        self.library("pyagrum")
        self.library("pgmpy")
        self.output_of("z3", "--version")
        self.replay(with_pm4py=False)

    def test_the_part_on_pm4py(self) -> None:
        self.library("pm4py")
        self.replay(with_pm4py=True)

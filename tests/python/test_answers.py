"""Reading, asking and answering."""

import gzip
import json
import pickle
import shlex
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import sdpn
from support import Case, claims

COIN = """stochastic labelled Petri net
3
1
0
0
2
label heads, or so
1
1
0
1
1
label tails
1
1
0
1
2
"""


def exact_strings(value: Any) -> list[str]:
    """The fractions that were left as text."""
    if isinstance(value, sdpn.Record | dict):
        return exact_strings(list(dict(value).values()))
    if isinstance(value, list):
        return [text for item in value for text in exact_strings(item)]
    return [value] if isinstance(value, str) and value.lstrip("-").replace("/", "").isdigit() else []


class Answers(Case):
    def test_results_are_the_tools_json(self) -> None:
        asked = "claims.pnml --control 'reject at once,pay late' --goal 'paid & !complaint'"
        car = sdpn.read("car.bif").ask(evidence={"engine": "dead"}, map=["battery", "tank"])
        launch, formula = sdpn.read("launch.net"), sdpn.read("formula.cnf")
        results = {
            f"info --activities {asked}": claims().info(activities=True),
            f"value {asked} --deactivate n3": claims().value(deactivate=["reject at once"]),
            f"solve {asked} --threshold 0.9": claims().ask(threshold=0.9).solve(),
            f"solve {asked} --approx": claims().solve(approx=True),
            f"explain {asked}": claims().explain(),
            "solve memory.pnml --policy positional": sdpn.read("memory.pnml").solve(policy="positional"),
            "explain car.bif --evidence engine=dead --map battery,tank": car.explain(),
            "info launch.net": launch.info(),
            "solve launch.net": launch.solve(),
            "explain launch.net": launch.explain(),
            "value launch.net --assign Survey=no,Launch=yes": launch.value(
                assign={"Survey": "no", "Launch": "yes"}
            ),
            "explain formula.cnf --assign 1,2,-3": formula.explain(assign={1: True, 2: True, 3: False}),
            "value formula.cnf --assign 1,2,-3": formula.value(assign=[1, 2, -3]),
            "verify launch.net launch.net": launch.verify("launch.net"),
        }
        for command, result in results.items():
            with self.subTest(command):
                printed = self.output_of("sdpn", *shlex.split(command), "--json")
                self.assertEqual(result.to_json() + "\n", printed)
                self.assertEqual(list(result), list(json.loads(printed)))
                self.assertEqual(exact_strings(result), [])
                self.assertEqual(pickle.loads(pickle.dumps(result)), result)

    def test_the_papers_examples(self) -> None:
        solution = sdpn.read(Path("safc.pnml")).solve()
        self.assertEqual(
            (solution.value, solution.exceeds, solution["deactivated"]), (Fraction(3, 4), True, ["t6"])
        )
        self.assertEqual(sdpn.read("dmap.bif").solve().assignment, {"a": "1"})
        self.assertEqual(sdpn.read("safc.pnml").info().class_, "SAFC")
        self.assertFalse(hasattr(solution, "assignment"))

    def test_a_strategy(self) -> None:
        launch = sdpn.read("launch.net")
        # The survey costs 10. A good result brings 200 with 0.4 * 0.9, and -100 with 0.6 * 0.2.
        self.assertEqual(launch.value(strategy=launch.solve().strategy).value, 72 - 12 - 10)
        self.assertEqual(launch.value(strategy={"Survey": "no", "Launch": "yes"}).value, 80 - 60)

    def test_asking_leaves_the_model_as_it_is(self) -> None:
        net = sdpn.read("safc.pnml")
        self.assertEqual(net.ask(control=[]).info().controllable, 0)
        self.assertEqual(net.ask(reward={}).info().rewards, 0)
        self.assertEqual(net.ask(goal=[]).info().rewards, 0)
        self.assertEqual(net.ask(reward={("p5", "p7"): 2, "p6": "1/3"}).info().rewards, 2)
        self.assertEqual(net.solve().value, Fraction(3, 4))

    def test_names_with_commas_and_every_kind_of_number(self) -> None:
        coin = sdpn.parse(COIN).ask(reward={"heads, or so": 1})
        for rate in (0.1, "1/10", Fraction(1, 10), Decimal("0.1")):
            self.assertEqual(coin.ask(rate={"heads, or so": rate}).value().value, Fraction(1, 11))
        self.assertEqual(
            coin.ask(cost={"tails": 3}, final={"p1": 1}, control=["tails"], must_finish=True).solve().value, 1
        )

    def test_numbers_beyond_a_float_and_beyond_pythons_digits(self) -> None:
        huge = 7**9000
        coin = sdpn.parse(COIN)
        tiny = coin.ask(rate={"tails": huge}, reward={"p1": 1}, threshold=Fraction(1, huge)).solve()
        self.assertTrue(tiny.value == Fraction(1, huge + 1) and tiny.threshold == Fraction(1, huge))
        self.assertIs(tiny.exceeds, False)
        assert isinstance(tiny.approx, Decimal)
        self.assertAlmostEqual(float(tiny.approx * huge), 1)
        self.assertIn("<Fraction near 1.", repr(tiny))
        self.assertEqual(coin.ask(reward={"p1": 2 * 10**400}).solve().approx, Decimal("1e400"))
        self.assertIsInstance(coin.ask(reward={"p1": 2}).solve().approx, float)

    def test_names_that_are_keys_stay_names(self) -> None:
        text = (
            Path("car.bif")
            .read_text()
            .replace("battery", "value")
            .replace("good", "1")
            .replace("tank", "approx")
        )
        solution = sdpn.parse(text).ask(map=["value", "approx"]).solve()
        self.assertEqual(solution.assignment, {"value": "1", "approx": "filled"})

    def test_text_bytes_and_files(self) -> None:
        network = sdpn.read("dmap.bif")
        network.write("copy.net.gz")
        self.assertEqual(sdpn.read("copy.net.gz").info().format, "hugin")
        for text in (network.to_text(), network.to_text("xmlbif"), gzip.compress(network.to_text().encode())):
            self.assertEqual(sdpn.parse(text).solve().value, Fraction(13, 32))
        network.write("-", "bif")
        self.assertEqual(Path("-").read_text(), network.to_text())

    def test_generating(self) -> None:
        for family, kind in (
            ("n1", sdpn.Net),
            ("3sat", sdpn.Formula),
            ("bayes", sdpn.Network),
            ("diagram", sdpn.Diagram),
        ):
            model = sdpn.generate(family, 6, seed=3)
            self.assertIsInstance(model, kind)
            self.assertEqual(
                model.to_text(), self.output_of("sdpn", "gen", family, "--size", "6", "--seed", "3")
            )
        self.assertEqual(sdpn.generate("3sat", 10, ratio=2).info().clauses, 20)

    def test_pictures(self) -> None:
        self.output_of("dot", "-V")
        for file, name in (("claims.pnml", "pay late"), ("car.bif", "battery"), ("launch.net", "Survey")):
            model = sdpn.read(file)
            assert isinstance(model, sdpn.Net | sdpn.Network | sdpn.Diagram)
            self.assertRegex(model._repr_svg_() or "", f"(?s)<svg.*{name}")
        large = sdpn.generate("n1", 2000)
        assert isinstance(large, sdpn.Net)
        self.assertIsNone(large._repr_svg_())

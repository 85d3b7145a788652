"""There and back."""

from fractions import Fraction
from pathlib import Path

import sdpn
from support import Case, claims

BEST = Fraction(14, 15)


class Reductions(Case):
    def test_each_source_to_each_target_and_back(self) -> None:
        sources = [
            (sdpn.read("safc.pnml"), Fraction(3, 4)),
            (claims().ask(threshold="0.93"), BEST),
            (sdpn.read("dmap.bif"), Fraction(13, 32)),
            (sdpn.read("formula.cnf"), Fraction(5)),
            (sdpn.read("launch.net").ask(threshold=49), Fraction(50)),
        ]
        for source, optimum in sources:
            for to in ("net", "safc", "bayes", "split", "diagram", "cnf", "smt"):
                with self.subTest(source=source, to=to):
                    reduction = source.reduce(to)
                    self.assertTrue(reduction.verify(samples=4))
                    if to == "smt":
                        reduction.target.write("x.smt2")
                    answer = self.output_of("z3", "x.smt2") if to == "smt" else reduction.target.solve()
                    lifted = reduction.lift(answer)
                    self.assertIs(lifted.exceeds, True)
                    if to not in ("cnf", "smt"):  # whose solvers answer only the threshold question
                        self.assertEqual(lifted.value, optimum)

    def test_bare_witnesses(self) -> None:
        net = claims()
        self.assertEqual(net.lift(["n3", "n5"]).value, BEST)
        self.assertEqual(net.reduce("bayes").lift({"n3": 0, "n5": 0}).value, BEST)
        self.assertEqual(net.reduce("bayes").lift({"n3": "1", "n5": "1"}).value, net.value().value)
        self.assertEqual(net.reduce("bayes").lift({"assignment": {"n3": "0", "n5": "0"}}).value, BEST)
        self.assertEqual(net.lift('{"deactivated": ["n3", "n5"]}').value, BEST)
        to_diagram = net.reduce("diagram")
        self.assertEqual(to_diagram.lift(to_diagram.target.solve().strategy or {}).value, BEST)
        self.assertEqual(sdpn.read("formula.cnf").lift([1, -2, 3]).value, 5)
        self.assertEqual(sdpn.read("formula.cnf").lift({1: True, 2: False, 3: True}).value, 5)

    def test_outside_solvers(self) -> None:
        net = claims().ask(threshold="0.93")
        for to, file, solver in (("smt", "x.smt2", "z3"), ("cnf", "x.cnf", "cadical")):
            reduction = net.reduce(to)
            reduction.target.write(file)
            printed = self.output_of(solver, file)
            Path("answer").write_text(printed)
            for lifted in (reduction.lift(printed), net.lift(Path("answer"), target=file)):
                self.assertEqual((lifted.value, lifted.claim), (BEST, "sat"))

    def test_a_solver_that_got_numbers_for_names(self) -> None:
        car = sdpn.read("car.bif").ask(evidence={"engine": "dead"}, map=["battery", "tank"])
        lifted = car.reduce("bayes").lift("MMAP\n2 0 0 1 1\n")
        self.assertEqual(lifted.assignment, {"battery": "good", "tank": "empty"})
        self.assertEqual(lifted.value, Fraction(9, 10) * Fraction(2, 10))

    def test_a_claim_that_its_witness_refutes(self) -> None:
        with self.assertWarnsRegex(sdpn.InputWarning, "says sat, but its witness misses"):
            lifted = claims().ask(threshold="0.93").lift({"deactivated": [], "exceeds": True})
        self.assertIs(lifted.contradicts_claim, True)

    def test_a_wrong_target(self) -> None:
        net = sdpn.read("safc.pnml")
        result = net.verify(net.ask(rate={"t1": 5}).reduce("bayes").target)
        self.assertFalse(result)
        self.assertIn("description", result.counterexample)

    def test_options_reach_the_reduction(self) -> None:
        plain = sdpn.read("safc.pnml").reduce("bayes", split="none")
        self.assertEqual(plain.target.to_text(), self.output_of("pnml2bn", "safc.pnml", "--split", "none"))
        self.assertEqual(plain.lift(plain.target.solve()).value, Fraction(3, 4))
        self.assertEqual(plain.target.reduce("split").target.info().max_parents, 2)
        script = sdpn.read("safc.pnml").reduce("smt", encoding="paper", policy_vars="int").target
        flags = ("--encoding", "paper", "--policy-vars", "int")
        self.assertEqual(script.to_text(), self.output_of("pnml2smt", "safc.pnml", *flags))

"""Errors, warnings, limits and Ctrl-C."""

import pickle
import signal
import threading
import time
from collections.abc import Callable
from pathlib import Path

import sdpn
from support import Case, claims


def too_hard() -> sdpn.Model:
    """Proving that 40 holes are too few takes every engine far longer than a test may run."""
    return sdpn.generate("pigeonhole", 40)


class Failures(Case):
    def test_an_error_has_its_position(self) -> None:
        Path("bad.cnf").write_text("p cnf 2 1\n1 x 0\n")
        with self.assertRaises(sdpn.InputError) as caught:
            sdpn.read("bad.cnf")
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.file, error.line, error.column), ("bad.cnf", 2, 3))
        self.assertEqual(str(error), f"bad.cnf:2:3: {error.cause}")

    def test_priorities_are_refused_at_their_transition(self) -> None:
        with self.assertWarnsRegex(sdpn.InputWarning, "timing") as caught:
            net = sdpn.read("refunds.pnml").ask(goal="accept")
        self.assertEqual(caught.filename, __file__)
        self.assertEqual(net.info().places, 8)
        for use in (net.solve, net.value, net.explain, net.to_text, lambda: net.reduce("bayes")):
            with self.assertRaisesRegex(sdpn.InputError, r"^refunds.pnml:\d+:\d+: .*no priorities"):
                use()
        with self.assertWarns(sdpn.InputWarning):
            net = sdpn.read("refunds.pnml", ignore_priorities=True)
        self.assertAlmostEqual(float(net.ask(goal="accept").solve().value or 0), 0.3)

    def test_mistakes(self) -> None:
        net = claims()
        mistakes: dict[str, Callable[[], object]] = {
            "missing.pnml": lambda: sdpn.read("missing.pnml"),
            "<text>": lambda: sdpn.parse(b"\xff\x00\xfe"),
            "pay late": lambda: net.ask(control=["pay lat"]),
            "is for a Bayesian network": lambda: net.ask(map=["a"]),
            "nan": lambda: net.ask(threshold=float("nan")),
            "no engine": lambda: net.solve(engine="fast"),
            "positive": lambda: net.solve(timeout=0),
            "no kind of target": lambda: net.reduce("bif"),
            "is no format": lambda: net.to_text("png"),
            "reduce it first": lambda: net.write("x.bif"),
            "names no format": lambda: net.write("x"),
            "n5": lambda: net.reduce("bayes").lift({"n3": "0"}),
            "for an influence diagram": lambda: net.value(strategy={}),
            "3sat": lambda: sdpn.generate("4sat", 5),
        }
        for text, mistake in mistakes.items():
            with self.subTest(text), self.assertRaisesRegex(sdpn.InputError, text):
                mistake()
        self.assertFalse(Path("x.bif").exists())
        with self.assertRaisesRegex(TypeError, "contrl"):
            net.ask(contrl=["pay late"])  # type: ignore[call-arg]

    def test_a_model_without_a_question_warns(self) -> None:
        with self.assertWarnsRegex(sdpn.InputWarning, "no evidence"):
            self.assertEqual(sdpn.read("car.bif").solve().value, 1)

    def test_a_limit_keeps_the_best_answer(self) -> None:
        formula = too_hard()
        with self.assertRaisesRegex(sdpn.LimitError, "time limit") as caught:
            formula.solve(timeout=1)
        best = caught.exception.best
        assert best is not None
        self.assertFalse(best.optimal)
        self.assertEqual(formula.value(assign=best.assignment).value, best.value)

    def test_another_thread_runs_and_its_ctrl_c_stops_the_call(self) -> None:
        formula = too_hard()
        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        limit = 60
        end = time.monotonic() + limit
        with self.assertRaises(KeyboardInterrupt):
            formula.solve(timeout=limit)
        self.assertLess(time.monotonic(), end)
        self.assertEqual(sdpn.read("formula.cnf").solve().value, 5)

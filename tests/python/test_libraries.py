"""Objects of pyAgrum, pgmpy and pm4py, checked by those libraries' own computations."""

import sys
from fractions import Fraction
from unittest import mock

import sdpn
from support import Case, claims


def network_in(path: str) -> sdpn.Network:
    network = sdpn.read(path)
    assert isinstance(network, sdpn.Network)
    return network


class PyAgrum(Case):
    def test_a_net_is_solved_there(self) -> None:
        pyagrum = self.library("pyagrum")
        reduction = claims().reduce("bayes")
        network = reduction.target
        inference = pyagrum.LazyPropagation(network.to_pyagrum())
        inference.setEvidence(network.evidence)
        inference.addJointTarget(set(network.map_variables))
        best, _ = inference.jointPosterior(set(network.map_variables)).argmax()
        self.assertEqual(reduction.lift(best[0]).value, Fraction(14, 15))

    def test_a_network_comes_in(self) -> None:
        pyagrum = self.library("pyagrum")
        pyagrum.initRandom(1)
        theirs = pyagrum.fastBN("a{x|y|z}->d[4]<-b{u|v};c[1,3]->d->e;a->e")
        inference = pyagrum.LazyPropagation(theirs)
        inference.setEvidence({"e": "1", "b": "v", "c": "3"})
        ours = sdpn.from_pyagrum(theirs).ask(evidence={"e": 1, "b": "v", "c": 3})
        self.assertAlmostEqual(float(ours.value().value or 0), inference.evidenceProbability())
        back = pyagrum.LazyPropagation(ours.to_pyagrum())
        back.setEvidence({"e": "1", "b": "v", "c": "3"})
        self.assertAlmostEqual(back.evidenceProbability(), inference.evidenceProbability())

    def test_a_diagram_goes_out_and_comes_back(self) -> None:
        pyagrum = self.library("pyagrum")
        launch = sdpn.read("launch.net")
        assert isinstance(launch, sdpn.Diagram)
        theirs = launch.to_pyagrum()
        self.assertEqual(theirs.utility("Profit")[{"Launch": "yes", "Demand": "low"}], -100)
        inference = pyagrum.ShaferShenoyLIMIDInference(theirs)
        inference.makeInference()
        self.assertAlmostEqual(inference.MEU()["mean"], 50)
        back = sdpn.from_pyagrum(theirs)
        self.assertIsInstance(back, sdpn.Diagram)
        self.assertEqual(back.solve().value, 50)

    def test_a_table_that_is_no_distribution_is_refused(self) -> None:
        theirs = self.library("pyagrum").fastBN("a->b")
        theirs.cpt("a").fillWith([0.1, 0.1])
        with self.assertRaisesRegex(sdpn.InputError, "<pyAgrum>"):
            sdpn.from_pyagrum(theirs)
        self.assertEqual(sdpn.from_pyagrum(theirs, normalize=True).ask(evidence={"a": 0}).value().value, 0.5)

    def test_the_library_is_optional(self) -> None:
        with (
            mock.patch.dict(sys.modules, pyagrum=None),
            self.assertRaisesRegex(ImportError, "pip install pyagrum"),
        ):
            network_in("car.bif").to_pyagrum()


class Pgmpy(Case):
    def test_a_net_is_solved_there(self) -> None:
        inference = self.library("pgmpy.inference")
        reduction = claims().reduce("bayes")
        network = reduction.target
        best = inference.VariableElimination(network.to_pgmpy()).map_query(
            network.map_variables, network.evidence, show_progress=False
        )
        self.assertEqual(reduction.lift(best).value, Fraction(14, 15))

    def test_a_network_comes_in_and_goes_back(self) -> None:
        table = self.library("pgmpy.factors.discrete").TabularCPD
        theirs = self.library("pgmpy.models").DiscreteBayesianNetwork([("a", "c"), ("b", "c")])
        theirs.add_cpds(
            table("a", 2, [[0.25], [0.75]]),
            table("b", 3, [[0.5], [0.3], [0.2]]),
            table(
                "c", 2, [[0.1, 0.2, 0.3, 0.4, 0.5, 0.6], [0.9, 0.8, 0.7, 0.6, 0.5, 0.4]], ["b", "a"], [3, 2]
            ),
        )
        ours = sdpn.from_pgmpy(theirs)
        expected = Fraction("0.75") * Fraction("0.3") * Fraction("0.4")
        self.assertEqual(ours.ask(evidence={"a": 1, "b": 1, "c": 0}).value().value, expected)
        self.assertAlmostEqual(
            ours.to_pgmpy().get_state_probability({"a": "1", "b": "1", "c": "0"}), float(expected)
        )


class Pm4py(Case):
    def test_a_mined_net_comes_in_with_its_weights(self) -> None:
        pm4py = self.library("pm4py")
        replay = self.library("pm4py.algo.simulation.montecarlo.utils.replay")
        table = self.library("pandas").read_csv("refunds.csv")
        log = pm4py.format_dataframe(table, case_id="case", activity_key="activity", timestamp_key="time")
        mined = pm4py.discover_petri_net_inductive(log)
        weights = replay.get_map_from_log_and_net(
            pm4py.convert_to_event_log(log), *mined, force_distribution="EXPONENTIAL"
        )
        net = sdpn.from_pm4py(*mined, weights=weights).ask(goal='"recall payment"')
        share = Fraction(
            int(table[table.activity == "recall payment"].case.nunique()), int(table.case.nunique())
        )
        self.assertAlmostEqual(float(net.value().value or 0), float(share))
        self.assertEqual(net.value().finishes, 1)

    def test_a_net_goes_out_and_comes_back(self) -> None:
        pm4py = self.library("pm4py")
        with self.assertWarns(sdpn.InputWarning):
            ours = sdpn.read("refunds.pnml", ignore_priorities=True).ask(goal="accept")
        assert isinstance(ours, sdpn.Net)
        net, initial, final = ours.to_pm4py()
        self.assertTrue(pm4py.check_soundness(net, initial, final)[0])
        self.assertEqual(
            sum(transition.label is None for transition in net.transitions), ours.info(activities=True).silent
        )
        back = sdpn.from_pm4py(net, initial, final).ask(goal="accept")
        self.assertAlmostEqual(float(back.value().value or 0), 0.3)

// Questions and reports in the analyst's words.
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/reports/activities.hpp"

#include <sdpn/solve.hpp>

#include "formats/drawings/drawings.hpp"
#include "formats/io/strings.hpp"
#include "formats/questions/marking.hpp"
#include "formats/questions/question.hpp"
#include "formats/questions/witness.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

// An empty label makes the transition silent.
Net with_labels(Net net, const std::vector<std::string>& labels) {
  NetLook look;
  for (const std::string& label : labels) look.transitions.push_back({label, std::nullopt, label.empty()});
  net.set_look(std::move(look));
  return net;
}

// Pay at once with probability 1/4; else send a reminder, and then pay or skip with 1/2 each.
Net fines() {
  Net net = with_labels(net_of("i", {"t1: i -> o", "t2@3: i -> m", "t3: m -> o", "t4: m -> o"}),
                        {"Pay", "Send reminder", "Pay", ""});
  NetLook look = net.look();
  look.final_markings = {{{net.find_place("o").value(), 1}}};
  net.set_look(std::move(look));
  return net;
}

Net asked(Net net, Question::Arguments Question::*flag, const Question::Arguments& arguments) {
  Instance instance = std::move(net);
  Question question;
  question.*flag = arguments;
  ask(question, instance);
  return std::get<Net>(std::move(instance));
}

}  // namespace

TEST_CASE("a goal or reward on transitions means that one of them has fired") {
  CHECK(optimum_of(asked(fines(), &Question::goal, {"Pay"})) == Rational(5, 8));
  CHECK(optimum_of(asked(fines(), &Question::goal, {"t3"})) == Rational(3, 8));
  CHECK(optimum_of(asked(fines(), &Question::goal, {"Pay & !\"Send reminder\""})) == Rational(1, 4));
  CHECK(optimum_of(asked(fines(), &Question::reward, {"Pay,m=8", "Send reminder=-4"})) == 0);
  CHECK(has(error_of([] { asked(fines(), &Question::goal, {"pay"}); }), "did you mean 'Pay'?"));

  Net net = fines();
  NetLook look = net.look();
  look.places.resize(net.place_count());
  look.places[net.find_place("o").value()].label = "Pay";
  net.set_look(look);
  CHECK(optimum_of(asked(net, &Question::goal, {"Pay"})) == 1);  // the place wins
}

TEST_CASE("a shared label controls, rates and deactivates all of its transitions") {
  CHECK(optimum_of(asked(asked(fines(), &Question::rate, {"Pay=3"}), &Question::goal, {"Pay"})) ==
        Rational(7, 8));
  const Net net = asked(asked(fines(), &Question::control, {"Pay"}), &Question::goal, {"!Pay"});
  CHECK(net.controllable_transitions() == std::vector<TransitionId>{0, 2});
  CHECK(evaluate(net, policy_named(net, {"Pay"})).lower == 1);
  const Net half = asked(net, &Question::control, {"t1"});
  CHECK(has(error_of([&] { policy_named(half, {"Pay"}); }), "'Pay' ('t3') is not controllable"));
}

TEST_CASE("such a question travels in the file, and asking again leaves no places behind") {
  for (const Format format : {Format::pnml, Format::pipe, Format::prom}) {
    INFO(name_of(format));
    Net net = std::get<Net>(parse(write(asked(fines(), &Question::goal, {"Pay & t2"}), format)));
    CHECK((optimum_of(net) == Rational(3, 8) && net.place_count() == 5));
    net = asked(net, &Question::goal, {"Pay"});
    CHECK((optimum_of(net) == Rational(5, 8) && net.place_count() == 4 && net.find_place("fired_Pay")));
    net = asked(net, &Question::goal, {"m"});
    CHECK((optimum_of(net) == Rational(3, 4) && net.place_count() == 3 && net.arc_count() == 8));
    CHECK(net.look().final_markings == fines().look().final_markings);
  }
}

TEST_CASE("process-mining tools and pictures do not see the added places") {
  const Net net = asked(fines(), &Question::reward, {"Pay=1", "t2=-1"});
  CHECK_FALSE(has(write(net, Format::prom), "\"fired_Pay\"/>"));
  CHECK_FALSE(has(write(net, Format::prom), "<place id=\"fired"));
  CHECK(write(net, Format::slpn) == write(fines(), Format::slpn));
  const std::string picture = draw_net(net, std::nullopt);
  CHECK((has(picture, "{Pay fired}: 1") && !has(picture, "p3")));
  CHECK(has(picture, "label=\"Pay\", fillcolor=\"#ffe14d\""));
  CHECK(has(picture, "rate 3\", fillcolor=\"#f9a79f\""));
}

TEST_CASE("choices are told by the activities around their silent steps") {
  // Open; then A and B in parallel, again and again, or nothing.
  const Net net = with_labels(
      net_of("i", {"t0: i -> c", "skip: c -> o", "enter: c -> s", "split: s -> a b", "ta: a -> a2",
                   "tb: b -> b2", "join: a2 b2 -> e", "again: e -> s", "close: e -> o"}),
      {"Open", "", "", "", "A", "B", "", "", "Open"});
  const ActivityReport report = activities_of(net, Budget::standard());
  CHECK((report.activities.size() == 3 && report.silent == 5));
  CHECK(report.activities[0].transitions == std::vector<TransitionId>{0, 8});
  CHECK(has(activities_as_text(net, report),
            "  at c, after 'Open'\n"
            "    silently on to the end  (skip)\n"
            "    silently on to 'A', 'B'  (enter)\n"
            "  at e, after 'A', 'B'\n"
            "    silently on to 'A', 'B'  (again)\n"
            "    'Open'  (close)\n"));
}

TEST_CASE("a missing marking is guessed from the structure, else from the names") {
  const auto advice = [](const std::vector<std::string_view>& transitions) {
    return missing_marking_advice(net_of("", transitions)).value_or("none");
  };
  CHECK(advice({"t: a b -> start", "u: start -> c"}).ends_with("--mark a,b"));
  CHECK(advice({"t: x -> Start", "u: Start -> x"}).ends_with("--mark Start"));
  CHECK(advice({"t: hub -> hub", "u: hub -> x"}).ends_with("--mark hub"));
  CHECK(advice({"t: a#1 -> b"}).ends_with("--mark 'a#1'"));
  CHECK(advice({"t: x -> y", "u: y -> x"}).ends_with("with --mark"));
  CHECK_FALSE(missing_marking_advice(fines()));
}

}  // namespace sdpn::test

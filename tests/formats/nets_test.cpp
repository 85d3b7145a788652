#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/io/xml/validate.hpp"
#include "formats/questions/question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

std::string pnml(std::string_view content) {
  return "<pnml>\n<net id='n'>\n" + std::string(content) + "\n</net></pnml>";
}

// A marked place with two transitions after it; the arguments go into the first transition and the first arc.
std::string choice(std::string_view in_transition, std::string_view in_arc = "",
                   std::string_view in_place = "") {
  std::string text;
  put(text, "<place id='p'><initialMarking><text>1</text></initialMarking></place><place id='q'>", in_place,
      "</place>\n<transition id='t'>", in_transition,
      "</transition><transition id='u'/>\n<arc source='t' target='q'>", in_arc,
      "</arc><arc source='p' target='t'/><arc source='p' target='u'/>");
  return pnml(text);
}

Net net_from(std::string text, std::vector<std::string>* warnings = nullptr) {
  return std::get<Net>(parse(std::move(text), {}, warnings));
}

std::string stochastic(std::string_view key, std::string_view value) {
  std::string text;
  put(text, "<toolspecific tool='StochasticPetriNet' version='0.2'><property key='", key, "'>", value,
      "</property></toolspecific>");
  return text;
}

}  // namespace

TEST_CASE("each dialect's way to give a rate is read") {
  CHECK(net_from(choice(stochastic("weight", "2.5E-1"))).rate(0) == Rational(1, 4));
  CHECK(net_from(choice("<rate><value>0.25</value></rate><timed><value>false</value></timed>")).rate(0) ==
        Rational(1, 4));
  CHECK(net_from(choice("", "<toolspecific tool='WoPeD'><probability>0.25</probability></toolspecific>"))
            .rate(0) == Rational(1, 4));
  CHECK(net_from(pnml("<definition id='r' expression='3'/><transition "
                      "id='t'><rate><value>r</value></rate></transition>"))
            .rate(0) == 3);
  CHECK(net_from(pnml("<definition id='1' expression='3'/><place id='p' initialMarking='1'/>")).tokens(0) ==
        1);
  std::vector<std::string> warnings;
  CHECK(net_from(choice(stochastic("weight", "0.5") +
                        "<toolspecific tool='sdpn' version='1'><rate>1/3</rate></toolspecific>"),
                 &warnings)
            .rate(0) == Rational(1, 3));
  CHECK(net_from(choice(stochastic("weight", "0")), &warnings).rate(0) == 0);
  REQUIRE(warnings.size() == 2);
  CHECK(has(warnings[0], "has the sdpn rate 1/3"));
  CHECK(has(warnings[1], "never fires: 't'"));
}

TEST_CASE("markings, weights and players are read in each dialect") {
  const Net net =
      net_from(pnml("<place id='a b' initialMarking='5000000000'/><place "
                    "id='2'><initialMarking><value>Default,3,Red,0</value></initialMarking></place>"
                    "<transition id='t' player='1'/><transition id='u'/>"
                    "<inputArc source='a b' target='t' weight='2'/><arc source='t' "
                    "target='2'><inscription><value>Default,4</value></inscription></arc>"));
  CHECK((net.tokens(0) == 5'000'000'000 && net.tokens(1) == 3 && net.inputs(0)[0].weight == 2 &&
         net.outputs(0)[0].weight == 4));
  CHECK(net.controllable_transitions() == std::vector<TransitionId>{1});
}

TEST_CASE("pages, references, modules and subprocesses are flattened") {
  const Net paged = net_from(
      "<x:PNML xmlns:x='y'><!-- a -- b --><module><x:net><page><place id='p'/><page><transition id='t'/>"
      "<referencePlace id='r2' ref='r1'/><referencePlace id='r1' ref='p'/><arc source='r2' "
      "target='t'/></page></page>"
      "<finalmarkings><marking><place idref='p'/></marking></finalmarkings></x:net></module></x:PNML>");
  CHECK((paged.place_count() == 1 && paged.inputs(0).size() == 1));
  const Net nested =
      net_from(pnml("<place id='in'/><place id='out'/><transition id='sub'/><arc source='in' "
                    "target='sub'/><arc source='sub' target='out'/>"
                    "<page id='sub'><net><place id='in'/><place id='out'/><transition id='inner'/>"
                    "<arc source='in' target='inner'/><arc source='inner' target='out'/></net></page>"));
  CHECK((nested.place_count() == 2 && nested.transition_count() == 1 && nested.transition_id(0) == "inner" &&
         nested.arc_count() == 2));

  const std::string two = "<pnml><net id='a'/><net id='b'><place id='p'/></net></pnml>";
  std::vector<std::string> warnings;
  CHECK(net_from(two, &warnings).place_count() == 0);
  CHECK(has(warnings.at(0), "--net"));
  CHECK(std::get<Net>(parse(two, {.net_id = "b"})).place_count() == 1);

  std::string deep;
  for (int depth = 0; depth < 200'000; ++depth) deep += "<page>";
  deep += "<place id='p'/>";
  for (int depth = 0; depth < 200'000; ++depth) deep += "</page>";
  CHECK(net_from(pnml(deep)).place_count() == 1);
}

TEST_CASE("what would be a different net is refused by name and position") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {choice("", "<type value='inhibition'/>"), "5:28: inhibitor arcs"},
      {choice("", "<arctype><text>reset</text></arctype>"), "5:28: reset arcs"},
      {choice("", "<inscription><text>0.9</text></inscription>"),
       "5:28: an arc's weight must be a whole number"},
      {choice("", "<inscription><text>0</text></inscription>"), "5:1: an arc's weight must be from 1"},
      {choice("", "<hlinscription/>"), "coloured tokens"},
      {choice("", "<inscription><value>Red,1,Blue,1</value></inscription>"),
       "coloured tokens ('Red' and 'Blue')"},
      {choice("", "", "<initialMarking><multiset><item/></multiset></initialMarking>"), "coloured tokens"},
      {choice("", "", "<initialMarking><text>1</text></initialMarking><capacity><value>1</value></capacity>"),
       "capacities that do bind"},
      {choice("<toolspecific tool='sdpn' version='3'/>"), "4:20: the sdpn data has version '3'"},
      {choice("<toolspecific tool='sdpn' version='1'><controlable/></toolspecific>"),
       "no element 'controlable'"},
      {choice(stochastic("weight", "0,5")), "decimal comma"},
      {choice("<rate><value>#(p)*2</value></rate>"), "cannot be an expression"},
      {pnml("<transition id='t' guard='x &gt; 1'/>"), "3:1: guards"},
      {pnml("<place id='p'/><place id='p'/>"), "3:16: the id 'p' is used twice"},
      {pnml("<place id='place1'/><arc source='place2' target='place1'/>"), "did you mean 'place1'?"},
      {pnml("<place id='p'/><arc source='p' target='p'/>"), "joins two places"},
      {pnml("<referencePlace id='a' ref='b'/><referencePlace id='b' ref='a'/>"), "form a cycle"},
      {pnml("<place id='p'/><transition id='a'><timed><value>true</value></timed></transition><transition "
            "id='b'><timed><value>false</value></timed></transition>"
            "<arc source='p' target='a'/><arc source='p' target='b'/><place id='s' "
            "initialMarking='1'/><transition id='go'/><arc source='s' target='go'/><arc source='go' "
            "target='p'/>"),
       "3:16: 'a' (timed, priority 1) and 'b'"},
      {"<pnml><net type='http://www.pnml.org/version-2009/grammar/symmetricnet'/></pnml>",
       "1:7: the colours"},
      {"<!DOCTYPE pnml [<!ENTITY x SYSTEM 'other.txt'>]><pnml><net/></pnml>", "1:17: entity definitions"},
      {"<pnml><net><place id='p'>", "cut short"},
  };
  for (const auto& [text, expected] : cases) {
    INFO(error_reading(text));
    CHECK(has(error_reading(text), expected));
  }
  CHECK(error_reading(choice("", "", "<capacity><value>1</value></capacity>")).empty());
}

TEST_CASE("PNML keeps ids, labels and positions, and is valid whatever the names") {
  const Instance instance = parse(pnml(
      "<name><text>R&amp;D</text></name><place id='1 "
      "a'><name><text>&lt;first&gt;</text></name><graphics><position x='1.5' y='-20'/></graphics></place>"
      "<place id='_1_a'/><transition id='page'><toolspecific tool='ProM' "
      "activity='$invisible$'/></transition>"
      "<arc id='mine' source='1 a' target='page'><graphics><position x='3' y='4'/></graphics></arc>"));
  const std::string text = write(instance, Format::pnml);
  CHECK(xml::validate(text, "out", Format::pnml, std::nullopt).empty());
  CHECK(
      has(text, "<arc id=\"mine\" source=\"_1_a_2\" target=\"page\"><graphics><position x=\"3\" y=\"4\"/>"));
  const Net again = net_from(text);
  CHECK((again.place_id(0) == "1 a" && again.look().label == "R&D" && again.transition_look(0).invisible));
  CHECK(again.place_look(0) == NodeLook{"<first>", Point{1.5, -20}});
  CHECK_FALSE(xml::validate(choice(""), "in", Format::pnml, std::nullopt).empty());

  for (std::uint64_t seed = 0; seed < 200; seed += 4) {
    INFO("seed " << seed);
    CHECK(
        xml::validate(write(random_question(seed), Format::pnml), "out", Format::pnml, std::nullopt).empty());
  }
}

TEST_CASE("a numbered arc gives way to every other id") {
  CHECK(has(write(net_of("p", {"t: p -> q"}), Format::pnml), "<arc id=\"a2\" source=\"t\""));
  CHECK(has(write(net_of("p", {"t: p -> a2"}), Format::pnml), "<arc id=\"a2_2\" source=\"t\""));
  CHECK(has(write(net_of("p", {"a1: p -> q"}), Format::pipe), "<arc id=\"a1_2\" source=\"p\""));
  Net named = net_of("p", {"t: p -> q"});
  named.set_look({"a1", {}, {}, {}, {}});
  CHECK(has(write(named, Format::pnml), "<arc id=\"a1_2\""));
  const Instance mixed = parse(pnml(
      "<place id='p'/><transition id='t'/><arc id='a2' source='p' target='t'/><arc source='t' target='p'/>"));
  CHECK(has(write(mixed, Format::pnml), "<arc id=\"a2_2\" source=\"t\""));
}

TEST_CASE("the PIPE dialect keeps every probability") {
  Net net = net_of("a", {"t@1/3: a -> b", "u@1/7: a -> c", "never@0: a -> c"});
  reward(net, {"b=1"});
  const std::string text = write(net, Format::pipe);
  CHECK((has(text, "<rate><value>7</value></rate><timed><value>false</value></timed>") &&
         !has(text, "never") && !has(text, "xmlns")));
  CHECK(optimum_of(parse(text)) == Rational(7, 10));
}

TEST_CASE("an SLPN file is read line by line") {
  const std::string text =
      "stochastic labelled Petri net\n# places\n2\n1\n0\n2\nlabel go "
      "on\n1/3\n1\n0\n2\n1\n1\nsilent\n0.5\n1\n0\n0\n";
  const Net net = net_from(text);
  CHECK((net.transition_look(0).label == "go on" && net.rate(0) == Rational(1, 3) &&
         net.outputs(0)[0].weight == 2 && net.transition_look(1).invisible));
  CHECK(has(error_reading("stochastic labelled Petri net\n999999999999\n"),
            "2:1: the number of places must be"));
}

TEST_CASE("question flags replace their kind, and find names by id or label") {
  Instance instance = example("safc.pnml");
  Net& net = std::get<Net>(instance);
  const std::vector<Reward> papers = net.rewards();
  Question question;
  question.goal = {"(p5 | p6) & !p7"};
  ask(question, instance);
  CHECK(std::ranges::is_permutation(net.rewards(), papers));

  NetLook look;
  look.places = {{"in, out", {}}, {"twice", {}}, {"twice", {}}};
  net.set_look(look);
  question = {};
  question.control = {"t2", "t3,t4"};
  question.rate = {"t1=1/3"};
  question.reward = {"in\\, out,p3=-1e1", "=2"};
  question.mark = {"p3=2,p4"};
  ask(question, instance);
  CHECK(net.controllable_transitions() == std::vector<TransitionId>{1, 2, 3});
  CHECK((net.rate(0) == Rational(1, 3) && net.tokens(0) == 0 && net.tokens(2) == 2 &&
         net.threshold() == Rational(2, 3)));
  CHECK(net.rewards() == std::vector<Reward>{{{0, 2}, -10}, {{}, 2}});

  const auto refusal = [&](Question::Arguments Question::*flag, const char* argument) {
    Question one;
    one.*flag = {argument};
    return error_of([&] { ask(one, instance); });
  };
  CHECK(has(refusal(&Question::mark, "twice"), "label of several places"));
  CHECK(has(refusal(&Question::control, "p1"), "is a place"));
  CHECK(has(refusal(&Question::control, "T1"), "did you mean 't1'?"));
  CHECK(has(refusal(&Question::goal, "(p5 | p6"), "expected ')'"));
  CHECK(has(refusal(&Question::goal, "p5 & "), "expected a place"));
  CHECK(has(refusal(&Question::map, "a"), "--map is for a Bayesian network"));
}

}  // namespace sdpn::test

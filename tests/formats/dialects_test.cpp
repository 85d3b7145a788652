// PNML as other tools write it: everything is understood, known to be harmless, or reported.
#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/io/xml/validate.hpp"
#include "formats/questions/question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

// A token on s, for which a and b compete; a marks ok. Each part goes on or into the element of its name.
struct Race {
  std::string on_a = {};
  std::string on_b = {};
  std::string in_a = {};
  std::string on_arc = {};
  std::string in_arc = {};
  std::string on_ok = {};
  std::string in_ok = {};
  std::string in_net = {};
  std::string in_root = {};

  [[nodiscard]] std::string text() const {
    return fmt::format(
        "<pnml><net id='n'><place id='s' initialMarking='1'/><place id='ok' {}>{}</place>\n"
        "<transition id='a' {}>{}</transition><transition id='b' {}/>\n"
        "<arc source='s' target='a'/><arc source='s' target='b'/><arc source='a' target='ok' {}>{}</arc>\n"
        "{}</net>{}</pnml>",
        on_ok, in_ok, on_a, in_a, on_b, on_arc, in_arc, in_net, in_root);
  }
};

// Most of these nets have no rates, which has its own test.
Net read_quietly(const std::string& text, ReadOptions options = {}) {
  options.sets_rates = true;
  std::vector<std::string> warnings;
  Net net = std::get<Net>(parse(text, options, &warnings));
  CAPTURE(warnings);
  CHECK(warnings.empty());
  return net;
}

Rational best_chance(const std::string& text, const std::string& goal = "ok") {
  Instance instance = read_quietly(text);
  Question question;
  question.goal = {goal};
  ask(question, instance);
  return optimum_of(instance);
}

std::string only_warning(const std::string& text) {
  std::vector<std::string> warnings;
  parse(text, {.sets_rates = true}, &warnings);
  return warnings.size() == 1 ? warnings.front() : fmt::format("{} warnings", warnings.size());
}

std::string dots(int count) {
  return fmt::format(
      "<structure><numberof><subterm><numberconstant value='{}'><positive/></numberconstant></subterm>"
      "<subterm><useroperator declaration='dot'/></subterm></numberof></structure>",
      count);
}

// s -> t -> a, and s -> the XOR split x -> b or c, with WoPeD's probabilities on these six arcs.
std::string woped(const std::vector<std::string_view>& probabilities) {
  const std::vector<std::string_view> arcs = {"'s' target='t'",  "'t' target='a'",  "'s' target='x1'",
                                              "'x1' target='b'", "'s' target='x2'", "'x2' target='c'"};
  const std::string split = "<toolspecific tool='WoPeD'><operator id='x' type='104'/></toolspecific>";
  std::string text = fmt::format(
      "<pnml><net><place id='s' initialMarking='1'/><place id='a'/><place id='b'/><place id='c'/>"
      "<transition id='t'/><transition id='x1'>{0}</transition><transition id='x2'>{0}</transition>",
      split);
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    put(text, "<arc source=", arcs[i], "><toolspecific tool='WoPeD'><probability>", probabilities[i],
        "</probability></toolspecific></arc>");
  }
  return text + "</net></pnml>";
}

}  // namespace

TEST_CASE("TAPAAL's delays race, and its weights break ties") {
  const std::string exponential = "distribution='exponential' firingMode='Oldest' urgent='false' ";
  CHECK(
      best_chance(Race{exponential + "rate='3.0' weight='1'", exponential + "rate='1' weight='9'"}.text()) ==
      Rational(3, 4));
  const std::string constant = "distribution='constant' value='2.0' rate='' ";
  CHECK(best_chance(Race{.on_a = constant + "weight='W'",
                         .on_b = constant + "weight='5'",
                         .in_root = "<constant name='W' value='2'/>"}
                        .text()) == Rational(2, 7));
  for (const std::string& other : {std::string("distribution='constant' value='1'"), exponential + "rate='1'",
                                   std::string("distribution='uniform' a='1' b='3'")})
    CHECK(has(only_warning(Race{constant, other}.text()), "the timing of 'b'"));
  for (const char* first : {"urgent='true'", "distribution='constant' value='0'", "weight='Infinity'",
                            "urgent='false' priority='2'"})
    CHECK(has(error_reading(Race{first, "urgent='false' priority='1'"}.text()), "--ignore-priorities"));
}

TEST_CASE("TAPAAL's players count only in a game") {
  const auto controls = [](const std::string& of_b, const std::string& feature) {
    return read_quietly(Race{.on_a = "player='0'", .on_b = of_b, .in_root = feature}.text())
        .controllable_transitions();
  };
  CHECK(controls("player='0'", "").empty());
  CHECK(controls("player='0'", "<feature isGame='false'/>").empty());
  CHECK(controls("player='0'", "<feature isGame='true'/>") == std::vector<TransitionId>{0, 1});
  CHECK(controls("player='1'", "") == std::vector<TransitionId>{0});
  CHECK(has(only_warning(Race{.on_b = "player='1'", .in_root = "<feature isGame='false'/>"}.text()),
            "no game"));
}

TEST_CASE("TAPAAL's active components are one net") {
  // Three transitions compete for the shared token, and the shared one needs a token in each component.
  const auto component = [](std::string_view name, bool active, std::string_view end) {
    return fmt::format(
        "<net id='{}' active='{}'><place id='P0' name='token'/><place id='P1' name='{}'/>"
        "<place id='P2' initialMarking='1'/><transition id='T0'/><transition id='T1' name='both'/>"
        "<arc source='P0' target='T0'/><arc source='T0' target='P1'/><arc source='P2' target='T1'/>{}</net>",
        name, active, end, name == "L" ? "<arc source='P0' target='T1'/>" : "");
  };
  const std::string text =
      "<pnml><shared-place name='token' initialMarking='1' invariant='&lt; inf'/>"
      "<shared-transition name='both' weight='2'/><shared-transition name='unused'/>" +
      component("L", true, "left") + component("Off", false, "off") + component("R", true, "right") +
      "</pnml>";
  const Net net = read_quietly(text);
  CHECK((net.place_count() == 5 && net.transition_count() == 3 && net.find_place("R.P1")));
  CHECK(net.inputs(net.find_transition("both").value()).size() == 3);
  CHECK(best_chance(text, "right") == Rational(1, 4));
  CHECK(read_quietly(text, {.net_id = "Off"}).transition_count() == 2);
}

TEST_CASE("plain tokens are counted in the terms of coloured nets") {
  const auto weight = [](const Race& race) { return read_quietly(race.text()).outputs(0)[0].weight; };
  const std::string three = "<hlinscription><text>3'dot</text>" + dots(3) + "</hlinscription>";
  CHECK(weight({.in_arc = three}) == 3);
  CHECK(weight({.on_arc = "weight='1'", .in_arc = three, .in_root = "<feature isColored='true'/>"}) == 3);
  CHECK(weight({.on_arc = "weight='2' inscription='1'",
                .in_arc = three,
                .in_root = "<feature isColored='false'/>"}) == 2);
  CHECK(weight({.in_arc = "<inscription><value><token/></value></inscription>"}) == 1);
  CHECK(weight({.in_arc = "<arctype><text>regular</text></arctype>"}) == 1);
  CHECK(
      read_quietly(Race{.in_ok = "<type domain='universal'/><initialMarking><multiset><item><value><token/>"
                                 "</value><multiplicity>4</multiplicity></item></multiset></initialMarking>"}
                       .text())
          .tokens(1) == 4);
  const auto symmetric = [](std::string_view sort) {
    return fmt::format(
        "<pnml><net type='symmetricnet'><declaration><structure><declarations><namedsort "
        "id='D'>{}</namedsort>"
        "</declarations></structure></declaration><place id='p'><type><structure><usersort declaration='D'/>"
        "</structure></type><hlinitialMarking><structure><add><subterm><dotconstant/></subterm><subterm><all>"
        "<usersort "
        "declaration='D'/></all></subterm></add></structure></hlinitialMarking></place></net></pnml>",
        sort);
  };
  CHECK(read_quietly(symmetric("<dot/>")).tokens(0) == 2);
  CHECK(has(error_reading(symmetric("<cyclicenumeration/>")), "the colours"));
}

TEST_CASE("WoPeD's probabilities multiply along a path") {
  CHECK(best_chance(woped({"0.2", "1.0", "0.8", "0.25", "0.8", "0.75"}), "c") == Rational(3, 5));
  // 0 and 1 are what it writes where nothing was set.
  CHECK(best_chance(woped({"0.2", "1.0", "0.8", "1.0", "0.8", "1.0"}), "c") == Rational(2, 5));
  CHECK(best_chance(woped({"0.2", "0.0", "0.8", "0.25", "0.8", "0.75"}), "a") == Rational(1, 5));
  CHECK(best_chance(woped({"0", "0", "0", "0", "0", "0"}), "a") == Rational(1, 3));
}

TEST_CASE("what the model lacks is refused by name, in each tool's spelling") {
  const std::string ours = "<toolspecific tool='sdpn' version='1'>";
  const std::vector<std::pair<Race, std::string>> cases = {
      {{.in_arc = "<inscription><inhibitor><annotation/></inhibitor></inscription>"}, "inhibitor arcs"},
      {{.in_arc = "<inscription><test><value><token/></value></test></inscription>"}, "test arcs"},
      {{.in_arc = "<inscription><flush>x</flush></inscription>"}, "flush arcs"},
      {{.in_arc = "<inscription><variable>x</variable></inscription>"}, "coloured tokens"},
      {{.in_arc = "<inscription><value><object type='int'>2</object></value></inscription>"},
       "coloured tokens"},
      {{.on_arc = "kind='INHIBITOR'"}, "inhibitor arcs"},
      {{.on_arc = "type='transport'"}, "transport arcs"},
      {{.in_arc = "<reset/>"}, "reset arcs"},
      {{.in_arc = "<toolspecific tool='PIPE'><type value='inhibitor'/></toolspecific>"}, "inhibitor arcs"},
      {{.on_arc = "inscription='[1,2]'"}, "time intervals"},
      {{.in_arc = "<colorinterval><inscription inscription='[1,2]'/></colorinterval>"}, "time intervals"},
      {{.on_ok = "invariant='&lt;= 3'"}, "age invariants"},
      {{.in_ok = "<type><text>Car</text><structure><usersort declaration='Car'/></structure></type>"},
       "colours"},
      {{.in_a = "<guard><expression>x &gt; 1</expression></guard>"}, "guards"},
      {{.in_net = "<resetArc source='s' target='a'/>"}, "reset arcs"},
      {{.in_root = "<place id='late'/>"}, "outside the 'net' element"},
      // The unknown inside what is interpreted.
      {{.in_ok = "<initialMarking><count>2</count></initialMarking>"},
       "the element 'count' in 'initialMarking'"},
      {{.in_arc = "<inscription unit='dozen'><text>2</text></inscription>"}, "the attribute 'unit'"},
      {{.in_a = "<rate><value>2<times/></value></rate>"}, "the element 'times'"},
      {{.in_a = "<toolspecific tool='StochasticPetriNet'><property key='wieght'>2</property></toolspecific>"},
       "the property 'wieght'"},
      {{.in_a = ours + "<controllable value='false'/></toolspecific>"}, "the attribute 'value'"},
      {{.in_a = ours + "1/3</toolspecific>"}, "loose text"},
      {{.in_net = ours + "<reward places='ok' value='1' unless='s'/></toolspecific>"},
       "the attribute 'unless'"},
      {{.in_arc = ours + "<rate>2</rate></toolspecific>"}, "this one is in 'arc'"},
      // Two values for one thing.
      {{.on_ok = "initialMarking='1'", .in_ok = "<initialMarking>2</initialMarking>"}, "given twice"},
      {{.in_arc = "<inscription><text>1</text><value>2</value></inscription>"}, "given twice"},
      {{.on_arc = "weight='2'", .in_arc = "<hlinscription>" + dots(3) + "</hlinscription>"}, "given twice"},
      {{.in_a = ours + "<rate>1</rate><rate>2</rate></toolspecific>"}, "given twice"},
  };
  for (const auto& [race, expected] : cases) {
    INFO(race.text() << '\n' << error_reading(race.text()));
    CHECK(has(error_reading(race.text()), expected));
  }
}

TEST_CASE("the unknown beside a label gets one warning for each kind") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {Race{"odds='2'", "odds='3'"}.text(), "the attribute 'odds' of 'transition'"},
      {Race{.in_a = "<odds>2</odds><odds/>"}.text(), "the element 'odds' in 'transition'"},
      {Race{.in_a = "<toolspecific tool='Other'><odds>2</odds></toolspecific>"}.text(), "the tool 'Other'"},
      {Race{.in_ok = "3"}.text(), "loose text in 'place'"},
      {Race{.on_arc = "multiplicity='2'"}.text(), "the attribute 'multiplicity' of 'arc'"},
      {Race{.in_net = "<referencePlace id='r' ref='ok'><initialMarking/></referencePlace>"}.text(),
       "'initialMarking' in 'referencePlace'"},
      {Race{.in_net = "<priorities/>"}.text(), "'priorities' in 'net'"},
      {Race{.in_root = "<query name='q'/>"}.text(), "TAPAAL's query"},
      {Race{.in_root = "<finalmarkings><marking><place idref='no'/></marking></finalmarkings>"}.text(),
       "final marking"},
      {Race{.in_a = "<delay><interval><cn>4</cn><cn>9</cn></interval></delay>"}.text(), "the timing of 'a'"},
      {Race{}.text() + "x", "outside the root element"},
  };
  for (const auto& [text, expected] : cases) {
    INFO(text << '\n' << only_warning(text));
    CHECK(has(only_warning(text), expected));
  }
  CHECK(best_chance(Race{.in_a = "<delay><interval><cn>0</cn><ci>infty</ci></interval></delay>"
                                 "<guard><expression>True</expression></guard>",
                         .on_ok = "invariant='&lt; inf' positionX='1' positionY='2' displayName='true'"}
                        .text()) == Rational(1, 2));
}

TEST_CASE("a capacity is judged again under the question, also after a conversion") {
  const std::string limited = Race{.in_ok = "<capacity><value>1</value></capacity>"}.text();
  Question question;
  question.mark = {"s=2"};
  for (const std::string& text : {limited, write(parse(limited), Format::pnml)}) {
    Instance instance = parse(text);
    CHECK(has(error_of([&] { ask(question, instance); }), "'ok' has the capacity 1"));
  }
  question.rate = {"a=0"};
  Instance instance = parse(limited);
  CHECK(error_of([&] { ask(question, instance); }).empty());
  question = {};
  question.rate = {"a=1"};
  CHECK(has(error_of([&] { ask(question, instance); }), "capacities that do bind"));
}

TEST_CASE("final markings and silent transitions survive both dialects") {
  const Net mined = read_quietly(
      Race{.in_a = "<name><text>skip</text></name><toolspecific tool='ProM' activity='tau\\n$invisible$'/>",
           .in_net = "<finalmarkings><marking><place idref='s'><text>0</text></place><place idref='ok'>"
                     "<text>2</text></place></marking><marking><place idref='s'/></marking></finalmarkings>"}
          .text());
  const std::vector<FinalMarking> expected = {{{1, 2}}, {{0, 1}}};
  for (const Format format : {Format::pnml, Format::prom}) {
    const Net again = read_quietly(write(mined, format));
    CHECK(again.look().final_markings == expected);
    CHECK((again.transition_look(0).invisible && !again.transition_look(1).invisible));
  }
  CHECK(xml::validate(write(mined, Format::pnml), "out", Format::pnml, std::nullopt).empty());
  const std::string prom = write(mined, Format::prom);
  CHECK(has(prom, R"(<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>)"));
  CHECK(has(prom, R"(<marking><place idref="ok"><text>2</text></place></marking>)"));
}

TEST_CASE("SLPN is written with exact weights, and what it drops is named") {
  Net net = net_of("a", {"go!@1/3: a -> 2*b", "tau: a -> "});
  net.set_look({{}, {}, {}, {{"go on", {}}, {"", {}, true}}, {}});
  reward(net, {"b=1"});
  std::vector<std::string> warnings;
  WriteOptions options;
  options.warn = [&](const Location& /*where*/, const std::string& text) { warnings.push_back(text); };
  std::string values;
  const std::string text = write(net, Format::slpn, options);
  for (const std::string_view line : split(text, '\n')) {
    if (!line.starts_with('#')) put(values, line, '|');
  }
  CHECK(values == "stochastic labelled Petri net|2|1|0|2|label go on|1/3|1|0|2|1|1|silent|1|1|0|0||");
  CHECK(has(warnings.at(0), "rewards; controllable transitions; ids"));
  CHECK((write(parse(text), Format::slpn, options) == text && warnings.size() == 1));
}

}  // namespace sdpn::test

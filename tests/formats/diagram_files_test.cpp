#include <sdpn/diagram_files.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/questions/strategy.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

using Numbers = std::vector<Rational>;

Diagram diagram_in(std::string text, ReadOptions options = {}, std::vector<std::string>* warnings = nullptr) {
  if (warnings != nullptr)
    options.warn = [&](const Location& /*where*/, const std::string& what) { warnings->push_back(what); };
  return std::get<DiagramDocument>(read_any(std::move(text), "in", options)).diagram;
}

std::string fault_in(const std::string& text) {
  return error_of([&] { read_any(text, "in"); });
}

const Variable& node_named(const Diagram& diagram, std::string_view name) {
  return diagram.node(diagram.find_node(name).value());
}

std::string smile(const std::string& nodes) {
  return "<smile version='1.0' id='m'><nodes>" + nodes + "</nodes></smile>";
}

std::string smile_node(const std::string& type, const std::string& id, const std::string& rest = {}) {
  return '<' + type + " id='" + id + "'><state id='y'/><state id='n'/>" + rest + "</" + type + '>';
}

std::string fair_coin(const std::string& id) {
  return smile_node("cpt", id, "<probabilities>0.5 0.5</probabilities>");
}

std::string smile_utility(const std::string& id, const std::string& parents, const std::string& numbers) {
  return "<utility id='" + id + "'><parents>" + parents + "</parents><utilities>" + numbers +
         "</utilities></utility>";
}

// A coin 0, a decision 1, a coin 2 and a decision 3, which wins by naming the first coin.
std::string uai_diagram(const std::string& header, const std::string& order = "4; 4; 3; 2; 1; 0;") {
  return header + " 4  2 2 2 2  3  1 0  1 2  2 0 3  2 0.5 0.5  2 0.5 0.5  4 1 0 0 1\n4 C D C D 3 P P U\n" +
         order;
}

constexpr std::string_view kUmbrella = R"(net {}
  node Rain { states = ("yes" "no"); } decision Take { states = ("yes" "no"); } utility Joy { }
  potential (Rain) { data = (1 3); }
  potential (Take | Rain) { data = ((1 0) (1 0)); }
  potential (Joy | Rain Take) { data = ((2 % under the umbrella
     -6) (-1 4)); })";

}  // namespace

TEST_CASE("a program for networks gets a refusal, and never a diagram's chance nodes") {
  CHECK(has(error_reading(std::string(kUmbrella)), "influence diagram"));
  CHECK(has(error_reading(smile(fair_coin("a") + smile_utility("u", "a", "1 2"))), "influence diagram"));
  CHECK(has(error_reading(smile(fair_coin("a") + smile_node("decision", "d"))), "influence diagram"));
  CHECK(has(error_reading(uai_diagram("ID")), "influence diagram"));
  CHECK(std::holds_alternative<BayesNet>(parse(smile(fair_coin("a")))));
}

TEST_CASE("Hugin's and BIFXML's diagrams are read, and a decision's table does not count") {
  CHECK(solve(diagram_in(std::string(kUmbrella))).value.lower == Rational(7, 2));  // 1/4 * 2 + 3/4 * 4
  const std::string start =
      "<BIF VERSION='0.3'><NETWORK><VARIABLE "
      "TYPE='decision'><NAME>d</NAME><OUTCOME>a</OUTCOME><OUTCOME>b</OUTCOME>"
      "</VARIABLE><VARIABLE TYPE='utility'><NAME>u</NAME><OUTCOME>0</OUTCOME></VARIABLE>";
  const std::string table = "<DEFINITION><FOR>u</FOR><GIVEN>d</GIVEN><TABLE>-5 -3</TABLE></DEFINITION>";
  CHECK(solve(diagram_in(start + table + "</NETWORK></BIF>")).value.lower == -3);
  std::vector<std::string> warnings;
  const std::string with_rule =
      start + table + "<DEFINITION><FOR>d</FOR><TABLE>1 0</TABLE></DEFINITION></NETWORK></BIF>";
  CHECK(solve(diagram_in(with_rule, {}, &warnings)).value.lower == -3);
  CHECK((warnings.size() == 1 && has(warnings.front(), "the table of a decision")));
  CHECK(has(fault_in(start + "</NETWORK></BIF>"), "'u' has no table"));
  CHECK(has(fault_in(start + table + "<PROPERTY>sdpn_objective = joint</PROPERTY></NETWORK></BIF>"),
            "only sdpn_threshold"));
}

TEST_CASE("XDSL's tables have the last parent fastest, also those of deterministic nodes") {
  const auto network = std::get<BayesNet>(parse(smile(
      fair_coin("a") + fair_coin("b") +
      smile_node("cpt", "c",
                 "<parents>a b</parents><probabilities>1 0 0.5 0.5 0.25 0.75 0 1</probabilities>") +
      smile_node("deterministic", "d", "<parents>a b</parents><resultingstates>n y n n</resultingstates>"))));
  CHECK(network.variable(2).row(1)[0] == Rational(1, 2));
  CHECK(network.variable(3).table == Numbers{0, 1, 1, 0, 0, 1, 0, 1});
}

TEST_CASE("in a noisy-max node the earliest state that a parent or the leak draws wins") {
  // The first parent acts in its second state, and the other in its first.
  const auto network = std::get<BayesNet>(
      parse(smile(fair_coin("a") + fair_coin("b") +
                  smile_node("noisymax", "c",
                             "<state id='z'/><parents>a b</parents><strengths>1 0 0 1</strengths>"
                             "<parameters>0.5 0.25 0.25 0 0 1  0 0.5 0.5 0 0 1  0.2 0 0.8</parameters>"))));
  const Rational tenth(1, 10);
  CHECK(network.variable(2).table == Numbers{2 * tenth, 4 * tenth, 4 * tenth, 2 * tenth, 0, 8 * tenth,
                                             6 * tenth, 3 * tenth, tenth, 6 * tenth, 2 * tenth, 2 * tenth});
}

TEST_CASE("a noisy-max table beyond the size limit is refused with its node's name") {
  std::string nodes;
  std::string parents;
  std::string strengths;
  std::string parameters;
  for (int parent = 0; parent < 40; ++parent) {
    nodes += fair_coin('p' + std::to_string(parent));
    parents += " p" + std::to_string(parent);
    strengths += " 0 1";
    parameters += " 0.5 0.5 0 1";
  }
  const std::string text =
      smile(nodes + smile_node("noisymax", "wide",
                               "<parents>" + parents + "</parents><strengths>" + strengths +
                                   "</strengths><parameters>" + parameters + " 0 1</parameters>"));
  CHECK_THROWS_AS(read(text, "in"), LimitError);
  CHECK(has(fault_in(text), "noisy-max node 'wide'"));
}

TEST_CASE("the weights of nested sums multiply along each path") {
  const Diagram diagram =
      diagram_in(smile(fair_coin("a") + smile_utility("u", "a", "1 0") + smile_utility("v", "a", "1 0") +
                       smile_utility("w", "a", "1 0") +
                       "<mau id='m'><parents>u v</parents><weights>2 3</weights></mau>"
                       "<mau id='top'><parents>m u</parents><weights>10 -1</weights></mau>"));
  CHECK(node_named(diagram, "u").table == Numbers{19, 0});
  CHECK(node_named(diagram, "v").table == Numbers{30, 0});
  CHECK(node_named(diagram, "w").table == Numbers{1, 0});
}

TEST_CASE("what XDSL holds beyond tables is refused by name") {
  CHECK(has(fault_in(smile("<equation id='e'><definition>e=1</definition></equation>")),
            "'e' is an equation node"));
  CHECK(has(fault_in(smile("<maux id='m'><expression>u*v</expression></maux>")),
            "'m' is a utility expression"));
  CHECK(has(fault_in(smile("<cpt id='a' dynamic='plate'/>")), "'a' is a dynamic node"));
  CHECK(has(fault_in("<smile><nodes/><dynamic numslices='3'/></smile>"), "dynamic"));
  CHECK(has(fault_in(smile(smile_node("noisyadder", "s"))), "'noisyadder'"));
  CHECK(has(fault_in(smile(fair_coin("a") + "<mau id='m'><parents>a</parents><weights>1</weights></mau>")),
            "no utility"));
  CHECK(has(fault_in(smile(smile_node(
                "cpt", "a", "<probabilities>1 0</probabilities><probabilities>0 1</probabilities>"))),
            "second 'probabilities'"));
  CHECK(has(
      fault_in(smile(
          fair_coin("a") +
          smile_node("noisymax", "c",
                     "<parents>a</parents><strengths>0 0</strengths><parameters>1 0 0 1 0 1</parameters>"))),
      "twice"));
}

TEST_CASE("an XDSL file in which GeNIe would remember more gets a warning") {
  const std::string text =
      smile(fair_coin("a") + smile_node("decision", "d", "<parents>a</parents>") +
            smile_node("decision", "e", "<parents>d</parents>") + smile_utility("u", "e", "1 0"));
  std::vector<std::string> warnings;
  diagram_in(text, {.no_forgetting = true}, &warnings);
  CHECK(warnings.empty());
  diagram_in(text, {}, &warnings);
  CHECK((warnings.size() == 1 && has(warnings.front(), "'e' does not see 'a'")));
}

TEST_CASE("a UAI decision sees the block before it, and under ID all earlier blocks") {
  CHECK(solve(diagram_in(uai_diagram("LIMID"))).value.lower == Rational(1, 2));
  CHECK(solve(diagram_in(uai_diagram("ID"))).value.lower == 1);
  CHECK(solve(diagram_in(uai_diagram("LIMID"), {.no_forgetting = true})).value.lower == 1);
  CHECK(has(fault_in(uai_diagram("ID", "4; 3; 3; 2 1; 0;")), "mixes decisions and chance"));
  CHECK(has(fault_in(uai_diagram("ID", "4; 3; 3; 2; 1;")), "variable 0 is in none"));
  CHECK(has(fault_in(uai_diagram("ID", "5; 4; 3; 2; 1; 0;")), "has 4 variables"));
  CHECK(has(fault_in("ID 1 2 1 1 0 2 1 0"), ".id and .pvo"));
}

TEST_CASE("a utility that is no decimal comes back exactly, unless its entry was edited") {
  const Diagram diagram({{"u", {"0"}, {}, {Rational(-1, 3)}}}, {NodeKind::utility});
  std::string text = write(diagram, Format::xdsl);
  CHECK(has(text, "<utilities>-0.333333333333333333<"));
  CHECK(diagram_in(text).node(0).table == Numbers{Rational(-1, 3)});
  text.replace(text.find("-0.333333333333333333"), 21, "5");
  std::vector<std::string> warnings;
  CHECK(diagram_in(text, {}, &warnings).node(0).table == Numbers{5});
  CHECK(warnings.size() == 1);
}

TEST_CASE("a strategy is read by rows, and a row may leave parents out") {
  const Diagram diagram = diagram_in(std::string(kUmbrella));
  const auto strategy_in = [&](std::string text) {
    const ReadOptions options;
    StrategyBuilder builder(diagram, Budget::standard());
    builder.read_json({std::move(text), "in", options, Budget::standard()});
    return std::move(builder).build();
  };
  CHECK(
      strategy_in(
          R"({"strategy": {"Take": [{"given": {"Rain": "no"}, "choose": "no"}, {"given": {"Rain": "yes"}, "choose": "yes"}]}})") ==
      Witness{0, 1});
  CHECK(strategy_in(R"({"Take": [{"choose": "no"}]})") == Witness{1, 1});
  CHECK(strategy_in(R"({"Take": "no"})") == Witness{1, 1});
  const auto fault = [&](const std::string& text) { return error_of([&] { strategy_in(text); }); };
  CHECK(has(fault(R"({"Take": [{"given": {"Rain": "no"}, "choose": "no"}]})"),
            "no choice for 'Take' in the row (Rain=yes)"));
  CHECK(has(fault(R"({"Take": [{"choose": "no"}, {"choose": "yes"}]})"), "two choices"));
  CHECK(has(fault(R"({"Take": [{"given": {"Joy": "0"}, "choose": "no"}]})"), "does not see"));
  CHECK(has(fault(R"({"Tak": "no"})"), "did you mean 'Take'"));
  CHECK(has(fault(R"({"Take": [{"givn": {}, "choose": "no"}]})"), "each row"));
}

}  // namespace sdpn::test

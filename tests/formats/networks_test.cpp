#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/io/xml/validate.hpp"
#include "formats/questions/names.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

// In each sample, P(c = 0 | a, b) is 0.1, 0.2, 0.3 and 0.4 for (a, b) = 00, 01, 10 and 11.
constexpr std::string_view kRoots =
    "variable a { type discrete [ 2 ] { 0, 1 }; }\nvariable b { type discrete[2] {0 1}; }\nvariable c { type "
    "discrete [2] { 0, 1 }; }\n"
    "probability ( a ) { table 0.5, 0.5; }\nprobability ( b ) { default .5 5e-1; }\n";

std::string bif(std::string_view table) {
  return std::string(kRoots) + "probability ( c | a, b ) {\n" + std::string(table) + "\n}\n";
}

std::string xmlbif(std::string_view version, std::string_view state_tag, std::string_view table_tag,
                   std::string_view entries) {
  std::string text;
  put(text, "<BIF", version, "><NETWORK>");
  for (const char* name : {"a", "b", "c"}) {
    put(text, "<VARIABLE><NAME>\n ", name, " </NAME><!- odd -><", state_tag, ">0</", state_tag, "><",
        state_tag, ">1</", state_tag, "></VARIABLE><", table_tag, "><FOR>", name, "</FOR>",
        *name == 'c' ? "<GIVEN>a</GIVEN><GIVEN>b</GIVEN>" : "", "<TABLE>", *name == 'c' ? entries : "0.5 0.5",
        "</TABLE></", table_tag, '>');
  }
  return text + "</NETWORK></BIF>";
}

BayesNet network_from(std::string text, const ReadOptions& options = {},
                      std::vector<std::string>* warnings = nullptr) {
  return std::get<BayesNet>(parse(std::move(text), options, warnings));
}

}  // namespace

TEST_CASE("every format and dialect gives the entries in the same order") {
  const std::vector<std::string> samples = {
      bif("(1, 1) 0.4, 0.6; (0, 0) 0.1, 0.9; (1, 0) 0.3, 0.7; (0, 1) 0.2, 0.8;"),
      bif("table 0.1 0.2 0.3 0.4 0.9 0.8 0.7 0.6;"),
      bif("(0, 0) 0.1, 0.9; default 0.4, 0.6; (1, 0) 0.3, 0.7; (0, 1) 0.2, 0.8;"),
      bif("(*, *) 0.4 0.6; (0, *) 0.2 0.8; (0, 0) 0.1 0.9; (1, 0) 0.3 0.7;"),
      "// first\nnetwork \"n\" { property x = 1\n property \"y; z\" ;\nprobability ( \"c\" \"a\" \"b\" ) { "
      "table 0.1 0.2 0.3 0.4 /* ; */ 0.9 0.8 0.7 0.6 ; }\nfree text\n" +
          std::string(kRoots) + "}",
      xmlbif(" VERSION='0.3'", "OUTCOME", "DEFINITION", "0.1 0.9 0.2 0.8 <!-- a=1 --> 0.3 0.7 0.4 0.6"),
      "  <?XML VERSION=\"1.0\"?><!DOCTYPE BIF [<!ELEMENT BIF (NETWORK)*>]>" +
          xmlbif("", "VALUE", "PROBABILITY", "0.1 0.2 0.3 0.4 0.9 0.8 0.7 0.6"),
      lowered(xmlbif(" xmlns='x'", "OUTCOME", "DEFINITION", "0.1 0.9 0.2 0.8 0.3 0.7 0.4 0.6")),
      "BAYES 3 2 2 2 3 1 0 1 1 3 0 1 2 # scopes\n2 .5 .5 2 .5 .5 8 0.1 0.9 0.2 0.8 0.3 0.7 0.4 0.6",
      R"x(net { x = "%;"; } node a { states = ("0" "1"); } node b { states = (0 1); }
          discrete node c { states = ("0" "1"); }
          potential (a) { data = (1 1); } potential (b |) { data = (1 1); }
          potential (c | a b) { data = (((1 9) % row
                                         (2 8)) ((3 7) (4 6))); })x",
  };
  const std::vector<Rational> expected = {{1, 10}, {9, 10}, {1, 5}, {4, 5}, {3, 10}, {7, 10}, {2, 5}, {3, 5}};
  for (const std::string& sample : samples) {
    INFO(sample);
    const BayesNet network = network_from(sample);
    CHECK(network.variable(2).parents == std::vector<VariableId>{0, 1});
    CHECK(network.variable(2).table == expected);
  }
}

TEST_CASE("a damaged network is refused with its position") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {bif("(0, 0) 0.1, 0.9;"), "6:15: the table of 'c' lacks the row (a=0, b=1)"},
      {bif("default 0.5 0.5; (0, 0) 0.1, 0.9; (0, 0) 0.2, 0.8;"),
       "7:35: the row (a=0, b=0) of 'c' is given twice"},
      {bif("table 0.1 0.9;"), "7:1: the table of 'c' needs 8 entries, and has 2"},
      {bif("default 0,5 0,5;"), "decimal commas"},
      {bif("(0, 2) 0.1, 0.9;"), "7:1: variable 'b' has no state '2'"},
      {bif("default 0.5 x;"), "7:13: expected a number"},
      {bif("default 1.5 -0.5;"), "negative entry"},
      {bif("default 0 0;"), "only zeros"},
      {bif("property function max; default 0.5 0.5;"), "noisy-max"},
      {std::string(kRoots), "3:10: variable 'c' has no table"},
      {"variable a { type discrete [ 3 ] { x, y }; }", "lists 2 states"},
      {"variable a { type discrete [ 2 ] { x, x }; }", "has the state 'x' twice"},
      {"network n { property sdpn_version = 3 ; }", "a newer sdpn"},
      {"network n { property sdpn_treshold = 2 ; }", "no property 'sdpn_treshold'"},
      {xmlbif(" VERSION='0.3'", "OUTCOME", "PROBABILITY", "1 0 1 0 1 0 1 0"),
       "order their entries differently"},
      {"<BIF><NETWORK><VARIABLE TYPE='continuous'><NAME>d</NAME></VARIABLE></NETWORK></BIF>",
       "only discrete chance variables"},
      {"MARKOV 1 2", "the number of factors"},
      {"BAYES 1 4000000000", "1:9: a number of states must be"},
      {"BAYES 2 2 2 2 2 1 0 2 1 0 4 1 0 1 0 4 1 0 1 0", "has a second table"},
      {"net {} continuous node x {}", "'continuous' nodes are not supported"},
      {"net {} node x { states = (\"a\"); } potential (x) { }", "has no entries"},
  };
  for (const auto& [text, expected] : cases) {
    INFO(error_reading(text));
    CHECK(has(error_reading(text), expected));
  }

  std::string huge = "network n {}";
  std::string family;
  for (int i = 0; i < 50; ++i) {
    put(huge, "variable v", std::to_string(i), " { type discrete { 0, 1 }; }");
    put(family, " v", std::to_string(i));
  }
  CHECK(
      has(error_reading(huge + "probability (" + family + ") { default 1 0; }"), "may be left to defaults"));
}

TEST_CASE("BIF names may have blanks, brackets and commas, as pgmpy writes them") {
  const BayesNet network = network_from(
      "network my (net) {\n}\n"
      "variable load (%) {\n type discrete [ 2 ] { (0, 5], (5, 10] };\n}\n"
      "variable soil type {\n type discrete [ 2 ] { dry, dry (very) };\n}\n"
      "variable crop {\n type discrete [ 1 ] { not known };\n}\n"
      "variable c {\n type discrete [ 2 ] { 0, 1 };\n}\n"
      "probability ( load (%) ) { table 0.5, 0.5 ; }\nprobability ( soil type ) { table 0.5, 0.5 ; }\n"
      "probability ( crop | soil type ) { (dry) 1; (dry (very)) 1; }\n"
      "probability ( c | load (%), soil type ) {\n ( (5, 10], dry (very) ) 0.4, 0.6;\n ( (0, 5], dry ) 0.1, "
      "0.9;\n"
      " ( (5, 10], dry ) 0.3, 0.7;\n ( (0, 5], dry (very) ) 0.2, 0.8;\n}\n");
  CHECK((network.variable(0).name == "load (%)" && network.variable(2).states.at(0) == "not known"));
  CHECK(network.variable(0).states == std::vector<std::string>{"(0, 5]", "(5, 10]"});
  CHECK(network.variable(3).table ==
        std::vector<Rational>{{1, 10}, {9, 10}, {1, 5}, {4, 5}, {3, 10}, {7, 10}, {2, 5}, {3, 5}});
  CHECK_NOTHROW(check_round_trips(network));
}

TEST_CASE("a comma between digits is part of a BIF name only where the count of states says so") {
  const auto states = [](const std::string& declared) {
    return network_from("variable x { type discrete " + declared + "; } probability (x) { table 0.5 0.5; }")
        .variable(0)
        .states;
  };
  CHECK(states("[ 2 ] { 1,000, 2,000 }") == std::vector<std::string>{"1,000", "2,000"});
  CHECK(states("[ 2 ] { 1,000 }") == std::vector<std::string>{"1", "000"});
  CHECK(states("{ 0,1 }") == std::vector<std::string>{"0", "1"});
}

TEST_CASE("a Hugin class without instances is a network") {
  const std::string flat =
      R"(class c { inputs = (); outputs = (x); sdpn_threshold = "1/2"; HR_Grid_X = "10";
                   node x { states = ("a" "b"); } potential (x) { data = (1 3); } })";
  const BayesNet network = network_from(flat);
  CHECK((network.variable(0).table[0] == Rational(1, 4) && network.question().threshold == Rational(1, 2)));
  CHECK(has(error_reading(flat + flat), "several classes"));
  CHECK(has(error_reading("class c { instance i : d (); }"), "instances"));
}

TEST_CASE("the network readers account for what they do not know") {
  const auto xml = [](std::string_view in_variable, std::string_view in_table) {
    std::string text;
    put(text, "<BIF><NETWORK><VARIABLE><NAME>x</NAME><OUTCOME>a</OUTCOME>", in_variable,
        "</VARIABLE><DEFINITION><FOR>x</FOR><TABLE>1</TABLE>", in_table, "</DEFINITION></NETWORK></BIF>");
    return text;
  };
  const auto hugin = [](std::string_view in_node, std::string_view in_potential) {
    std::string text;
    put(text, "net {} node x { states = (\"a\"); ", in_node, " } potential (x) { data = (1); ", in_potential,
        " }");
    return text;
  };
  const std::string whole = bif("default 0.5 0.5;");
  for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
           {whole + "property sdpn_threshold = 1/2 ;", "text between the blocks"},
           {xml("<OBS>a</OBS>", ""), "the element 'OBS' in 'VARIABLE'"},
           {xml("", "") + "more", "outside the root element"},
           {hugin("prior = (1 2); note = \"free\";", "experience = (5);"), "the attribute 'prior' of a node"},
           {hugin("ismapvariable = \"true\";", ""), "'ismapvariable'"},
           {"BAYES 1 1 1 1 0 1 1 7", "what follows the last table"}}) {
    INFO(text);
    std::vector<std::string> warnings;
    network_from(text, {}, &warnings);
    CHECK((warnings.size() == 1 && has(warnings.front(), expected)));
  }
  for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
           {"network n { property sdpn-threshold = 1 ; }" + whole, "no property 'sdpn-threshold'"},
           {"network n { property sdpn_threshold = 1 ; property sdpn_threshold = 0 ; }" + whole,
            "given twice"},
           {bif("property sdpn_map = true ; default 0.5 0.5;"), "not to a table"},
           {xml("<PROPERTY>sdpn_map = true</PROPERTY><PROPERTY>sdpn_map = false</PROPERTY>", ""),
            "given twice"},
           {xml("<OUTCOME>b<OR/></OUTCOME>", ""), "the element 'OR' in 'OUTCOME'"},
           {xml("", "<LEAK>0.1</LEAK>"), "the element 'LEAK' in 'DEFINITION'"},
           {xml("", "<PROPERTY>function max</PROPERTY>"), "noisy-max"},
           {hugin("", "leak = (0.1);"), "the attribute 'leak' of a potential"},
           {hugin("sdpn_evidence = (\"a\" \"b\");", ""), "takes one value"}}) {
    INFO(error_reading(text));
    CHECK(has(error_reading(text), expected));
  }
  // A property without its semicolon does not swallow the row after it.
  CHECK(network_from(bif("default 0.5 0.5; property note\n(0, 0) 0.1 0.9;")).variable(2).table[0] ==
        Rational(1, 10));
}

TEST_CASE("a row is divided by its sum: silently, with one warning, or only on request") {
  std::vector<std::string> warnings;
  CHECK(network_from(bif("default 0.33333 0.66666;"), {}, &warnings).variable(2).table[0] == Rational(1, 3));
  CHECK(warnings.empty());
  CHECK(network_from(bif("default 0.33 0.66;"), {}, &warnings).variable(2).table[0] == Rational(1, 3));
  CHECK(warnings.size() == 1);
  const std::string far = bif("default 0.5 0.5;\n(1, 0) 0.3 0.6;");
  CHECK(has(error_reading(far), "8:1: for 'c', the row (a=1, b=0) sums to 0.9"));
  CHECK(network_from(far, {.normalize = true}).variable(2).table[4] == Rational(1, 3));
}

TEST_CASE("fractions are written as decimals that read back exactly, and decimals as they were") {
  CHECK(has(write(BayesNet({{"a", {"x", "y"}, {}, {1, 2}}}), Format::bif),
            "table 0.33333333333333333, 0.66666666666666666;"));
  CHECK(has(write(BayesNet({{"a", {"x", "y"}, {}, {1, 5}}}), Format::bif),
            "table 0.166666666666666666, 0.83333333333333333;"));
  CHECK(has(write(parse(bif("default 0.3333333 0.6666666;")), Format::xmlbif), "0.3333333 0.6666666 "));
}

TEST_CASE("names become legal without collisions, and come back") {
  BayesNet network({{"a b", {"1 a", "1a", "_1_a", ">=7.5", "7"}, {}, {1, 1, 1, 1, 1}},
                    {"a_b", {"x"}, {}, {1}},
                    {"A_B", {"x"}, {}, {1}},
                    {"table", {"x"}, {}, {1}}});
  network.set_question({{{0, 3}}, {}, Objective::joint, {}});
  const std::string text = write(network, Format::bif);
  for (const char* line : {"variable a_b_2 {", "{ _1_a_2, _1a, _1_a, __7_5, 7 }", "sdpn_evidence = __7_5 ;",
                           "variable a_b {", "variable A_B_3 {", "variable _table {"})
    CHECK(has(text, line));
  CHECK_NOTHROW(check_round_trips(network));
  CHECK(observation_named(network, "a b=>=7.5").state == 3);
  CHECK(xml::validate(write(network, Format::xmlbif), "out", Format::xmlbif, std::nullopt).empty());
}

}  // namespace sdpn::test

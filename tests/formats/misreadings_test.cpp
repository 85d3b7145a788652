// Files that look like what we read and mean something else: each gets its right value, a warning or a
// refusal.
#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/io/strings.hpp"
#include "formats/questions/question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

std::string said_of(const std::string& text, const ReadOptions& options = {}) {
  std::vector<std::string> warnings;
  parse(text, options, &warnings);
  std::string all;
  for (const std::string& warning : warnings) all += warning + '\n';
  return all;
}

// The transition a takes one token from p, and b takes `taken_by_b`.
struct Rivals {
  std::string in_a = {};
  std::string in_b = {};
  int tokens = 1;
  int taken_by_b = 1;
  std::string in_net = {};

  [[nodiscard]] std::string text() const {
    return fmt::format(
        "<pnml><net id='n'><place id='p'><initialMarking><text>{}</text></initialMarking></place>"
        "<transition id='a'>{}</transition><transition id='b'>{}</transition><arc id='x' source='p' "
        "target='a'/>"
        "<arc id='y' source='p' target='b'><inscription><text>{}</text></inscription></arc>{}</net></pnml>",
        tokens, in_a, in_b, taken_by_b, in_net);
  }
};

constexpr const char* kInfiniteServer =
    "<rate><value>1</value></rate><infiniteServer><value>true</value></infiniteServer>";

// Two transitions compete for p0; the second has the label `pay` and the weight 3.
std::string slpn_with(std::string_view label, std::string_view weight) {
  return fmt::format("stochastic labelled Petri net\n1\n1\n2\n{}\n{}\n1\n0\n0\nlabel pay\n3\n1\n0\n0\n",
                     label, weight);
}

Rational chance_of_paying(const std::string& text) {
  Instance net = parse(text);
  Question question;
  question.goal = {"pay"};
  ask(question, net);
  return optimum_of(net);
}

// What pgmpy makes of our XMLBIF.
std::string without_network_properties(std::string text) {
  const std::size_t first = text.find("<PROPERTY>");
  return text.erase(first, text.find("<VARIABLE") - first);
}

}  // namespace

TEST_CASE("a net with conflicts and no rates gets one warning, which our own files never get") {
  const std::string bare = Rivals{}.text();
  CHECK(said_of(bare) ==
        "the file gives no rate or weight, so all rates are taken as 1, and rivals such as 'a' and 'b' are "
        "equally likely; give rates with --rate\n");
  CHECK(said_of(bare, {.sets_rates = true}).empty());
  CHECK(said_of(Rivals{.in_a = "<rate><value>1</value></rate>"}.text()).empty());
  CHECK(said_of(Rivals{.in_a = "<toolspecific tool='sdpn' version='1'><controllable/></toolspecific>"}.text())
            .empty());
  CHECK(said_of(Rivals{.in_net = "<toolspecific tool='sdpn' version='1'/>"}.text()).empty());
  CHECK(said_of("<pnml><net id='n'><place id='p'/><transition id='a'/><arc id='x' source='p' "
                "target='a'/></net></pnml>")
            .empty());
  for (const Format format : {Format::pnml, Format::prom, Format::pipe, Format::slpn})
    CHECK(said_of(write(parse(bare), format)).empty());
  CHECK(has(error_reading("<project><gspn/></project>"), "give its rates again with --rate"));
}

TEST_CASE("an infinite server is refused where it can decide a conflict, and only there") {
  CHECK(has(error_reading(Rivals{kInfiniteServer, "", 2}.text()), "'a' is an infinite server"));
  // With two tokens, a could fire twice at once and b once.
  CHECK(
      has(error_reading(Rivals{kInfiniteServer, kInfiniteServer, 2, 2}.text()), "'a' is an infinite server"));
  CHECK(said_of(Rivals{kInfiniteServer, kInfiniteServer, 5}.text()).empty());
  CHECK(said_of(Rivals{"", kInfiniteServer, 3, 2}.text()).empty());

  const auto error_asking = [](const Rivals& rivals, const std::string& marking, PolicyKind kind) {
    Document document = read(rivals.text(), "in");
    Question question;
    question.mark = {marking};
    return error_of([&] { ask(question, document, kind, {}, Budget::standard()); });
  };
  CHECK(error_asking({kInfiniteServer}, "p", PolicyKind::positional).empty());
  CHECK(has(error_asking({kInfiniteServer}, "p=2", PolicyKind::constant), "infinite server"));
  // The pace of a cell beside another decides what a positional policy gets to see.
  const Rivals beside = {kInfiniteServer, kInfiniteServer, 1, 1,
                         "<place id='q'/><transition id='c'/><arc id='z' source='q' target='c'/>"};
  CHECK(error_asking(beside, "p=2,q", PolicyKind::constant).empty());
  CHECK(has(error_asking(beside, "p=2,q", PolicyKind::positional), "infinite server"));
}

TEST_CASE("SLPN is read as Ebi reads it") {
  const std::vector<std::pair<std::string, std::string>> labels = {
      {"label pay ", "pay "},
      {"  label  pay", " pay"},
      {"multiline label\n first\n\ncosts 5$$\nmultiline$", " first\n\ncosts 5$"},
      {"multiline label\nmultiline$$\n# a comment\nno multiline$ yet\nmultiline$",
       "multiline$\nno multiline$ yet"}};
  for (const auto& [lines, label] : labels) {
    CHECK(std::get<Net>(parse(slpn_with(lines, "1"))).transition_look(0).label == label);
    CHECK(chance_of_paying(slpn_with(lines, "1")) == Rational(3, 4));
  }
  CHECK(has(error_reading(slpn_with("multiline label\nmultiline$$", "1")), "5:1: this label is not closed"));
  CHECK(chance_of_paying(slpn_with("silent", "-1")) == 1);
  CHECK(has(said_of(slpn_with("silent", "-1")), "a negative weight is read as 0"));
  const std::string longer = slpn_with("silent", "1") + "label third\n4\n1\n0\n0\n";
  CHECK((chance_of_paying(longer) == Rational(3, 4) && has(said_of(longer), "what follows them is ignored")));

  std::string warning;
  WriteOptions options;
  options.warn = [&](const Location& /*where*/, const std::string& text) { warning = text; };
  write(parse(slpn_with("label pay ", "1")), Format::pnml, options);
  CHECK(has(warning, "'pay ' will be read as 'pay'"));
}

TEST_CASE("Arjun's multiplier scales the count") {
  // The clause has 7 models.
  const std::string formula =
      "p cnf 3 1\nc p show 1 2 3 0\nc p optshow 1 2 3 0\n1 2 3 0\nc MUST MULTIPLY BY ";
  for (const auto& [multiplier, value] : std::vector<std::pair<std::string, Rational>>{
           {"8 0", 56}, {"2**5", 224}, {"2**0", 7}, {"1/14 0", Rational(1, 2)}, {"0 0", 0}}) {
    INFO(multiplier);
    const Instance network = parse(formula + multiplier);
    CHECK(optimum_of(network) == value);
    CHECK(optimum_of(parse(write(network, Format::wmc))) == value);
  }
  CHECK(has(error_reading(formula + "2\nc MUST MULTIPLY BY 2"), "a second multiplier"));
  CHECK(has(error_reading(formula + "-2"), "a negative multiplier"));
  CHECK(has(error_reading(formula + "2**99999999999"), "the multiplier's exponent"));
  CHECK(has(error_reading(formula + "0.5 + 0.5i 0"), "expected the closing 0"));
  CHECK(
      has(error_reading("p cnf 1 1\nr 0.5 1 0\n1 0\nc MUST MULTIPLY BY 2"), "this comment asks for a count"));
}

TEST_CASE("a directive that is not known asks another question in every dialect") {
  for (const char* rest : {"", "c t wmc\n", "r 0.5 1 0\n"}) {
    INFO(rest);
    CHECK(
        has(error_reading(fmt::format("p cnf 1 1\nc p distribution 0.2 0.8\n{}1 0\n", rest)), "Schlandals"));
    CHECK(has(error_reading(fmt::format("p cnf 1 1\nc p hide 1 0\n{}1 0\n", rest)), "something unknown"));
    CHECK(said_of(fmt::format("c p cnf 9 9\nc p edge 9 9\nc p 1\np cnf 1 1\n{}1 0\n", rest)).empty());
  }
}

TEST_CASE("a no-break space hides no directive") {
  CHECK(optimum_of(parse("p cnf 1 0\nc\u00A0MUST\u00A0MULTIPLY BY 3")) == 6);
  CHECK(optimum_of(parse("p cnf 1 1\nc\u00A0p weight 1 5 0\nc p\u00A0weight -1 2 0\n1 0\n")) == 5);
}

TEST_CASE("a comment that names the atom w is no weight where the file has told its weights") {
  CHECK(optimum_of(parse("p cnf 2 1\nc w 2 4\nc p weight 1 2 0\nc p weight -1 3 0\n1 2 0\n")) == 7);
  CHECK(optimum_of(parse("c t mc\np cnf 2 1\nc w 2 4\nc max 1 10\n1 2 0\n")) == 3);
  CHECK(has(error_reading("p cnf 2 1\nc w 2 4\n1 2 0\n"), "2:3: this comment asks for a weighted count"));
  CHECK(has(error_reading("p cnf 2 1\nc w 2 0.4\nc p weight 1 0.5 0\n1 2 0\n"), "asks for a weighted count"));
}

TEST_CASE("only Cachet's dialect may miscount its clauses") {
  for (const char* header : {"p cnf 2 5\n", "p cnf 2 0\n"}) {
    const std::string text = std::string(header) + "w 1 0.2\nw 2 0.5\n1 2 0\n";
    CHECK(optimum_of(parse(text)) == Rational(3, 5));
    CHECK(has(said_of(text), "and the file has 1; that is usual in this dialect"));
  }
  CHECK(has(error_reading("p cnf 2 5\nc p weight 1 0.2 0\n1 2 0\n"), "--lenient"));
  CHECK(has(error_reading("p cnf 2 2\nw 1 0.2\n1 2 0\n-1"), "is the file cut short?"));
}

TEST_CASE("a refusal names the real cause") {
  CHECK(has(error_reading("2\n1\n1 x1 E\n2 x2 R 0.3\n1 2 0\n"), "DC-SSAT"));
  CHECK(has(error_reading("p sdimacs 1 1\ne 1 0\n1 0\n"), "only 'p cnf' files are supported"));
  CHECK(has(error_reading("p 10.0 20.0 p0 1 n\nt 10.0 80.0 t0 0 w n\ne p0 t0 1 n\n"), "TINA's .ndr"));
  CHECK(has(error_reading("p cnf 1 1\nc p show 1 0\n1 0\n"), "--from wmc"));
  const std::string factor = "MARKOV\n1\n2\n1\n1 0\n2\n0 1\n";
  CHECK(optimum_of(read(factor, "x.uai").instance) == 1);
  for (const char* name : {"x.LG", "x.lg", "x.LG.xz"})
    CHECK(has(error_of([&] { read(factor, name); }), "logarithms"));
}

TEST_CASE("a network that has lost its own properties is not taken for the whole question") {
  const auto stripped = [](const Instance& network) {
    return without_network_properties(write(network, Format::xmlbif));
  };
  CHECK(has(error_reading(stripped(parse("MARKOV\n2\n2 2\n2\n2 0 1\n2 0 1\n4\n1 2 3 5\n4\n7 1 1 4\n"))),
            "has dropped its properties"));
  CHECK(has(said_of(stripped(example("dmap.bif"))), "may have dropped its objective"));
  // Without a clause there is no factor, and the count 4 is all in the scale.
  const Instance scaled = parse("c t mc\np cnf 2 0\n");
  CHECK(has(said_of(stripped(scaled)), "threshold and scale"));
  CHECK(said_of(write(scaled, Format::xmlbif)).empty());
  CHECK(optimum_of(parse(write(scaled, Format::xmlbif))) == 4);
}

}  // namespace sdpn::test

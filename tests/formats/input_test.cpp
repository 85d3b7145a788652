#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/compression.hpp"
#include "formats/io/strings.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/support/decimal.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/samples.hpp"

// The layer that all readers share.
namespace sdpn::test {
namespace {

std::string replaced(std::string_view text, char from, std::string_view to) {
  std::string result;
  for (const char c : text) result += c == from ? to : std::string_view(&c, 1);
  return result;
}

std::string widened(std::string_view ascii, bool big_endian) {
  std::string result;
  for (const char c : ascii) result += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return result;
}

}  // namespace

TEST_CASE("every format round-trips random instances exactly") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    INFO("seed " << seed);
    REQUIRE_NOTHROW(check_round_trips(random_question(seed)));
  }
}

TEST_CASE("a file gives the same instance however it was saved") {
  const auto [name, format] = GENERATE(table<std::string, Format>({{"safc.pnml", Format::pnml},
                                                                   {"dmap.bif", Format::bif},
                                                                   {"dmap.bif", Format::xmlbif},
                                                                   {"dmap.bif", Format::hugin},
                                                                   {"dmap.bif", Format::uai},
                                                                   {"formula.cnf", Format::dimacs},
                                                                   {"formula.cnf", Format::smt2}}));
  const std::string clean = write(parse(write(example(name), format)), format);
  const std::size_t half = clean.size() / 2;
  const std::vector<std::string> variants = {
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + widened(clean, false),
      "\xFE\xFF" + widened(clean, true),
      widened(clean, false),
      replaced(clean, '\n', "\r\n"),
      replaced(clean, '\n', "\r"),
      "\n\n" + clean + "\x1A",
      std::string(trimmed(clean)),
      compressed_for("x.gz", clean),
      compressed_for("x.xz", clean),
      compressed_for("x.bz2", clean),
      compressed_for("x.gz", clean.substr(0, half)) + compressed_for("x.gz", clean.substr(half))};
  for (const std::string& variant : variants) CHECK(write(parse(variant), format) == clean);
}

TEST_CASE("a code page is taken from the file or the user, and a guess is announced") {
  const auto first_place = [](const std::string& text, const ReadOptions& options,
                              std::vector<std::string>* warnings = nullptr) {
    return std::string(std::get<Net>(parse(text, options, warnings)).place_id(0));
  };
  const std::string body = "<pnml><net><place id='\xE4'/></net></pnml>";
  std::vector<std::string> warnings;
  CHECK(first_place("<?xml version='1.0' encoding='ISO-8859-7'?>" + body, {}, &warnings) == "δ");
  CHECK(first_place(body, {.charset = "CP1251"}, &warnings) == "д");
  CHECK(first_place("<!-- \xE4 --><pnml><net><place id='a'/></net></pnml>", {}, &warnings) == "a");
  CHECK(warnings.empty());
  CHECK(first_place(body, {}, &warnings) == "ä");
  CHECK(has(warnings.at(0), "Windows-1252"));
}

TEST_CASE("damaged and foreign bytes are named") {
  const std::string packed = compressed_for(GENERATE("x.gz", "x.xz", "x.bz2"), "p cnf 1 1\n1 0\n");
  CHECK(has(error_reading(packed.substr(0, packed.size() - 3)), "damaged or cut short"));
  CHECK(has(error_reading(packed + "junk"), "damaged or cut short"));
  CHECK(error_reading(" \n") == "1:1: the input is empty");
  CHECK(has(error_reading("PK\x03\x04"), "zip files are not read"));
  CHECK(has(error_reading(std::string("p cnf\n 1\0", 9)), "2:3: the file has a zero byte"));
  CHECK(has(error_reading("hello"), "name it with --from"));
}

TEST_CASE("a format that is not read is refused by its name, with a remedy") {
  for (const auto& [text, name] : std::vector<std::pair<std::string, std::string>>{
           {"<?xml version='1.0'?><ProbModelXML/>", "ProbModelXML"},
           {"<project name='p'><gspn/></project>", "PNPRO"},
           {"|0|\n|\nf 0 1 0 1 0 0 0\n", "net/def"},
           {"# by nd\nnet demo\ntr t0 p0 -> p1\npl p0 (1)\n", "TINA's .net"},
           {"p 10.0 20.0 p0 1 n\nt 50.0 20.0 t0 0 w n\ne p0 t0 1 n\n", "TINA's .ndr"},
           {"{ a comment }\nPLACE p;\nMARKING p: 1;\nTRANSITION t CONSUME p: 1; PRODUCE ;", "LoLA"},
           {R"({"jani-version": 1, "variables": [], "probability": {}})", "JANI"},
           {"<bpmn:definitions xmlns:bpmn='x'/>", "BPMN"},
           {"// ~->[DNET-1]->~\nbnet n { node a { }; };", "Netica"},
           {"stochastic process tree\n", "Ebi"},
           {"mdp\nmodule m endmodule", "PRISM"}}) {
    INFO(error_reading(text));
    CHECK((has(error_reading(text), name) && has(error_reading(text), "which sdpn does not read; ")));
  }
  CHECK(has(error_of([] { read(std::string("a\0\1\2b", 5), "x.neta"); }), "Netica"));
  CHECK(error_of([] { read("p cnf 1 1\n1 0\n", "x.lola"); }).empty());
}

TEST_CASE("a file that expands beyond reason is refused") {
  const std::string piece = compressed_for("x.gz", std::string(std::size_t{1} << 24U, ' '));
  std::string bomb;
  for (int i = 0; i < 20; ++i) bomb += piece;
  CHECK(has(error_reading(bomb), "limit: the file expands to more than 256 MiB"));
}

TEST_CASE("a printed estimate covers its interval") {
  const Interval value = {power_of_ten(-400) / 3, power_of_ten(-400) / 3 + power_of_ten(-410)};
  const Estimate estimate = estimate_of(value);
  const Rational centre = Rational::parse(estimate.decimal).value();
  const Rational radius = Rational::parse(estimate.error_bound).value();
  CHECK((centre - radius <= value.lower && value.upper <= centre + radius && radius < power_of_ten(-410)));
  for (const Rational& bound : {value.upper, -value.upper}) CHECK(short_upper_bound(bound, value) >= bound);
  CHECK((value.lower - power_of_ten(-416) < short_lower_bound(value) &&
         short_lower_bound(value) <= value.lower));
  CHECK(describe_value({Rational(-2, 3), Rational(1, 3)}) == "between -0.666667 and 0.333334");
  CHECK(Json("a\"\n\xFF").text() == "\"a\\\"\\n\xEF\xBF\xBD\"");
}

}  // namespace sdpn::test

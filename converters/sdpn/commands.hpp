#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/solve.hpp>

#include "converters/cli/tool.hpp"
#include "formats/reports/columns.hpp"
#include "formats/reports/results.hpp"

// The subcommands of sdpn, and the output that they share.
namespace sdpn::cli {

Status run_convert(Tool& tool);
Status run_info(Tool& tool);
Status run_value(Tool& tool);
Status run_solve(Tool& tool);
Status run_explain(Tool& tool);
Status run_verify(Tool& tool);
Status run_lift(Tool& tool);
Status run_draw(Tool& tool);
Status run_gen(Tool& tool);
Status run_corpus_build(Tool& tool);
Status run_corpus_merge(Tool& tool);
Status run_corpus_check(Tool& tool);
Status run_corpus_run(Tool& tool);
Status run_corpus_report(Tool& tool);

/// Which probability a network's value is, as a line to put under it; nothing for the other problems.
std::string meaning_row(const Instance& instance);
/// Where the value could be taken for the posterior, a line that says how to get that.
std::string posterior_hint_row(const Instance& instance);
/// Nothing if the instance has no threshold.
std::string verdict_row(const Instance& instance, std::optional<bool> exceeds);
std::string verdict_row(const std::optional<Rational>& threshold, std::optional<bool> exceeds);
std::string witness_row(const Document& document, const Witness& witness);
/// The value under that heading, the verdict, the witness, and what is said of a policy.
std::string witness_rows(const Tool& tool, const Document& document, std::string_view heading,
                         const Witness& witness, const Interval& value);

/// How to read a converted file that is named beside the source.
ReadOptions target_read_options(const Tool& tool);

/// --engine, --approx and --threads; and an estimate on standard error before a long exact computation.
void add_engine_options(Tool& tool, SolveOptions& options);

Reporting reporting_for(const Tool& tool);
void print_json(const Json::Members& members);

}  // namespace sdpn::cli

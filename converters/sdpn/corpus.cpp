#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/solver_options.hpp"
#include "corpus/build/instance.hpp"
#include "corpus/check.hpp"
#include "corpus/manifest.hpp"
#include "corpus/report/report.hpp"
#include "corpus/run/run.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {
namespace {

// -j, and the progress of the jobs on a terminal.
class Workers {
 public:
  explicit Workers(Tool& tool) : tool_(tool) {
    tool.options().number("-j,--jobs", 1, 4096, "how many at a time (default: all cores)",
                          [this](std::uint64_t count) { jobs_ = static_cast<unsigned>(count); });
  }

  template <class Work>
  auto run(const Work& work) const {
    StatusLine status;
    const auto show = [&](std::size_t done, std::size_t count) {
      status.set([=] { return fmt::format("{} of {} done", done, count); });
    };
    return work(corpus::Pool{jobs_, tool_.budget(), show});
  }

 private:
  Tool& tool_;
  unsigned jobs_ = std::max(1U, std::thread::hardware_concurrency());
};

void add_shard_option(Tool& tool, std::optional<corpus::Shard>& shard) {
  tool.options().option("--shard", "I/N", "do only the I-th of N parts, counting from 1",
                        [&shard](const std::string& given) {
                          std::string_view count = given;
                          shard = {parse_as<std::uint32_t>(take_until(count, '/')).value_or(0), 0};
                          shard->count = parse_as<std::uint32_t>(count).value_or(0);
                          if (shard->index == 0 || shard->index > shard->count)
                            throw UsageError("--shard takes I/N with I from 1 to N, and got " + quote(given));
                        });
}

Status report_troubles(const Tool& tool, const std::vector<corpus::Trouble>& troubles) {
  for (const auto& [id, cause] : troubles) tool.report({id}, "error", cause);
  return troubles.empty() ? Status::done : Status::mismatch;
}

std::string merged(const std::string& folder) {
  const corpus::MergeSummary summary = corpus::merge(folder);
  return row("corpus",
             fmt::format("{}, {} of unknown answer; {} failed", counted(summary.questions, "question"),
                         summary.unknown, counted(summary.failures, "instance")));
}

std::string tally(const std::vector<corpus::Result>& results) {
  std::vector<std::string> counts;
  for (std::size_t outcome = 0; outcome < corpus::kOutcomeNames.size(); ++outcome) {
    const auto count =
        std::ranges::count(results, static_cast<corpus::Outcome>(outcome), &corpus::Result::outcome);
    if (count > 0 || outcome < 2)
      counts.push_back(fmt::format("{} {}", count, corpus::kOutcomeNames.at(outcome)));
  }
  return abridged_list(counts);
}

// Each reason once, since a solver that fails tends to do so on every question.
void warn_of_failures(const Tool& tool, const std::vector<corpus::Result>& results) {
  constexpr std::size_t kMostReasons = 10;
  std::map<std::string_view, std::size_t> counts;
  std::vector<const corpus::Result*> firsts;
  for (const corpus::Result& result : results) {
    if (result.outcome == corpus::Outcome::failed && ++counts[result.detail] == 1) firsts.push_back(&result);
  }
  firsts.resize(std::min(firsts.size(), kMostReasons));
  for (const corpus::Result* first : firsts) {
    const std::size_t others = counts[first->detail] - 1;
    tool.report({first->id}, "warning",
                fmt::format("{} failed{}: {}", first->solver,
                            others > 0 ? fmt::format(" here and on {} more", others) : "", first->detail));
  }
  if (counts.size() > kMostReasons) tool.note("'sdpn corpus report' lists the other failures");
}

}  // namespace

Status run_corpus_build(Tool& tool) {
  std::string spec_path;
  std::string folder;
  std::optional<corpus::Shard> shard;
  tool.options().positional("SPEC", spec_path, true);
  tool.options().text("-o,--output", "DIR", folder, "a new folder, or an unfinished build of the same spec");
  const Workers workers(tool);
  add_shard_option(tool, shard);
  tool.parse();
  if (folder.empty()) throw UsageError("name the corpus's folder with -o");

  const corpus::Spec spec = corpus::read_spec(spec_path, corpus::UserFiles::must_exist);
  const corpus::BuildSummary summary = workers.run([&](const corpus::Pool& pool) {
    return corpus::build(spec, folder, shard.value_or(corpus::Shard()), pool);
  });
  for (const auto& [id, text] : summary.warnings) tool.report({id}, "warning", text);
  Tool::print(row("instances", fmt::format("{} built, {} already there", summary.built, summary.kept)) +
              (shard ? "" : merged(folder)));
  return report_troubles(tool, summary.failures);
}

Status run_corpus_merge(Tool& tool) {
  std::string folder;
  tool.options().positional("DIR", folder, true);
  tool.parse();
  Tool::print(merged(folder));
  return Status::done;
}

Status run_corpus_check(Tool& tool) {
  std::string folder;
  bool solve_again = false;
  tool.options().positional("DIR", folder, true);
  tool.options().flag("--solve", solve_again, "also prove each optimum again");
  const Workers workers(tool);
  tool.parse();
  const corpus::CheckSummary summary = workers.run([&](const corpus::Pool& pool) {
    return corpus::check(folder, solve_again, pool, tool.warning_handler());
  });
  Tool::print(row("checked", fmt::format("{}, {}", counted(summary.questions, "question"),
                                         summary.damage.empty() ? "all whole"
                                                                : counted(summary.damage.size(), "fault"))));
  return report_troubles(tool, summary.damage);
}

Status run_corpus_run(Tool& tool) {
  std::string folder;
  corpus::RunOptions run;
  std::optional<corpus::Shard> shard;
  CommandLine& options = tool.options();
  options.positional("DIR", folder, true);
  const SolverOptions given_solvers(options, "a preset; may be repeated (default: sdpn)");
  options.flag("--again", run.again, "also repeat the runs that are finished");
  options.option(
      "--tolerance", "Q", "by what share a solver's value or bound may be off (default: 1e-4)",
      [&](const std::string& given) {
        run.tolerance = Rational::parse(given).value_or(-1);
        if (run.tolerance.sign() < 0 || run.tolerance >= 1)
          throw UsageError("--tolerance takes a number from 0 to below 1, and got " + quote(given));
      });
  options.flag("--processor-time", run.limits.counts_processor_time,
               "limit and record processor time, not the clock's");
  const Workers workers(tool);
  options.section("Which");
  options.option("--group", "NAME", "only this group; may be repeated",
                 [&](const std::string& given) { run.groups.push_back(given); });
  options.option("--question", "ID", "only this question; may be repeated",
                 [&](const std::string& given) { run.questions.push_back(given); });
  options.number("--sample", 1, UINT32_MAX, "only so many questions, the same for every solver",
                 [&](std::uint64_t count) { run.sample = count; });
  options.number("--seed", 0, UINT64_MAX, "of that draw (default: 0)",
                 [&](std::uint64_t seed) { run.seed = seed; });
  add_shard_option(tool, shard);
  const Limits limits = tool.parse_with_limits_for("each run (default: 60 s, 4096 MiB)");
  run.limits.seconds = limits.seconds.value_or(run.limits.seconds);
  run.limits.memory_bytes = limits.memory_bytes.value_or(run.limits.memory_bytes);
  run.shard = shard.value_or(run.shard);
  run.warn = tool.warning_handler();
  std::vector<corpus::Solver> solvers = given_solvers.chosen();
  if (solvers.empty()) solvers.push_back(corpus::preset_named("sdpn"));

  std::string text;
  std::vector<corpus::Trouble> wrong;
  for (const corpus::Solver& solver : solvers) {
    const corpus::RunSummary summary =
        workers.run([&](const corpus::Pool& pool) { return corpus::run(folder, solver, run, pool); });
    text += row(solver.name, tally(summary.results));
    if (summary.kept > 0)
      text += row("", fmt::format("{} from an earlier run, which --again would repeat", summary.kept));
    warn_of_failures(tool, summary.results);
    for (const corpus::Result& result : summary.results) {
      if (result.outcome == corpus::Outcome::wrong)
        wrong.push_back({result.id, solver.name + " is wrong: " + result.detail});
    }
  }
  Tool::print(text);
  return report_troubles(tool, wrong);
}

Status run_corpus_report(Tool& tool) {
  std::string folder;
  std::string output;
  bool show_tables = false;
  tool.options().positional("DIR", folder, true);
  tool.options().text("-o,--output", "DIR", output,
                      "where report.html, report.csv and times.csv go (default: into the corpus)");
  tool.options().flag("--tables", show_tables,
                      "also print the median, mean and spread of the times at each size");
  tool.parse();
  const corpus::Report report = corpus::report_on(folder, tool.warning_handler());
  if (output.empty()) output = folder;
  corpus::make_folder(output);
  const std::array files = {FileText{corpus::path_in(output, "report.csv"), report.csv},
                            FileText{corpus::path_in(output, "report.html"), report.html},
                            FileText{corpus::path_in(output, "times.csv"), report.times_csv}};
  replace_files(files);
  Tool::print(row("wrote", files[0].path) + row("", files[1].path) + row("", files[2].path) +
              row("wrong", counted(report.wrong, "answer")) + (show_tables ? report.times_tables : ""));
  return Status::done;
}

}  // namespace sdpn::cli

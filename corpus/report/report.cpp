#include "corpus/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "corpus/manifest.hpp"
#include "corpus/report/comparison.hpp"
#include "corpus/report/plot.hpp"
#include "corpus/report/times.hpp"
#include "corpus/run/results.hpp"
#include "corpus/spec.hpp"
#include "formats/io/strings.hpp"
#include "formats/io/xml/output.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

using xml::escaped;

constexpr std::string_view kStyle = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1, h3, td { overflow-wrap: anywhere }
h2 { margin-top: 2rem } h3 { margin: .6rem 0 0; font-size: 1rem }
table { border-collapse: collapse } th, td { padding: .25rem .8rem; border-bottom: 1px solid #ddd; text-align: left }
.scores td + td, .scores th + th { text-align: right; font-variant-numeric: tabular-nums }
.wrong { background: #fde7e4 } .families { display: flex; flex-wrap: wrap; gap: 0 1rem } .families div { max-width: 480px }
svg { max-width: 100%; height: auto } svg text { font-size: 12px; fill: #444 } .grid { stroke: #e2e2e2 }
.key { display: inline-block; width: .8em; height: .8em; border-radius: 50%; margin-right: .35em }
)";

std::string csv_field(std::string_view text) {
  const bool looks_like_formula = !text.empty() && has("=+-@\t\r", text.substr(0, 1));
  std::string field = looks_like_formula ? "\"'" : "\"";
  for (const char c : text) put(field, c, c == '"' ? "\"" : "");
  return field + '"';
}

std::string par2_of(const std::vector<Result>& results) {
  double total = 0;
  double scored = 0;
  for (const Result& result : results) {
    if (result.outcome == Outcome::unchecked) continue;
    total += result.outcome == Outcome::right ? result.seconds : 2 * result.limit;
    ++scored;
  }
  return scored == 0 ? "" : fmt::format("{:.3f} s", total / scored);
}

std::string cells_of_conditions(const Result& result) {
  if (!result.conditions)
    return fmt::format("<td>not recorded</td><td></td><td>{} s</td><td>not recorded</td>", result.limit);
  const Conditions& run = *result.conditions;
  return fmt::format(
      "<td><code>{}</code></td><td>{}</td><td>{} s {}, {} MiB, tolerance {}, {} at a time</td><td>{}</td>",
      escaped(run.command), escaped(run.format), result.limit,
      run.processor_time ? "of processor time" : "on the clock", run.memory_mebibytes, escaped(run.tolerance),
      run.jobs, escaped(run.machine));
}

std::string times_as_csv(const std::vector<Times>& times) {
  std::string text = "group,solver,size,median_ms,mean_ms,deviation_ms,quantile_90_ms,runs,timed_out\r\n";
  for (const Times& line : times) {
    text += fmt::format("{},{},{},{:.2f},{:.2f},{:.2f},{:.2f},{},{}\r\n", csv_field(line.group),
                        csv_field(line.solver), line.size, line.median, line.mean, line.deviation,
                        line.quantile_90, line.runs, line.timed_out);
  }
  return text;
}

class Reporter {
 public:
  Reporter(const std::string& folder, const WarningHandler& warn)
      : rows_(read_manifest(folder, warn)), results_(load_results(folder, warn)) {
    title_ = read_spec(path_in(folder, kSpecName), UserFiles::not_needed).name;
    for (const Row& row : rows_) {
      by_id_[row.id] = &row;
      if (!contains(groups_, row.group)) groups_.push_back(row.group);
    }
    const std::size_t strays =
        std::erase_if(results_, [&](const Result& result) { return !by_id_.contains(result.id); });
    if (strays > 0 && warn)
      warn({path_in(folder, kResultsName)},
           fmt::format("the report leaves out {} on questions that the manifest lacks",
                       counted(strays, "result")));
    if (results_.empty())
      throw InputError("the corpus has no results yet; 'sdpn corpus run' makes some", {folder});
    for (const Result& result : results_) solvers_.push_back(result.solver);
    sort_unique(solvers_);
    std::stable_partition(results_.begin(), results_.end(),
                          [](const Result& result) { return result.outcome == Outcome::wrong; });
  }

  [[nodiscard]] Report report() const {
    const std::string title = escaped(title_.empty() ? "Corpus report" : title_);
    std::string html = fmt::format(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
        "content=\"width=device-width, initial-scale=1\">\n"
        "<title>{0}</title><style>{1}</style></head><body>\n<h1>{0}</h1>\n<p>{2}, {3}, {4}.</p>\n",
        title, kStyle, counted(rows_.size(), "question"), counted(solvers_.size(), "solver"),
        counted(results_.size(), "run"));
    put(html, "<h2>Wrong answers</h2>\n", listing(Outcome::wrong), cactus(), by_size(), scores(),
        comparisons(), conditions(), "<h2>Failures</h2>\n", listing(Outcome::failed));
    const std::vector<Times> times = times_by_size(rows_, results_);
    const std::string tables = as_tables(times);
    if (!times.empty())
      put(html,
          "<h2>Times at each size</h2>\n<p>Of the runs that were right or timed out. One that timed out "
          "counts as its limit.</p>\n<pre>",
          escaped(tables), "</pre>\n");
    return {csv(), html + "</body></html>\n", times_as_csv(times), tables,
            static_cast<std::size_t>(std::ranges::count(results_, Outcome::wrong, &Result::outcome))};
  }

 private:
  [[nodiscard]] std::string csv() const {
    std::string text = "id,group,size,expected,solver,result,seconds,limit,detail\r\n";
    for (const Result& result : results_) {
      const Row& row = *by_id_.at(result.id);
      text += fmt::format("{},{},{},{},{},{},{:.3f},{},{}\r\n", csv_field(row.id), csv_field(row.group),
                          row.size ? std::to_string(*row.size) : "",
                          !row.exceeds   ? "unknown"
                          : *row.exceeds ? "yes"
                                         : "no",
                          csv_field(result.solver), name_of(result.outcome), result.seconds, result.limit,
                          csv_field(result.detail));
    }
    return text;
  }

  [[nodiscard]] std::string listing(Outcome outcome) const {
    std::string rows;
    for (const Result& result : results_) {
      if (result.outcome != outcome) continue;
      rows += fmt::format("<tr class=\"{}\"><td>{}</td><td>{}</td><td>{}</td></tr>\n", name_of(outcome),
                          escaped(result.solver), escaped(result.id), escaped(result.detail));
    }
    return rows.empty() ? "<p>None.</p>\n"
                        : "<table><tr><th>Solver</th><th>Question</th><th>What happened</th></tr>\n" + rows +
                              "</table>\n";
  }

  [[nodiscard]] std::string key_of(std::size_t solver) const {
    return fmt::format("<span class=\"key\" style=\"background:{}\"></span>{}", colour_of(solver),
                       escaped(solvers_[solver]));
  }

  [[nodiscard]] std::string legend() const {
    std::string html = "<p>";
    for (std::size_t solver = 0; solver < solvers_.size(); ++solver) put(html, key_of(solver), " &emsp;");
    return html + "</p>\n";
  }

  [[nodiscard]] std::vector<Series> empty_series() const {
    std::vector<Series> all;
    for (const std::string& solver : solvers_) all.push_back({all.size(), solver, {}});
    return all;
  }

  [[nodiscard]] std::string cactus() const {
    Plot plot = {"questions answered right, each within the time shown", false, true, 900, empty_series()};
    for (const Result& result : results_) {
      if (result.outcome == Outcome::right)
        plot.series[position_of(solvers_, result.solver)].marks.push_back({0, result.seconds});
    }
    for (Series& series : plot.series) {
      std::ranges::sort(series.marks, {}, &Mark::seconds);
      for (std::size_t i = 0; i < series.marks.size(); ++i) series.marks[i].x = static_cast<double>(i + 1);
    }
    return "<h2>Cactus plot</h2>\n" + legend() + as_svg(plot);
  }

  [[nodiscard]] std::string by_size() const {
    std::string html =
        "<h2>Time against size</h2>\n<p>A dot is a right answer, and a cross a run that timed out.</p>\n" +
        legend() + "<div class=\"families\">\n";
    for (const std::string& group : groups_) {
      Plot plot = {"size", true, false, 480, empty_series()};
      bool has_marks = false;
      for (const Result& result : results_) {
        const Row& row = *by_id_.at(result.id);
        if (row.group != group || row.size.value_or(0) == 0 ||
            (result.outcome != Outcome::right && result.outcome != Outcome::timed_out))
          continue;
        plot.series[position_of(solvers_, result.solver)].marks.push_back(
            {static_cast<double>(*row.size), result.seconds, result.outcome == Outcome::right});
        has_marks = true;
      }
      if (has_marks) put(html, "<div><h3>", escaped(group), "</h3>", as_svg(plot), "</div>\n");
    }
    return html + "</div>\n";
  }

  [[nodiscard]] std::vector<Result> results_of(std::size_t solver) const {
    std::vector<Result> own = results_;
    std::erase_if(own, [&](const Result& result) { return result.solver != solvers_[solver]; });
    return own;
  }

  [[nodiscard]] std::string scores() const {
    std::string html =
        "<h2>PAR-2 scores</h2>\n<p>The mean time, where a run without a right answer counts as twice its "
        "time limit and unchecked answers are left out. Lower is better.</p>\n"
        "<table class=\"scores\"><tr><th>Solver</th>";
    for (const std::string_view name : kOutcomeNames) put(html, "<th>", name, "</th>");
    html += "<th>PAR-2</th></tr>\n";
    for (std::size_t solver = 0; solver < solvers_.size(); ++solver) {
      const std::vector<Result> own = results_of(solver);
      put(html, "<tr><td>", key_of(solver), "</td>");
      for (std::size_t outcome = 0; outcome < kOutcomeNames.size(); ++outcome)
        html += fmt::format("<td>{}</td>",
                            std::ranges::count(own, static_cast<Outcome>(outcome), &Result::outcome));
      put(html, "<td>", par2_of(own), "</td></tr>\n");
    }
    return html + "</table>\n";
  }

  [[nodiscard]] std::string comparisons() const {
    std::vector<QuestionSet> scored(solvers_.size());
    for (const Result& result : results_) {
      if (result.outcome != Outcome::unchecked)
        scored[position_of(solvers_, result.solver)].insert(result.id);
    }
    std::string rows;
    for (const QuestionSet& shared : shared_sets(scored)) {
      put(rows, "<tr><td>only the ", counted(shared.size(), "question"), " that these share</td>");
      for (std::size_t solver = 0; solver < solvers_.size(); ++solver) {
        std::vector<Result> own = results_of(solver);
        std::erase_if(own, [&](const Result& result) { return !shared.contains(result.id); });
        put(rows, "<td>", std::ranges::includes(scored[solver], shared) ? par2_of(own) : "", "</td>");
      }
      put(rows, "</tr>\n");
    }
    if (rows.empty()) return {};
    std::string html =
        "<p>Compare solvers within a row of the next table. It scores those that ran on all of the row's "
        "questions.</p>\n<table class=\"scores\"><tr><th>PAR-2 on</th>";
    for (std::size_t solver = 0; solver < solvers_.size(); ++solver)
      put(html, "<th>", key_of(solver), "</th>");
    return html + "</tr>\n" + rows + "</table>\n";
  }

  // One row for each way in which a solver was run.
  [[nodiscard]] std::string conditions() const {
    std::map<std::pair<std::string, std::string>, std::size_t> counts;
    for (const Result& result : results_) ++counts[{result.solver, cells_of_conditions(result)}];
    std::string html =
        "<h2>How the solvers were run</h2>\n<table><tr><th>Solver</th><th>Questions</th><th>Command</th>"
        "<th>Format</th><th>Limits</th><th>Machine</th></tr>\n";
    for (const auto& [key, count] : counts)
      html += fmt::format("<tr><td>{}</td><td>{}</td>{}</tr>\n", escaped(key.first), count, key.second);
    return html + "</table>\n";
  }

  std::vector<Row> rows_;
  std::vector<Result> results_;
  std::string title_;
  std::map<std::string, const Row*> by_id_;
  std::vector<std::string> groups_;
  std::vector<std::string> solvers_;
};

}  // namespace

Report report_on(const std::string& folder, const WarningHandler& warn) {
  return Reporter(folder, warn).report();
}

}  // namespace sdpn::corpus

#include "corpus/run/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <string_view>
#include <system_error>
#include <utility>

#include "corpus/manifest.hpp"
#include "formats/answers/lift.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

namespace fs = std::filesystem;

class ScratchFolder {
 public:
  ScratchFolder() : path_((fs::temp_directory_path() / "sdpn-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) throw InputError("cannot create a scratch folder; check TMPDIR");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

std::optional<std::string> file_for(const Row& row, const Solver& solver) {
  if (!solver.format) return row.source;
  const auto rendering = std::ranges::find(row.renderings, *solver.format, &Rendering::format);
  return rendering == row.renderings.end() ? std::nullopt : std::optional(rendering->path);
}

struct Judgement {
  Outcome outcome;
  std::string detail;
};

Judgement judge_answer(const std::string& folder, const Row& row, const Solver& solver, const Answer& answer,
                       const Budget& budget) {
  if (answer.claim == Claim::unknown) return {Outcome::failed, "it answered unknown"};
  bool says_exceeds = answer.claim == Claim::sat;
  if (answer.has_witness || answer.claim == Claim::none) {
    const Instance source = read_file(path_in(folder, row.source), {}, budget).instance;
    // The format tells how a network's variables are known. A source is always in one that has names.
    const bool is_named_network = !solver.format && problem_of(source) == Problem::bayes;
    const std::optional<Format> format = is_named_network ? Format::bif : solver.format;
    const Lifted lifted = lift_answer(source, answer, format, {.approximate = true, .threads = 1}, budget);
    if (lifted.contradicts_claim)
      return {Outcome::wrong,
              fmt::format("it says {}, and its own witness says otherwise", name_of(answer.claim))};
    says_exceeds = lifted.exceeds == true;
    if (says_exceeds && row.exceeds == false)
      return {Outcome::wrong, "its witness exceeds the threshold, so it is the corpus that is wrong"};
    if (says_exceeds) return {Outcome::right, "its witness was checked"};
  }
  if (!row.exceeds) return {Outcome::unchecked, says_exceeds ? "it says yes" : "it says no"};
  if (says_exceeds == *row.exceeds) return {Outcome::right, ""};
  return {Outcome::wrong, says_exceeds ? "it says yes, and the answer is no"
                                       : "it finds nothing above the threshold, and a witness is known"};
}

// Exit statuses say little: SAT solvers end with 10 or 20, and z3 with 1 after a harmless complaint.
Judgement judge(const std::string& folder, const Row& row, const Solver& solver, const JobResult& ran,
                const Budget& budget) {
  if (ran.end == JobResult::End::timed_out) return {Outcome::timed_out, ""};
  // A solver that checks the script's recorded status stops with this.
  for (const std::string_view complaint : {"check annotation that says", "Expected result"}) {
    if (has(ran.output, complaint) || has(ran.errors, complaint))
      return {Outcome::wrong, "its verdict contradicts the script's status"};
  }
  if (ran.end == JobResult::End::crashed || trimmed(ran.output).empty())
    return {Outcome::failed, ran.describe()};
  try {
    return judge_answer(folder, row, solver, read_answer(ran.output, "output"), budget);
  } catch (const InputError& error) {
    return {Outcome::failed, error.what()};
  }
}

std::vector<Row> chosen_rows(const std::string& folder, const Solver& solver, const RunOptions& options) {
  std::vector<Row> rows = read_manifest(folder, options.warn);
  for (const std::string& group : options.groups) {
    if (std::ranges::count(rows, group, &Row::group) == 0)
      throw InputError("the corpus has no group " + quote(group), {folder});
  }
  std::erase_if(rows, [&](const Row& row) {
    return !file_for(row, solver) || (!options.groups.empty() && !contains(options.groups, row.group));
  });
  if (rows.empty())
    throw InputError(
        fmt::format("no question exists in the format that {} reads; add it to the spec's formats",
                    solver.name),
        {folder});
  if (options.sample && *options.sample < rows.size()) {
    Random(options.seed).shuffle(rows);
    rows.resize(*options.sample);
  }
  std::vector<Row> own;
  for (std::size_t position = 0; position < rows.size(); ++position) {
    if (options.shard.has(position)) own.push_back(std::move(rows[position]));
  }
  return own;
}

}  // namespace

std::vector<Result> run(const std::string& folder, const Solver& solver, const RunOptions& options,
                        const Pool& pool) {
  require_program(solver);
  const std::vector<Row> rows = chosen_rows(folder, solver, options);
  const auto work = [&](std::size_t index) {
    const ScratchFolder scratch;
    const std::string file = fs::absolute(path_in(folder, file_for(rows[index], solver).value())).string();
    const JobResult ran = run_program(arguments_for(solver, file, scratch.path()), options.seconds,
                                      options.memory_bytes, pool.budget);
    const Judgement judgement = judge(folder, rows[index], solver, ran, pool.budget);
    return fmt::format("{} {} {}", static_cast<int>(judgement.outcome), ran.seconds, judgement.detail);
  };

  std::vector<Result> results;
  const auto receive = [&](std::size_t index, const JobResult& job) {
    Result& result = results.emplace_back(
        Result{rows[index].id, solver.name, Outcome::failed, job.seconds, options.seconds, job.describe()});
    if (!job.succeeded()) return;
    std::string_view report = job.output;
    result.outcome = static_cast<Outcome>(parse_as<int>(take_until(report, ' ')).value());
    result.seconds = parse_as<double>(take_until(report, ' ')).value();
    result.detail = report;
  };
  const Shard shard = options.shard;
  const std::string file_name = as_file_name(solver.name) +
                                (shard.count > 1 ? fmt::format(".{}-of-{}", shard.index, shard.count) : "") +
                                ".jsonl";
  try {
    run_jobs(rows.size(), pool, std::numeric_limits<double>::infinity(), work, receive);
  } catch (const LimitError&) {
    store_results(folder, file_name, results, options.warn);
    throw;
  }
  store_results(folder, file_name, results, options.warn);
  std::ranges::sort(results, {}, &Result::id);
  return results;
}

}  // namespace sdpn::corpus

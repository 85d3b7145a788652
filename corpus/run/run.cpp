#include "corpus/run/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <random>
#include <string_view>
#include <utility>

#include "corpus/build/rendering.hpp"
#include "corpus/manifest.hpp"
#include "corpus/run/blinding.hpp"
#include "corpus/run/conditions.hpp"
#include "corpus/run/judge.hpp"
#include "corpus/run/selection.hpp"
#include "formats/io/strings.hpp"

namespace sdpn::corpus {
namespace {

class Runner {
 public:
  Runner(const std::string& folder, const Solver& solver, const RunOptions& options, const Pool& pool)
      : folder_(folder),
        solver_(solver),
        options_(options),
        pool_(pool),
        digest_(digest_of_run(solver, options)),
        conditions_(conditions_of(solver, options, pool.jobs)),
        tasks_(chosen_tasks(folder, solver, options)),
        spec_(read_spec(path_in(folder, kSpecName), UserFiles::not_needed)) {}

  RunSummary run() && {
    if (!options_.again) keep_finished();
    // In the manifest, or in any order that repeats, a question's position would tell its answer.
    Random(std::random_device()()).shuffle(tasks_);
    const Shard shard = options_.shard;
    ResultFile file(folder_,
                    as_file_name(solver_.name) +
                        (shard.count > 1 ? fmt::format(".{}-of-{}", shard.index, shard.count) : "") +
                        ".jsonl",
                    options_.warn);
    run_jobs(
        tasks_.size(), pool_, std::numeric_limits<double>::infinity(),
        [&](std::size_t index) { return run_and_judge(tasks_[index]); },
        [&](std::size_t index, const JobResult& job) { receive(tasks_[index], job, file); });
    file.tidy();
    std::ranges::sort(summary_.results, {}, &Result::id);
    return std::move(summary_);
  }

 private:
  void keep_finished() {
    std::map<std::string, Result> stored;
    for (const Result& result : load_results(folder_, {}, as_file_name(solver_.name) + '.')) {
      if (result.solver == solver_.name) stored[result.id] = result;
    }
    for (Task& task : tasks_) {
      std::erase_if(task, [&](const Row& row) {
        const auto found = stored.find(row.id);
        if (found == stored.end() || found->second.fingerprint != fingerprint_of(digest_, row)) return false;
        summary_.results.push_back(found->second);
        return true;
      });
    }
    summary_.kept = summary_.results.size();
    std::erase_if(tasks_, [](const Task& task) { return task.empty(); });
  }

  // In a child. For each question: the outcome, the seconds and the detail, ended by a null character.
  [[nodiscard]] std::string run_and_judge(const Task& task) const {
    std::string report;
    std::optional<Written> given;
    JobResult ran;
    for (const Row& row : task) {
      const Rendering* rendering = rendering_for(row, solver_);
      const AnyDocument source = read_any_file(path_in(folder_, row.source), {}, pool_.budget);
      Handout handout = blind_copy(folder_, row, rendering, source, pool_.budget);
      if (!given || given->text != handout.files.text || given->companions != handout.files.companions)
        ran = launch(solver_, handout, options_.limits, pool_.budget);
      given = std::move(handout.files);
      const Delivery delivery = {source, solver_.format,
                                 steps_for(source, handout.format, spec_.entry(row.instance).steps)};
      Judgement judgement = judge({spec_, row, delivery, rendering, options_.tolerance}, ran, pool_.budget);
      // It has stopped by itself, as it was told to.
      if (judgement.outcome == Outcome::failed && solver_.is_told_its_time() &&
          ran.seconds >= own_time_limit(options_.limits.seconds_on_clock(), solver_))
        judgement.outcome = Outcome::timed_out;
      std::erase(judgement.detail, '\0');
      put(report, fmt::format("{} {} {}", static_cast<int>(judgement.outcome), ran.seconds, judgement.detail),
          '\0');
    }
    return report;
  }

  // If the job itself has failed, the result has no fingerprint, and so the next run tries again.
  void receive(const Task& task, const JobResult& job, ResultFile& file) {
    std::string_view rest = job.output;
    for (const Row& row : task) {
      Result result = {row.id,         solver_.name, Outcome::failed, job.seconds, options_.limits.seconds,
                       job.describe(), conditions_};
      if (job.succeeded()) {
        result.outcome = static_cast<Outcome>(parse_as<int>(take_until(rest, ' ')).value());
        result.seconds = parse_as<double>(take_until(rest, ' ')).value();
        result.detail = take_until(rest, '\0');
        result.fingerprint = fingerprint_of(digest_, row);
      }
      file.add(result);
      summary_.results.push_back(std::move(result));
    }
  }

  const std::string& folder_;
  const Solver& solver_;
  const RunOptions& options_;
  const Pool& pool_;
  std::string digest_;
  Conditions conditions_;
  std::vector<Task> tasks_;
  Spec spec_;
  RunSummary summary_;
};

}  // namespace

RunSummary run(const std::string& folder, const Solver& solver, const RunOptions& options, const Pool& pool) {
  return Runner(folder, solver, options, pool).run();
}

}  // namespace sdpn::corpus

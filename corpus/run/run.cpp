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
#include "corpus/run/judge.hpp"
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

const Rendering* rendering_for(const Row& row, const Solver& solver) {
  const auto found = std::ranges::find(row.renderings, solver.format, &Rendering::format);
  return found == row.renderings.end() ? nullptr : &*found;
}

void keep_only(std::vector<Row>& rows, std::string Row::*key, const std::vector<std::string>& wanted,
               std::string_view noun, const std::string& folder) {
  for (const std::string& name : wanted) {
    if (std::ranges::count(rows, name, key) == 0)
      throw InputError(fmt::format("the corpus has no {} {}", noun, quote(name)), {folder});
  }
  if (!wanted.empty()) std::erase_if(rows, [&](const Row& row) { return !contains(wanted, row.*key); });
}

std::vector<Row> chosen_rows(const std::string& folder, const Solver& solver, const RunOptions& options) {
  std::vector<Row> rows = read_manifest(folder, options.warn);
  keep_only(rows, &Row::group, options.groups, "group", folder);
  keep_only(rows, &Row::id, options.questions,
            options.groups.empty() ? "question" : "question in those groups named", folder);
  const auto is_unreadable = [&](const Row& row) {
    return solver.format && rendering_for(row, solver) == nullptr;
  };
  if (std::ranges::all_of(rows, is_unreadable))
    throw InputError(
        fmt::format("no question exists in the format that {} reads; add it to the spec's formats",
                    solver.name),
        {folder});
  const bool is_sample = options.sample && *options.sample < rows.size();
  if (is_sample) {
    Random(options.seed).shuffle(rows);
    rows.resize(*options.sample);
  }
  if (const std::size_t lost = std::erase_if(rows, is_unreadable); lost > 0 && is_sample && options.warn) {
    options.warn({folder}, fmt::format("{} skips {} of the sample, for want of the format {}", solver.name,
                                       counted(lost, "question"), name_of(solver.format.value())));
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
  const Spec spec = read_spec(path_in(folder, kSpecName), UserFiles::not_needed);
  const auto work = [&](std::size_t index) {
    const Row& row = rows[index];
    const Rendering* rendering = rendering_for(row, solver);
    const Instance source = read_file(path_in(folder, row.source), {}, pool.budget).instance;
    const ScratchFolder scratch;
    const std::string file =
        fs::absolute(path_in(folder, rendering != nullptr ? rendering->path : row.source)).string();
    const JobResult ran =
        run_program(arguments_for(solver, file, scratch.path(), !first_witness(source).empty()),
                    options.limits, pool.budget);
    const Judgement judgement = judge({spec, row, source, rendering, options.tolerance}, ran, pool.budget);
    return fmt::format("{} {} {}", static_cast<int>(judgement.outcome), ran.seconds, judgement.detail);
  };

  std::vector<Result> results;
  const auto receive = [&](std::size_t index, const JobResult& job) {
    Result& result = results.emplace_back(Result{rows[index].id, solver.name, Outcome::failed, job.seconds,
                                                 options.limits.seconds, job.describe()});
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

#include "corpus/run/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>

#include "corpus/run/blinding.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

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
  return rows;
}

}  // namespace

const Rendering* rendering_for(const Row& row, const Solver& solver) {
  const auto found = std::ranges::find(row.renderings, solver.format, &Rendering::format);
  return found == row.renderings.end() ? nullptr : &*found;
}

std::vector<Task> chosen_tasks(const std::string& folder, const Solver& solver, const RunOptions& options) {
  const bool shares_runs = solver.format && !holds_threshold(*solver.format);
  Names keys;
  std::vector<Task> tasks;
  for (Row& row : chosen_rows(folder, solver, options)) {
    const std::size_t position = keys.intern(shares_runs ? row.instance : row.id).index;
    tasks.resize(keys.size());
    if (options.shard.has(position)) tasks[position].push_back(std::move(row));
  }
  std::erase_if(tasks, [](const Task& task) { return task.empty(); });
  return tasks;
}

}  // namespace sdpn::corpus

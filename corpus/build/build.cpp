#include "corpus/build/build.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <string_view>
#include <system_error>

#include "corpus/build/instance.hpp"
#include "corpus/manifest.hpp"
#include "formats/io/files.hpp"
#include "formats/io/json.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

namespace fs = std::filesystem;

bool exists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

void remove_tree(const std::string& path) {
  std::error_code error;
  fs::remove_all(path, error);
  if (error) throw InputError("cannot remove what an earlier run left: " + error.message(), {path});
}

// Shards start at the same time, and each writes the spec before anything else. So the folder is listed
// first: whatever is in it then, the spec is too if a shard put it there.
void claim(const Spec& spec, const std::string& folder) {
  make_folder(folder);
  std::error_code ignored;
  const bool is_empty = std::all_of(fs::directory_iterator(folder, ignored), fs::directory_iterator(),
                                    [](const fs::directory_entry& entry) {
                                      return entry.path().filename().string().starts_with(".sdpn-");
                                    });
  const std::string copy = path_in(folder, kSpecName);
  if (exists(copy) ? read_bytes(copy) != spec.text + '\n' : !is_empty) {
    throw InputError(
        "this folder holds something other than the corpus of this spec, and is left as it is; choose "
        "another, or remove it",
        {folder});
  }
  if (!exists(copy)) replace_file(copy, spec.text + '\n');
  if (spec.benchexec)
    replace_file(path_in(folder, kPropertyName), "The best value is strictly greater than the threshold.\n");
}

bool is_complete(const Spec& spec, const Entry& entry, const std::string& folder) {
  try {
    const std::vector<Row> rows = read_rows(path_in(folder, rows_path_of(entry)));
    const std::string origin = entry.recipe ? "" : origin_checksum(spec, entry);
    return !rows.empty() && std::ranges::all_of(rows, [&](const Row& row) {
      return row.origin_checksum == origin && !checksum_fault(folder, row);
    });
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

BuildSummary build(const Spec& spec, const std::string& folder, Shard shard, const Pool& pool) {
  claim(spec, folder);
  BuildSummary summary;
  std::vector<const Entry*> missing;
  for (std::size_t position = 0; position < spec.entries.size(); ++position) {
    pool.budget.check();
    if (!shard.has(position)) continue;
    if (is_complete(spec, spec.entries[position], folder)) {
      ++summary.kept;
    } else {
      missing.push_back(&spec.entries[position]);
    }
  }
  if (!missing.empty()) remove_tree(path_in(folder, kManifestName));

  const auto work = [&](std::size_t index) {
    remove_tree(path_in(folder, folder_of(*missing[index])));
    std::string warnings;  // one a line
    build_instance(spec, *missing[index], folder, [&](const Location& at, const std::string& text) {
      warnings += fmt::format("{}{}: {}\n", at.file,
                              at.line > 0 ? fmt::format(":{}:{}", at.line, at.column) : "", text);
    });
    return warnings;
  };
  // The spec's timeout is for the search. The rest is bounded by size, and this only catches a runaway.
  run_jobs(missing.size(), pool, 10 * spec.timeout + 600, work,
           [&](std::size_t index, const JobResult& result) {
             const Entry& entry = *missing[index];
             summary.built += result.succeeded() ? 1U : 0U;
             if (result.succeeded()) {
               for (std::string_view rest = result.output; !rest.empty();)
                 summary.warnings.push_back({entry.id, std::string(take_until(rest, '\n'))});
               return;
             }
             summary.failures.push_back({entry.id, result.describe()});
             remove_tree(path_in(folder, folder_of(entry)));
             make_folder(path_in(folder, folder_of(entry)));
             replace_file(path_in(folder, failure_path_of(entry)),
                          Json::object({{"instance", entry.id}, {"cause", result.describe()}}).text() + '\n');
           });
  std::ranges::sort(summary.failures, {}, &Trouble::id);
  std::ranges::stable_sort(summary.warnings, {}, &Trouble::id);
  return summary;
}

MergeSummary merge(const std::string& folder) {
  if (!exists(path_in(folder, kSpecName)))
    throw InputError("this is no corpus: it has no spec.json", {folder});
  MergeSummary summary;
  std::string manifest;
  std::string failures;
  for (const Entry& entry : read_spec(path_in(folder, kSpecName), UserFiles::not_needed).entries) {
    if (const std::string path = path_in(folder, rows_path_of(entry)); exists(path)) {
      manifest += read_bytes(path);
      for (const Row& row : read_rows(path)) {
        ++summary.questions;
        summary.unknown += row.exceeds ? 0U : 1U;
      }
    } else if (exists(path_in(folder, failure_path_of(entry)))) {
      failures += read_bytes(path_in(folder, failure_path_of(entry)));
      ++summary.failures;
    } else {
      throw InputError(
          fmt::format("the instance {} is not built yet; run every shard first", quote(entry.id)), {folder});
    }
  }
  std::error_code ignored;
  for (const fs::directory_entry& leftover : fs::directory_iterator(folder, ignored)) {
    if (leftover.path().filename().string().starts_with(".sdpn-")) fs::remove(leftover.path(), ignored);
  }
  const std::array files = {FileText{path_in(folder, kFailuresName), failures},
                            FileText{path_in(folder, kManifestName), manifest}};
  replace_files(files);
  return summary;
}

}  // namespace sdpn::corpus

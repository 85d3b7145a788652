#include "corpus/run/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <system_error>
#include <utility>

#include "corpus/build/instance.hpp"
#include "corpus/json_fields.hpp"
#include "corpus/manifest.hpp"
#include "formats/io/files.hpp"
#include "formats/io/json.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

namespace fs = std::filesystem;
using BySolverAndId = std::map<std::pair<std::string, std::string>, Result>;

double seconds_in(const Field& field) {
  if (field.number().sign() < 0) field.fail("a time cannot be negative");
  return field.number().to_double();
}

void read_into(BySolverAndId& results, const std::string& path, const WarningHandler& warn) {
  const JsonFile file(path, JsonFile::Layout::one_per_line);
  for (const Field& line : file.values()) {
    if (line.at("version").whole(1) > kCorpusVersion)
      line.at("version").fail("a newer sdpn is needed for this version");
    line.warn_of_others({"version", "id", "solver", "result", "seconds", "limit", "detail"}, warn);
    const std::uint32_t outcome = position_of(kOutcomeNames, line.at("result").text());
    if (outcome == kOutcomeNames.size()) line.at("result").fail("there is no such result");
    const Result result = {line.at("id").text(),          line.at("solver").text(),
                           static_cast<Outcome>(outcome), seconds_in(line.at("seconds")),
                           seconds_in(line.at("limit")),  line.at("detail").text()};
    results[{result.solver, result.id}] = result;
  }
}

}  // namespace

void store_results(const std::string& folder, const std::string& file_name,
                   const std::vector<Result>& results, const WarningHandler& warn) {
  make_folder(path_in(folder, kResultsName));
  const std::string path = path_in(path_in(folder, kResultsName), file_name);
  BySolverAndId all;
  if (std::error_code ignored; fs::exists(path, ignored)) read_into(all, path, once_each(warn));
  for (const Result& result : results) all[{result.solver, result.id}] = result;
  std::string text;
  for (const auto& [key, result] : all) {
    text += Json::object({{"version", kCorpusVersion},
                          {"id", result.id},
                          {"solver", result.solver},
                          {"result", name_of(result.outcome)},
                          {"seconds", Json::verbatim(fmt::format("{:.3f}", result.seconds))},
                          {"limit", Json::verbatim(fmt::format("{}", result.limit))},
                          {"detail", result.detail}})
                .text() +
            '\n';
  }
  replace_file(path, text);
}

std::vector<Result> load_results(const std::string& folder, const WarningHandler& warn) {
  std::vector<std::pair<fs::file_time_type, fs::path>> files;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_in(folder, kResultsName), ignored)) {
    if (entry.path().extension() == ".jsonl")
      files.emplace_back(entry.last_write_time(ignored), entry.path());
  }
  std::ranges::sort(files);
  BySolverAndId all;
  const WarningHandler warn_once = once_each(warn);
  for (const auto& [time, path] : files) read_into(all, path.string(), warn_once);
  std::vector<Result> results;
  for (auto& [key, result] : all) results.push_back(std::move(result));
  return results;
}

}  // namespace sdpn::corpus

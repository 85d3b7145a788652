#include "corpus/run/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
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

Conditions conditions_in(const Field& object, const WarningHandler& warn) {
  object.warn_of_others({"command", "format", "memory", "processor_time", "tolerance", "jobs", "machine"},
                        warn);
  return {object.at("command").text(),   object.at("format").text(),
          object.at("memory").whole(),   object.at("processor_time").boolean(),
          object.at("tolerance").text(), object.at("jobs").whole(),
          object.at("machine").text()};
}

void read_into(BySolverAndId& results, const std::string& path, const WarningHandler& warn) {
  const JsonFile file(path, JsonFile::Layout::growing);
  for (const Field& line : file.values()) {
    if (line.at("version").whole(1) > kCorpusVersion)
      line.at("version").fail("a newer sdpn is needed for this version");
    line.warn_of_others(
        {"version", "id", "solver", "result", "seconds", "limit", "detail", "conditions", "fingerprint"},
        warn);
    const std::uint32_t outcome = position_of(kOutcomeNames, line.at("result").text());
    if (outcome == kOutcomeNames.size()) line.at("result").fail("there is no such result");
    Result result = {line.at("id").text(),          line.at("solver").text(),
                     static_cast<Outcome>(outcome), seconds_in(line.at("seconds")),
                     seconds_in(line.at("limit")),  line.at("detail").text()};
    if (const auto conditions = line.find("conditions")) result.conditions = conditions_in(*conditions, warn);
    if (const auto fingerprint = line.find("fingerprint")) result.fingerprint = fingerprint->text();
    results[{result.solver, result.id}] = result;
  }
}

std::string line_of(const Result& result) {
  Json::Members members = {{"version", kCorpusVersion},
                           {"id", result.id},
                           {"solver", result.solver},
                           {"result", name_of(result.outcome)},
                           {"seconds", Json::verbatim(fmt::format("{:.3f}", result.seconds))},
                           {"limit", Json::verbatim(fmt::format("{}", result.limit))},
                           {"detail", result.detail}};
  if (const auto& conditions = result.conditions) {
    members.emplace_back("conditions", Json::object({{"command", conditions->command},
                                                     {"format", conditions->format},
                                                     {"memory", conditions->memory_mebibytes},
                                                     {"processor_time", conditions->processor_time},
                                                     {"tolerance", conditions->tolerance},
                                                     {"jobs", conditions->jobs},
                                                     {"machine", conditions->machine}}));
  }
  if (!result.fingerprint.empty()) members.emplace_back("fingerprint", result.fingerprint);
  return Json::object(members).text() + '\n';
}

}  // namespace

ResultFile::ResultFile(const std::string& folder, const std::string& name, const WarningHandler& warn)
    : path_(path_in(path_in(folder, kResultsName), name)) {
  make_folder(path_in(folder, kResultsName));
  if (std::error_code ignored; !fs::exists(path_, ignored)) return;
  BySolverAndId earlier;
  read_into(earlier, path_, once_each(warn));
  is_changed_ = !read_bytes(path_).ends_with('\n');
  tidy();
}

void ResultFile::add(const Result& result) {
  std::ofstream file(path_, std::ios::app);
  if (!(file << line_of(result) << std::flush)) throw InputError("cannot add a result to this file", {path_});
  is_changed_ = true;
}

void ResultFile::tidy() {
  if (!std::exchange(is_changed_, false)) return;
  BySolverAndId all;
  read_into(all, path_, {});
  std::string text;
  for (const auto& [key, result] : all) text += line_of(result);
  replace_file(path_, text);
}

std::vector<Result> load_results(const std::string& folder, const WarningHandler& warn,
                                 std::string_view prefix) {
  std::vector<std::pair<fs::file_time_type, fs::path>> files;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_in(folder, kResultsName), ignored)) {
    if (entry.path().extension() == ".jsonl" && entry.path().filename().string().starts_with(prefix))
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

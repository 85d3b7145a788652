#include "corpus/run/launch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "corpus/build/rendering.hpp"
#include "corpus/manifest.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"

namespace sdpn::corpus {
namespace {

namespace fs = std::filesystem;
using Fillings = std::vector<std::pair<std::string_view, std::string>>;

class ScratchFolder {
 public:
  ScratchFolder() {
    std::error_code error;
    const fs::path parent = fs::temp_directory_path(error);
    path_ = fs::absolute(parent / "sdpn-XXXXXX").string();
    if (error || mkdtemp(path_.data()) == nullptr)
      throw InputError("cannot create a scratch folder; check TMPDIR");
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

bool is_there(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

// A path is a whole word, or the value in `--option=value`.
std::size_t start_of_path(const std::string& word) { return word.starts_with('-') ? word.find('=') + 1 : 0; }

// A bare word may be a subcommand that happens to have a file's name. So it stays as it is, and a link makes
// it mean the same file in the scratch folder.
std::string anchored(const std::string& word, const std::string& scratch) {
  const std::size_t start = start_of_path(word);
  const std::string path = word.substr(start);
  if (!is_there(path)) return word;
  if (has(path, "/") || path == "." || path == "..")
    return word.substr(0, start) + fs::absolute(path).string();
  std::error_code ignored;  // a word may occur twice
  fs::create_symlink(fs::absolute(path), path_in(scratch, path), ignored);
  return word;
}

std::string filled_in(std::string_view rest, const Fillings& fillings) {
  std::string word;
  while (!rest.empty()) {
    const auto filling =
        std::ranges::find_if(fillings, [&](const auto& entry) { return rest.starts_with(entry.first); });
    word += filling == fillings.end() ? rest.substr(0, 1) : filling->second;
    rest.remove_prefix(filling == fillings.end() ? 1 : filling->first.size());
  }
  return word;
}

// A solver that writes its answer to a file has its errors in its log. The first of them is the cause.
std::string_view complaint_in(std::string_view log) {
  for (const std::string_view line : split(log, '\n')) {
    if (has(lowered(line), "error")) return line;
  }
  return log;
}

}  // namespace

double own_time_limit(double limit, const Solver& solver) {
  constexpr double kLongest = 2e6;  // GLPK keeps milliseconds in an int
  const double seconds = std::min(limit - std::min(limit / 5, 1 + limit / 100), kLongest);
  return solver.mentions(kWholeSecondsMark) ? std::max(std::floor(seconds), std::min(limit, 1.0)) : seconds;
}

JobResult launch(const Solver& solver, const Handout& handout, const ProgramLimits& limits,
                 const Budget& budget) {
  const ScratchFolder shown;
  const ScratchFolder scratch;
  const std::string file = path_in(shown.path(), "question." + extension_of(handout.format));
  const std::string answer = path_in(shown.path(), "answer");
  const std::string settings = path_in(shown.path(), "settings");
  replace_file(file, handout.files.text);
  for (const auto& [suffix, text] : handout.files.companions) replace_file(file + suffix, text);
  if (solver.mentions(kSettingsMark)) replace_file(settings, solver.settings);

  // A solver looks at the clock, so on a busy machine it would stop long before its processor time is used.
  const double seconds = own_time_limit(limits.seconds_on_clock(), solver);
  const Fillings fillings = {{kFileMark, file},
                             {kEvidenceMark, file + ".evid"},
                             {kQueryMark, file + ".query"},
                             {kScratchMark, scratch.path()},
                             {kAnswerMark, answer},
                             {kSettingsMark, settings},
                             {kSecondsMark, fmt::format("{:.3f}", seconds)},
                             {kWholeSecondsMark, fmt::format("{:.0f}", std::ceil(seconds))}};
  std::vector<std::string> arguments;
  for (const std::string& word : handout.has_choices || solver.counting_arguments.empty()
                                     ? solver.arguments
                                     : solver.counting_arguments) {
    arguments.push_back(arguments.empty() ? require_program(solver)
                                          : filled_in(anchored(word, scratch.path()), fillings));
  }
  JobResult ran = run_program(arguments, limits, budget, scratch.path());
  if (solver.mentions(kAnswerMark)) {
    if (trimmed(ran.errors).empty()) ran.errors = complaint_in(ran.output);
    ran.output = is_there(answer) ? read_bytes(answer) : "";
  }
  return ran;
}

}  // namespace sdpn::corpus

#include "corpus/run/solvers.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <utility>

#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

std::vector<std::string> split_command(std::string_view command) {
  std::vector<std::string> words;
  bool in_word = false;
  char open_quote = 0;
  for (const char c : command) {
    if (open_quote == 0 && is_space(c)) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    if (c == open_quote || (open_quote == 0 && (c == '"' || c == '\''))) {
      open_quote = open_quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (open_quote != 0 || words.empty())
    throw InputError("the command is empty, or has a quote that is never closed");
  if (!has(command, kFileMark)) words.emplace_back(kFileMark);
  return words;
}

// The running program, unless that only uses the library.
std::string own_program() {
  std::error_code ignored;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", ignored);
  return self.filename() == "sdpn" ? self.string() : "sdpn";
}

std::string from_debian(std::string_view package) {
  return fmt::format("install it, on Debian or Ubuntu with 'sudo apt install {}'", package);
}

std::string from_github(std::string_view repository) {
  return fmt::format("install it from its source at https://github.com/{}", repository);
}

}  // namespace

bool Solver::mentions(std::string_view mark) const {
  return std::ranges::any_of(arguments, [&](const std::string& word) { return has(word, mark); });
}

std::vector<Solver> solver_presets() {
  return {
      {"z3", Format::smt2, split_command("z3 -model {file}"), from_debian("z3")},
      {"cvc5", Format::smt2, split_command("cvc5 --produce-models --dump-models {file}"),
       from_debian("cvc5")},
      {"cadical", Format::dimacs, split_command("cadical -q {file}"), from_debian("cadical")},
      {"kissat", Format::dimacs, split_command("kissat -q {file}"), from_github("arminbiere/kissat")},
      // With its preprocessing, toulbar2 1.1.1 gives wrong sums.
      {"toulbar2", Format::uai, split_command("toulbar2 {file} {evid} -s"), from_debian("toulbar2"),
       split_command("toulbar2 {file} {evid} -logz -nopre")},
      {"sharpssat", Format::sdimacs, split_command("SharpSSAT -s -p -cs 2000 {file}"),
       from_github("NTU-ALComLab/SharpSSAT")},
      {"gpmc", Format::wmc, split_command("gpmc --mode wmc --cache-mb 2000 {file}"),
       "install the model counter GPMC from its source"},
      {"merlin", Format::uai,
       split_command("merlin -f {file} -e {evid} -q {query} -a bte -t MMAP -o {scratch}/answer"),
       from_github("radum2275/merlin")},
      {"highs",
       Format::lp,
       split_command(
           "highs --options_file {settings} --time_limit {seconds} --solution_file {answer} {file}"),
       "install it with 'conda install -c conda-forge highs' or from https://github.com/ERGO-Code/HiGHS",
       {},
       "threads=1\nmip_rel_gap=0\nmip_abs_gap=0\n"},
      // By default CBC takes only solutions that are better by 1e-5. Both it and GLPK use one thread.
      {"cbc", Format::lp,
       split_command("cbc {file} ratioGap 0 allowableGap 0 increment 1e-9 timeMode elapsed seconds {seconds} "
                     "solve solution {answer}"),
       from_debian("coinor-cbc")},
      {"glpk", Format::lp, split_command("glpsol --lp {file} --mipgap 0 --tmlim {whole-seconds} -w {answer}"),
       from_debian("glpk-utils")},
      {"sdpn",
       std::nullopt,
       {own_program(), "solve", std::string(kFileMark), "--json", "--decide", "--threads", "1"}},
  };
}

Solver preset_named(std::string_view name) {
  const std::vector<Solver> presets = solver_presets();
  std::vector<std::string_view> names;
  for (const Solver& preset : presets) {
    if (preset.name == name) return preset;
    names.emplace_back(preset.name);
  }
  throw InputError(fmt::format("there is no solver {}{}", quote(name), suggestion(name, names)));
}

Solver solver_of_command(std::string_view command, std::optional<Format> format, std::string name) {
  Solver solver = {std::move(name), format, split_command(command)};
  const std::string& program = solver.arguments.front();
  if (solver.name.empty()) solver.name = program.substr(program.rfind('/') + 1);
  if (format != Format::uai && (solver.mentions(kEvidenceMark) || solver.mentions(kQueryMark)))
    throw InputError("only a UAI file has an {evid} and a {query} beside it; add --format uai");
  return solver;
}

std::string command_text(const std::vector<std::string>& arguments) {
  std::string text;
  for (const std::string& word : arguments) {
    const bool is_plain = !word.empty() && std::ranges::all_of(word, [](char c) {
      return is_word_character(c) || has("{}/.,:=+-", {&c, 1});
    });
    put(text, text.empty() ? "" : " ", is_plain ? "" : "'");
    for (const char c : word) put(text, c, c == '\'' ? "\"'\"'" : "");
    put(text, is_plain ? "" : "'");
  }
  return text;
}

std::string require_program(const Solver& solver) {
  const std::string& program = solver.arguments.front();
  const char* path = std::getenv("PATH");
  for (const std::string_view folder : split(has(program, "/") || path == nullptr ? "" : path, ':')) {
    const std::filesystem::path candidate = std::filesystem::path(folder) / program;
    std::error_code ignored;
    if (std::filesystem::is_regular_file(candidate, ignored) && access(candidate.c_str(), X_OK) == 0)
      return std::filesystem::absolute(candidate).string();
  }
  throw InputError(
      fmt::format("the program {} is not found; {}{}", quote(program),
                  has(program, "/") ? "check its path" : solver.installation,
                  has(program, "/") ? ", and that it is executable" : ", or put its folder on PATH"));
}

}  // namespace sdpn::corpus

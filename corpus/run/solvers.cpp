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

constexpr std::string_view kFile = "{file}";
constexpr std::string_view kScratch = "{scratch}";

}  // namespace

std::vector<Solver> solver_presets() {
  std::error_code ignored;
  const std::string self = std::filesystem::read_symlink("/proc/self/exe", ignored).string();
  return {
      {"z3", Format::smt2, split_command("z3 -model {file}")},
      {"cvc5", Format::smt2, split_command("cvc5 --produce-models --dump-models {file}")},
      {"cadical", Format::dimacs, split_command("cadical -q {file}")},
      {"kissat", Format::dimacs, split_command("kissat -q {file}")},
      // With its preprocessing, toulbar2 1.1.1 gives wrong sums.
      {"toulbar2", Format::uai, split_command("toulbar2 {file} {file}.evid -s"),
       split_command("toulbar2 {file} {file}.evid -logz -nopre")},
      {"sharpssat", Format::sdimacs, split_command("SharpSSAT -s -p -cs 2000 {file}")},
      {"gpmc", Format::wmc, split_command("gpmc --mode wmc --cache-mb 2000 {file}")},
      {"merlin", Format::uai,
       split_command("merlin -f {file} -e {file}.evid -q {file}.query -a bte -t MMAP -o {scratch}/answer")},
      {"sdpn",
       std::nullopt,
       {self.empty() ? "sdpn" : self, "solve", std::string(kFile), "--json", "--decide", "--threads", "1"}},
  };
}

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
  if (!has(command, kFile)) words.emplace_back(kFile);
  return words;
}

void require_program(const Solver& solver) {
  const std::string& program = solver.arguments.front();
  const char* path = std::getenv("PATH");
  const auto runs_from = [&](std::string_view folder) {
    return access((std::filesystem::path(folder) / program).c_str(), X_OK) == 0;
  };
  if (has(program, "/") ? runs_from("")
                        : std::ranges::any_of(split(path != nullptr ? path : "", ':'), runs_from))
    return;
  throw InputError(
      fmt::format("the program {} is not found; install it, or put its folder on PATH", quote(program)));
}

std::vector<std::string> arguments_for(const Solver& solver, const std::string& file,
                                       const std::string& scratch, bool has_choices) {
  std::vector<std::string> arguments;
  for (std::string_view rest :
       has_choices || solver.counting_arguments.empty() ? solver.arguments : solver.counting_arguments) {
    std::string& word = arguments.emplace_back();
    while (!rest.empty()) {
      const std::string_view key = rest.starts_with(kFile)      ? kFile
                                   : rest.starts_with(kScratch) ? kScratch
                                                                : rest.substr(0, 1);
      word += key == kFile ? file : key == kScratch ? scratch : key;
      rest.remove_prefix(key.size());
    }
  }
  return arguments;
}

}  // namespace sdpn::corpus

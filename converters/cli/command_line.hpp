#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

// Declares a tool's options, parses them, and writes its help.
namespace sdpn::cli {

/// The user asked for text in place of work, such as the help.
struct Answered {
  std::string text;
};

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct About {
  std::string_view summary;
  std::string_view example;
};

/// The options of one tool. Every option may be repeated. CLI11 does the parsing, in the one file that
/// pays for its header.
class CommandLine {
 public:
  using Receiver = std::function<void(const std::string&)>;

  CommandLine(std::string name, About about) : name_(std::move(name)), about_(about) {}

  void positional(std::string name, std::string& value, bool required);
  /// `names` is like "--to" or "-o,--output".
  void flag(std::string names, bool& value, std::string help);
  void option(std::string names, std::string placeholder, std::string help, Receiver receive);
  void text(std::string names, std::string placeholder, std::string& value, std::string help);
  /// Refuses what is not a whole number in the range.
  void number(std::string names, std::uint64_t least, std::uint64_t most, std::string help,
              std::function<void(std::uint64_t)> receive, std::string placeholder = "N");

  /// Receives the position of the word.
  void choice_of_words(std::string names, const std::vector<std::string_view>& words, std::string help,
                       std::function<void(std::size_t)> receive);

  template <class Value>
  using Choices = std::vector<std::pair<std::string_view, Value>>;
  template <class Target, class Value = Target>
  void choice(const std::string& names, Target& target, const Choices<std::type_identity_t<Value>>& choices,
              const std::string& help) {
    std::vector<std::string_view> words;
    for (const auto& entry : choices) words.push_back(entry.first);
    choice_of_words(names, words, help,
                    [&target, choices](std::size_t index) { target = choices[index].second; });
  }

  /// --help lists the options from here on by name only, under this title; --help-all describes them.
  void section(std::string title) { section_ = std::move(title); }

  /// Throws UsageError, or Answered for --help, --help-all and --version.
  void parse(std::vector<std::string> arguments) const;
  [[nodiscard]] std::string help(bool everything) const;

 private:
  struct Option {
    std::string names;
    std::string placeholder;  // empty for a flag
    std::string help;
    std::string section;
    Receiver receive;
  };
  struct Positional {
    std::string name;
    std::string* value;
    bool required;
  };

  [[noreturn]] void refuse_extra(const std::string& argument) const;

  std::string name_;
  About about_;
  std::string section_;
  std::vector<Option> options_;
  std::vector<Positional> positionals_;
};

std::string version_text();

}  // namespace sdpn::cli

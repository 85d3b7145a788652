#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/analysis.hpp>
#include <sdpn/diagram_files.hpp>
#include <sdpn/formats.hpp>
#include <sdpn/reduce.hpp>

#include "converters/cli/command_line.hpp"
#include "converters/cli/signals.hpp"
#include "formats/questions/question.hpp"

// What every tool does around its own work: options, limits, reading, messages and the exit status.
namespace sdpn::cli {

enum class Status : std::uint8_t { done = 0, mismatch = 1, bad_input = 2, limit = 3 };

struct Limits {
  std::optional<double> seconds;
  std::optional<std::size_t> memory_bytes;
};

/// One run of one tool: its options, its budget, and its messages.
class Tool {
 public:
  Tool(std::string name, std::vector<std::string> arguments, About about)
      : name_(std::move(name)), arguments_(std::move(arguments)), options_(name_, about) {}

  CommandLine& options() { return options_; }
  [[nodiscard]] const std::vector<std::string>& arguments() const { return arguments_; }

  /// Adds the limits to the options, parses them all, and starts the clock.
  void parse();
  /// The same, for a tool whose limits are not its own but those of what it runs.
  Limits parse_with_limits_for(const std::string& what);
  /// The same, for a tool that reads an instance: with the question flags and the options of the readers.
  void parse_with_input();

  enum class Priorities : std::uint8_t { refused, tolerated };
  /// Reads an instance and applies the question flags. Later errors are placed in this document.
  const Document& load(const std::string& path, Priorities priorities = Priorities::refused,
                       PolicyKind policy = PolicyKind::constant);
  enum class Rules : std::uint8_t {
    as_read,
    listable,  ///< for a tool that needs a strategy; see shorten_long_rules()
  };
  /// The same if the input is a diagram, which load() refuses. If it is none, load() will take what was read.
  const Diagram* load_if_diagram(const std::string& path, Rules rules = Rules::listable);
  /// load() does this wherever it refuses priorities, since then a value is at stake.
  void warn_if_unmarked() const;
  /// For a tool that learns only after load() whether one is.
  void expect_no_marking() { expects_marking_ = false; }
  /// For the loaded instance, unless --ignore-priorities.
  void require_no_priorities(PolicyKind policy) const;
  /// The bytes of a file, decompressed. A terminal gets the help in place of a silent wait.
  [[nodiscard]] std::string bytes_of(const std::string& path) const;
  /// For a tool that needs the input's bytes as well: load() will read these.
  void keep_bytes(std::string bytes) { bytes_ = std::move(bytes); }

  /// The loaded instance as a reduction to itself, which must not outlive the tool.
  [[nodiscard]] Reduction as_reduction() const;
  [[nodiscard]] Instance& instance() { return document_.value().instance; }
  [[nodiscard]] Format format() const { return diagram_ ? diagram_->format : document_.value().format; }
  [[nodiscard]] const Budget& budget() const { return budget_.value(); }
  [[nodiscard]] const ReadOptions& read_options() const { return read_options_; }
  [[nodiscard]] bool names_final_marking() const { return !question_.final_marking.empty(); }
  [[nodiscard]] WarningHandler warning_handler() const;

  /// `tool: file:line:column: kind: text` on standard error.
  void report(const Location& location, std::string_view kind, std::string_view text) const;
  void warn(std::string_view text) const { report({}, "warning", text); }
  void note(std::string_view text) const;
  /// The result, on standard output.
  static void print(std::string_view text);

  /// Turns every failure into its message and its exit status.
  int run(const std::function<Status(Tool&)>& body);

 private:
  /// The name without the subcommand.
  [[nodiscard]] std::string program() const { return name_.substr(0, name_.find(' ')); }
  Limits parse_limits(const std::string& time_help, const std::string& memory_help);
  void start(const Limits& limits, std::size_t size);
  [[nodiscard]] ReadOptions options_for_input() const;
  void read_input(const std::string& path);
  void refuse_terminal(const std::string& path) const;
  [[nodiscard]] Location place(const InputError& error) const;

  std::string name_;
  std::vector<std::string> arguments_;
  CommandLine options_;
  Question question_;
  ReadOptions read_options_;
  std::optional<Budget> budget_;
  std::optional<Interruptions> interruptions_;
  std::optional<std::string> bytes_;
  std::optional<Document> document_;
  std::optional<DiagramDocument> diagram_;
  bool expects_marking_ = true;
};

/// The main function of a stand-alone tool.
int run_tool(const char* name, int argc, char** argv, About about, const std::function<Status(Tool&)>& body);

}  // namespace sdpn::cli

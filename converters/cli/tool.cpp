#include "converters/cli/tool.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <new>
#include <variant>

#include <sdpn/analysis.hpp>

#include "converters/cli/terminal.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "formats/questions/marking.hpp"
#include "formats/questions/strategy.hpp"
#include "formats/registry.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {
namespace {

// Input is expected, and the user has most likely just typed the tool's name.
struct NoInput {};

}  // namespace

Limits Tool::parse_limits(const std::string& time_help, const std::string& memory_help) {
  Limits limits;
  options_.option("--timeout", "SECONDS", time_help, [&](const std::string& given) {
    const std::optional<Rational> seconds = Rational::parse(given);
    if (!seconds || seconds->sign() <= 0)
      throw UsageError("--timeout takes a positive number of seconds, and got " + quote(given));
    constexpr int kLongest = 1'000'000'000;
    limits.seconds = std::min<Rational>(*seconds, kLongest).to_double();
  });
  options_.number(
      "--memory", 1, UINT32_MAX, memory_help,
      [&](std::uint64_t mebibytes) { limits.memory_bytes = mebibytes << 20U; }, "MIB");
  options_.parse(arguments_);
  return limits;
}

void Tool::start(const Limits& limits, std::size_t size) {
  budget_.emplace(
      limits.seconds ? std::optional(std::chrono::duration<double>(*limits.seconds)) : std::nullopt,
      limits.memory_bytes, size);
  interruptions_.emplace(*budget_, limits.seconds, program());
}

void Tool::parse() {
  std::size_t size = Budget::kDefaultSize;
  options_.section("Limits");
  options_.number("--max-size", 1, UINT32_MAX,
                  "stop with status 3 where a construction blows up beyond so many entries, terms or clauses "
                  "(default: 10000000)",
                  [&](std::uint64_t most) { size = most; });
  const Limits limits =
      parse_limits("stop with status 3 after this time",
                   "stop with status 3 beyond this memory (default: three quarters of the machine's)");
  start(limits, size);
}

Limits Tool::parse_with_limits_for(const std::string& what) {
  options_.section("Limits");
  const Limits limits = parse_limits("the time for " + what, "the memory for " + what);
  start({}, Budget::kDefaultSize);
  return limits;
}

void Tool::parse_with_input() {
  options_.section("Question");
  for (const QuestionFlag& flag : kQuestionFlags) {
    options_.option(
        "--" + std::string(flag.name), std::string(flag.example), std::string(flag.help),
        [this, &flag](const std::string& given) { (question_.*flag.arguments).push_back(given); });
  }
  options_.flag("--must-finish", question_.must_finish, "allow only policies under which every run finishes");
  options_.flag("--mpe", question_.mpe, "maximise over all variables that are not observed");
  options_.section("Input");
  CommandLine::Choices<Format> readable;
  for (const FormatRow& row : all_formats()) {
    if (row.read != nullptr) readable.emplace_back(row.name, row.format);
  }
  options_.choice<std::optional<Format>, Format>("--from", read_options_.format, readable,
                                                 "the input's format (default: by its content)");
  options_.text("--charset", "NAME", read_options_.charset,
                "the input's encoding, if it is not UTF-8 and not marked");
  options_.text("--net", "ID", read_options_.net_id, "which net of a PNML file (default: the first)");
  options_.flag("--normalize", read_options_.normalize, "accept table rows whatever their sum");
  options_.flag("--as-factors", read_options_.as_factors, "multiply a UAI file's tables as they stand");
  options_.flag("--no-forgetting", read_options_.no_forgetting,
                "let a diagram's decisions see all that the earlier ones saw and chose");
  options_.flag("--lenient", read_options_.lenient, "accept DIMACS that contradicts its header");
  options_.flag("--ignore-priorities", read_options_.ignore_priorities,
                "let rates alone decide between transitions");
  read_options_.warn = warning_handler();
  parse();
}

void Tool::refuse_terminal(const std::string& path) const {
  const bool asked_for = std::ranges::find(arguments_, "-") != arguments_.end();
  if (path == "-" && !asked_for && isatty(STDIN_FILENO) != 0) throw NoInput();
}

std::string Tool::bytes_of(const std::string& path) const {
  refuse_terminal(path);
  return decompressed(read_bytes(path, budget()), display_name(path), budget());
}

// The question can change which markings are reachable, so priorities are judged after it.
ReadOptions Tool::options_for_input() const {
  ReadOptions options = read_options_;
  options.ignore_priorities = true;
  options.sets_rates = !question_.rate.empty();
  return options;
}

void Tool::read_input(const std::string& path) {
  if (document_ || diagram_) return;
  refuse_terminal(path);
  AnyDocument any = bytes_ ? read_any(*std::exchange(bytes_, std::nullopt), display_name(path),
                                      options_for_input(), budget())
                           : read_any_file(path, options_for_input(), budget());
  if (auto* diagram = std::get_if<DiagramDocument>(&any)) diagram_ = std::move(*diagram);
  if (auto* document = std::get_if<Document>(&any)) document_ = std::move(*document);
}

const Diagram* Tool::load_if_diagram(const std::string& path, Rules rules) {
  read_input(path);
  if (!diagram_) return nullptr;
  ask(question_, diagram_->diagram);
  if (rules == Rules::listable) {
    if (const auto remark = shorten_long_rules(diagram_->diagram, budget())) note(*remark);
  }
  return &diagram_->diagram;
}

const Document& Tool::load(const std::string& path, Priorities priorities, PolicyKind policy) {
  read_input(path);
  if (diagram_) {
    throw InputError(
        fmt::format("this is an influence diagram, which {} does not take; bn2pnml makes a net of it, and "
                    "'sdpn convert' any other format",
                    name_));
  }
  ask(question_, *document_, policy, options_for_input(), budget());
  if (priorities == Priorities::refused) {
    if (expects_marking_) warn_if_unmarked();
    require_no_priorities(policy);
  }
  return *document_;
}

void Tool::warn_if_unmarked() const {
  const auto* net = std::get_if<Net>(&document_.value().instance);
  if (const auto advice = net != nullptr ? missing_marking_advice(*net) : std::nullopt)
    report(document_->locate({}), "warning", *advice);
}

void Tool::require_no_priorities(PolicyKind policy) const {
  const auto* net = document_ ? std::get_if<Net>(&document_->instance) : nullptr;
  if (net != nullptr && !read_options_.ignore_priorities) sdpn::require_no_priorities(*net, policy, budget());
}

Reduction Tool::as_reduction() const { return identity_on(document_.value().instance); }

WarningHandler Tool::warning_handler() const {
  return [this](const Location& location, const std::string& text) { report(location, "warning", text); };
}

void Tool::report(const Location& location, std::string_view kind, std::string_view text) const {
  std::string where = location.file;
  if (location.line > 0) where += fmt::format(":{}:{}", location.line, location.column);
  const std::string label =
      painted(std::string(kind) + ':', kind == "error" ? Colour::red : Colour::yellow, STDERR_FILENO);
  say(fmt::format("{}: {}{}{} {}", program(), where, where.empty() ? "" : ": ", label, text));
}

void Tool::note(std::string_view text) const { say(fmt::format("{}: {}", program(), text)); }

void Tool::print(std::string_view text) {
  Interruptions::disarm();
  replace_file("-", text);
}

Location Tool::place(const InputError& error) const {
  if (error.location().file.empty() && diagram_) return diagram_->locate(error.subject());
  return error.location().file.empty() && document_ ? document_->locate(error.subject()) : error.location();
}

int Tool::run(const std::function<Status(Tool&)>& body) {
  Status status = Status::bad_input;
  try {
    try {
      status = body(*this);
    } catch (const Answered& answer) {
      print(answer.text);
      status = Status::done;
    }
  } catch (const NoInput&) {
    say(options_.help(false));
    report({}, "error", "there is no input; name a file, or pipe one in");
  } catch (const UsageError& error) {
    report({}, "error", fmt::format("{} (see '{} --help')", error.what(), name_));
  } catch (const InputError& error) {
    report(place(error), "error", error.what());
  } catch (const LimitError& error) {
    report({}, "error", error.what());
    status = Status::limit;
  } catch (const std::bad_alloc&) {
    report({}, "error", "the machine ran out of memory");
    status = Status::limit;
  } catch (const std::exception& error) {
    report({}, "error", fmt::format("an internal check failed, which is a fault in sdpn: {}", error.what()));
  }
  return static_cast<int>(status);
}

int run_tool(const char* name, int argc, char** argv, About about, const std::function<Status(Tool&)>& body) {
  return Tool(name, {argv + 1, argv + argc}, about).run(body);
}

}  // namespace sdpn::cli

#include "converters/cli/tool.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <sdpn/analysis.hpp>

#include "converters/cli/terminal.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "formats/registry.hpp"
#include "libsdpn/model/text.hpp"
#include "libsdpn/reduce/common.hpp"

namespace sdpn::cli {
namespace {

// Input is expected, and the user has most likely just typed the tool's name.
struct NoInput {};

}  // namespace

void Tool::parse() {
  std::optional<double> timeout;
  std::optional<std::size_t> memory;
  options_.section("Limits");
  options_.option(
      "--timeout", "SECONDS", "stop with status 3 after this time", [&](const std::string& given) {
        const std::optional<Rational> seconds = Rational::parse(given);
        if (!seconds || seconds->sign() <= 0)
          throw UsageError("--timeout takes a positive number of seconds, and got " + quote(given));
        timeout = seconds->to_double();
      });
  options_.option(
      "--memory", "MIB", "stop with status 3 beyond this memory (default: three quarters of the machine's)",
      [&](const std::string& given) {
        const std::optional<std::uint32_t> mebibytes = parse_as<std::uint32_t>(given);
        if (mebibytes.value_or(0) == 0)
          throw UsageError("--memory takes a positive whole number of MiB, and got " + quote(given));
        memory = std::size_t{mebibytes.value_or(0)} << 20U;
      });
  options_.parse(arguments_);
  budget_.emplace(timeout ? std::optional(std::chrono::duration<double>(*timeout)) : std::nullopt, memory);
  interruptions_.emplace(*budget_, timeout, program());
}

void Tool::parse_with_input() {
  options_.section("Question");
  for (const QuestionFlag& flag : kQuestionFlags) {
    options_.option(
        "--" + std::string(flag.name), std::string(flag.example), std::string(flag.help),
        [this, &flag](const std::string& given) { (question_.*flag.arguments).push_back(given); });
  }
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

const Document& Tool::load(const std::string& path, Priorities priorities, PolicyKind policy) {
  refuse_terminal(path);
  // The question can change which markings are reachable, so priorities are judged after it.
  ReadOptions options = read_options_;
  options.ignore_priorities = true;
  document_ = bytes_ ? read(*std::exchange(bytes_, std::nullopt), display_name(path), options, budget())
                     : read_file(path, options, budget());
  ask(question_, document_->instance, options);
  const auto* net = std::get_if<Net>(&document_->instance);
  if (net != nullptr && priorities == Priorities::refused && !read_options_.ignore_priorities)
    require_no_priorities(*net, policy, budget());
  return *document_;
}

Document Tool::load_other(const std::string& path) const {
  return read_file(path,
                   {.normalize = read_options_.normalize,
                    .lenient = read_options_.lenient,
                    .ignore_priorities = read_options_.ignore_priorities,
                    .warn = warning_handler()},
                   budget());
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

#include "converters/cli/command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>

#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {
namespace {

constexpr std::size_t kWidth = 80;
constexpr std::size_t kHelpColumn = 26;

// The lead, then the words from a column on, in lines that fit the width.
std::string hanging(std::string lead, std::string_view words, std::size_t column) {
  std::string text;
  if (const std::size_t cut = lead.rfind('|', kWidth - 1); lead.size() > kWidth && cut != std::string::npos) {
    text = lead.substr(0, cut + 1) + '\n';
    lead.replace(0, cut + 1, "       ");
  }
  if (lead.size() >= column && column > 0) text += std::exchange(lead, {}) + '\n';
  lead.resize(column, ' ');
  for (std::string_view word = take_word(words); !word.empty(); word = take_word(words)) {
    if (lead.size() > column && lead.size() + 1 + word.size() > kWidth)
      text += std::exchange(lead, std::string(column, ' ')) + '\n';
    put(lead, lead.size() > column ? " " : "", word);
  }
  return text + lead + '\n';
}

std::string_view long_name(std::string_view names) { return names.substr(names.rfind(',') + 1); }

}  // namespace

std::string version_text() { return "sdpn " SDPN_VERSION "\n"; }

void CommandLine::positional(std::string name, std::string& value, bool required) {
  positionals_.push_back({std::move(name), &value, required});
}

void CommandLine::flag(std::string names, bool& value, std::string help) {
  option(std::move(names), {}, std::move(help), [&value](const std::string& /*none*/) { value = true; });
}

void CommandLine::option(std::string names, std::string placeholder, std::string help, Receiver receive) {
  options_.push_back(
      {std::move(names), std::move(placeholder), std::move(help), section_, std::move(receive)});
}

void CommandLine::text(std::string names, std::string placeholder, std::string& value, std::string help) {
  option(std::move(names), std::move(placeholder), std::move(help),
         [&value](const std::string& given) { value = given; });
}

void CommandLine::number(std::string names, std::uint64_t least, std::uint64_t most, std::string help,
                         std::function<void(std::uint64_t)> receive, std::string placeholder) {
  auto check = [name = std::string(long_name(names)), least, most,
                receive = std::move(receive)](const std::string& given) {
    const auto value = parse_as<std::uint64_t>(given);
    if (!value || *value < least || *value > most)
      throw UsageError(
          fmt::format("{} takes a whole number from {} to {}, and got {}", name, least, most, quote(given)));
    receive(*value);
  };
  option(std::move(names), std::move(placeholder), std::move(help), std::move(check));
}

void CommandLine::choice_of_words(std::string names, const std::vector<std::string_view>& words,
                                  std::string help, std::function<void(std::size_t)> receive) {
  const std::string listed = abridged_list({words.begin(), words.end()}, "|");
  auto check = [name = std::string(long_name(names)), words, listed,
                receive = std::move(receive)](const std::string& given) {
    const std::size_t index = position_of(words, lowered(given));
    if (index == words.size())
      throw UsageError(
          fmt::format("{} takes {}, and got {}{}", name, listed, quote(given), suggestion(given, words)));
    receive(index);
  };
  option(std::move(names), listed, std::move(help), std::move(check));
}

std::string CommandLine::help(bool everything) const {
  std::string text = "Usage: " + name_;
  for (const Positional& positional : positionals_)
    text += positional.required ? ' ' + positional.name : " [" + positional.name + ']';
  text += " [OPTIONS]\n" + hanging({}, about_.summary, 0) + '\n';
  for (auto option = options_.begin(); option != options_.end();) {
    const auto end = std::find_if(option, options_.end(),
                                  [&](const Option& other) { return other.section != option->section; });
    const std::string& section = option->section;
    if (everything && !section.empty()) text += '\n' + section + ":\n";
    std::string names;
    for (; option != end; ++option) {
      if (everything || section.empty()) {
        text +=
            hanging(fmt::format("  {} {}", option->names, option->placeholder), option->help, kHelpColumn);
      } else {
        put(names, ' ', long_name(option->names));
      }
    }
    if (!names.empty()) text += hanging("  " + section + ':', names, 12);
  }
  if (!everything) text += hanging("  --help-all", "describe all of these", kHelpColumn);
  return text + fmt::format("\nExample:\n  {}\n", about_.example);
}

void CommandLine::refuse_extra(const std::string& argument) const {
  if (!argument.starts_with('-')) {
    const bool has_output =
        std::ranges::any_of(options_, [](const Option& option) { return option.names.starts_with("-o,"); });
    throw UsageError(fmt::format("{} is one argument too many{}", quote(argument),
                                 has_output ? "; an output file needs -o before it" : ""));
  }
  std::vector<std::string_view> known;
  for (const Option& option : options_) known.push_back(long_name(option.names));
  throw UsageError(fmt::format("there is no option {}{}", quote(argument),
                               suggestion(argument.substr(0, argument.find('=')), known)));
}

void CommandLine::parse(std::vector<std::string> arguments) const {
  CLI::App app;
  app.allow_extras();
  app.set_help_flag("-h,--help");
  app.set_help_all_flag("--help-all");
  app.set_version_flag("--version", version_text());
  for (const Positional& positional : positionals_) app.add_option(positional.name, *positional.value);
  for (const Option& option : options_) {
    CLI::Option* added = option.placeholder.empty() ? app.add_flag(option.names)->disable_flag_override()
                                                    : app.add_option(option.names)->expected(1);
    added->take_all()->each(option.receive);
  }
  std::ranges::reverse(arguments);
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    throw Answered{help(false)};
  } catch (const CLI::CallForAllHelp&) {
    throw Answered{help(true)};
  } catch (const CLI::CallForVersion&) {
    throw Answered{version_text()};
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string_view text = error.what();
    throw UsageError(has(text, "missing") ? std::string(text.substr(0, text.find(':'))) + " needs a value"
                                          : std::string(text));
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  // Not left to CLI11, which from 2.6 on checks this before an option such as `gen --list` can answer.
  for (const Positional& positional : positionals_) {
    if (positional.required && app.count(positional.name) == 0)
      throw UsageError(fmt::format("{} is required", positional.name));
  }
  for (const std::string& extra : app.remaining()) {
    if (extra != "--") refuse_extra(extra);
  }
}

}  // namespace sdpn::cli

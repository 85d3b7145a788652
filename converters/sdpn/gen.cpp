#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/diagram_files.hpp>

#include "converters/cli/output.hpp"
#include "converters/sdpn/commands.hpp"
#include "corpus/families/family.hpp"

namespace sdpn::cli {
namespace {

std::string family_list() {
  std::string text;
  for (const corpus::Family& family : corpus::all_families())
    text += fmt::format("{:<11} {:<7} {}\n", family.name, family.problem_name(), family.summary);
  return text;
}

// The family comes first, since it decides which dials are options.
const corpus::Family* named_family(const std::vector<std::string>& arguments) {
  if (arguments.empty() || arguments.front().starts_with('-')) return nullptr;
  return &corpus::family_named(arguments.front());
}

std::vector<Format> formats_of_family(const corpus::Family* family) {
  std::vector<Format> formats = formats_for(family != nullptr ? family->problem : Problem::net);
  if (family != nullptr && family->makes_diagrams)
    std::erase_if(formats, [](Format format) { return !holds_diagrams(format); });
  return formats;
}

}  // namespace

Status run_gen(Tool& tool) {
  const corpus::Family* family = named_family(tool.arguments());
  std::string name;
  std::optional<std::uint64_t> size;
  std::uint64_t seed = 0;
  std::vector<std::pair<std::string_view, std::string>> settings;
  CommandLine& options = tool.options();
  options.positional("FAMILY", name, true);
  options.number("--size", 1, UINT32_MAX,
                 family != nullptr ? fmt::format("the number of {} of {}", family->size_is, family->summary)
                                   : "how large; each family's --help says in what",
                 [&](std::uint64_t given) { size = given; });
  options.number("--seed", 0, UINT64_MAX, "the same seed gives the same bytes (default: 0)",
                 [&](std::uint64_t given) { seed = given; });
  if (family == nullptr)
    options.option("--list", {}, "show the families",
                   [](const std::string& /*none*/) { throw Answered{family_list()}; });
  for (const corpus::Dial& dial :
       family != nullptr ? std::span(family->dials) : std::span<const corpus::Dial>()) {
    options.option("--" + std::string(dial.name), dial.whole ? "N" : "Q",
                   fmt::format("{} (default: {})", dial.help, dial.standard),
                   [&](const std::string& given) { settings.emplace_back(dial.name, given); });
  }
  Output output(tool, formats_of_family(family));
  tool.parse();
  if (family == nullptr) throw UsageError("the family must come first, as in 'sdpn gen n1 --size 10'");
  if (!size) throw UsageError(fmt::format("give the number of {} with --size", family->size_is));

  corpus::Recipe recipe(*family, *size, seed);
  for (const auto& [dial, value] : settings) recipe.set(dial, value);
  const corpus::Generated generated = recipe.generate(tool.budget());
  if (generated.diagram) {
    output.write(*generated.diagram);
  } else {
    output.write(generated.instance);
  }
  return Status::done;
}

}  // namespace sdpn::cli

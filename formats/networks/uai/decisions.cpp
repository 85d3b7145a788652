#include "formats/networks/uai/decisions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <system_error>
#include <utility>

#include "formats/io/charset.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/io/ignored.hpp"
#include "formats/io/words.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// Words, of which a semicolon is one even without blanks around it.
class RoleWords {
 public:
  RoleWords(const Source& source, std::string_view text) : source_(source), words_(text, '#') {}

  std::string_view next() {
    if (pending_.empty()) pending_ = words_.next();
    const std::string_view word = pending_.substr(0, std::max<std::size_t>(1, pending_.find(';')));
    pending_.remove_prefix(word.size());
    return word;
  }

  std::string_view next_but_semicolons() {
    std::string_view word = next();
    while (word == ";") word = next();
    return word;
  }

  void expect_count(std::size_t count, std::string_view noun) {
    const std::string_view word = next_but_semicolons();
    if (source_.number(word, fmt::format("the number of {}s", noun)) != count)
      source_.fail(word.data(),
                   fmt::format("the diagram has {}, and this says {}", counted(count, noun), word));
  }

  void expect_end() {
    if (const std::string_view extra = next_but_semicolons(); !extra.empty())
      source_.fail(extra.data(), "expected nothing more, found " + describe_word(extra));
  }

  [[nodiscard]] const Source& source() const { return source_; }

 private:
  const Source& source_;
  Words words_;
  std::string_view pending_;
};

std::vector<bool> read_letters(RoleWords& words, std::size_t count, std::string_view noun,
                               std::string_view no, std::string_view yes) {
  words.expect_count(count, noun);
  std::vector<bool> flags;
  while (flags.size() < count) {
    const std::string_view word = words.next();
    // Some files mark a table of probabilities as they mark its variable.
    if (!is_one_of(word, {no, yes, "C"}))
      words.source().fail(word.data(), fmt::format("expected {} or {} for {} {}, found {}", no, yes, noun,
                                                   flags.size(), describe_word(word)));
    flags.push_back(equal_ignoring_case(word, yes));
  }
  return flags;
}

void read_identities(RoleWords& words, std::size_t variables, std::size_t tables, UaiRoles& roles) {
  roles.is_decision = read_letters(words, variables, "variable", "C", "D");
  roles.is_utility = read_letters(words, tables, "table", "P", "U");
}

std::vector<std::vector<VariableId>> read_blocks(RoleWords& words, const std::vector<bool>& is_decision) {
  const Source& source = words.source();
  words.expect_count(is_decision.size(), "variable");
  const std::string_view count = words.next_but_semicolons();
  std::vector<std::vector<VariableId>> blocks(
      source.count(count, "the number of blocks", is_decision.size()));
  std::vector<bool> is_listed(is_decision.size());
  for (std::vector<VariableId>& block : blocks) {
    std::string_view word = words.next_but_semicolons();
    do {
      const auto id =
          static_cast<VariableId>(source.count(word, "a variable's number", is_decision.size() - 1));
      if (is_listed[id]) source.fail(word.data(), fmt::format("variable {} is listed twice", id));
      if (!block.empty() && is_decision[id] != is_decision[block.front()])
        source.fail(word.data(), "this block mixes decisions and chance variables; is a ';' missing?");
      is_listed[id] = true;
      block.push_back(id);
      word = words.next();
    } while (word != ";" && !word.empty());
    std::ranges::sort(block);
  }
  words.expect_end();
  if (contains(is_listed, false))
    source.fail(count.data(),
                fmt::format("variable {} is in none of the blocks", position_of(is_listed, false)));
  return blocks;
}

void read_order(RoleWords& words, bool remembers, UaiRoles& roles) {
  const std::vector<std::vector<VariableId>> blocks = read_blocks(words, roles.is_decision);
  roles.parents.resize(roles.is_decision.size());
  std::vector<VariableId> known;
  double arcs = 0;
  for (auto block = blocks.rbegin(); block != blocks.rend(); ++block) {
    if (roles.is_decision[block->front()]) {
      arcs += static_cast<double>(block->size() * known.size());
      words.source().budget().require_size(arcs, "the arcs into the decisions", "let the decisions see less");
      for (const VariableId decision : *block) roles.parents[decision] = known;
    }
    if (!remembers) known.clear();
    append(known, *block);
  }
}

template <class Read>
void read_beside(const Source& main, std::string_view extension, const Read& read) {
  const std::string path =
      std::filesystem::path(without_compression_extension(main.path())).replace_extension(extension).string();
  std::error_code ignored;
  if (main.path().empty() || !std::filesystem::exists(path, ignored)) {
    main.fail(main.text().data(),
              fmt::format("a UAI diagram needs its .id and .pvo files, and {}; name the .uai file with those "
                          "two beside it, or pipe in all three in that order",
                          main.path().empty() ? "this input has none" : quote(path) + " is missing"));
  }
  const Source source(decode(read_bytes(path, main.budget()), path, {}).text, path, main.options(),
                      main.budget());
  RoleWords words(source, source.text());
  read(words);
  words.expect_end();
}

}  // namespace

UaiRoles read_uai_roles(const Source& source, std::string_view rest, std::size_t variables,
                        std::size_t tables, bool remembers) {
  UaiRoles roles;
  const auto identities = [&](RoleWords& words) { read_identities(words, variables, tables, roles); };
  const auto order = [&](RoleWords& words) { read_order(words, remembers, roles); };
  if (Words(rest, '#').next().empty()) {
    read_beside(source, ".id", identities);
    read_beside(source, ".pvo", order);
  } else {
    RoleWords words(source, rest);
    identities(words);
    order(words);
  }
  return roles;
}

}  // namespace sdpn

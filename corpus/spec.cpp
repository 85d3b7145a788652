#include "corpus/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <system_error>
#include <utility>

#include "corpus/json_fields.hpp"
#include "formats/io/strings.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

constexpr std::size_t kMostEntries = 1'000'000;

std::vector<Format> formats_of(const Field& list) {
  std::vector<std::string_view> writable;
  for (const FormatRow& row : all_formats()) {
    // A process answers for positional policies, which is another question.
    if (row.write != nullptr && (row.read != nullptr || row.format == Format::lp) && !row.is_export)
      writable.push_back(row.name);
  }
  std::vector<Format> formats;
  for (const Field& item : list.items()) {
    if (!contains(writable, item.text()))
      item.fail(fmt::format("expected one of {}, found {}", abridged_list({writable.begin(), writable.end()}),
                            quote(item.text())));
    formats.push_back(format_named(item.text()).value());
  }
  sort_unique(formats);
  return formats;
}

Question question_of(const Field& object) {
  Question question;
  for (const auto& [name, value] : object.members()) {
    if (name == "mpe" || name == "must-finish") {
      (name == "mpe" ? question.mpe : question.must_finish) = value.boolean();
      continue;
    }
    const auto* flag = std::ranges::find(kQuestionFlags, name, &QuestionFlag::name);
    if (flag == kQuestionFlags.end() || name == "evid" || name == "query")
      value.fail("expected the name of a question flag, such as control, reward, evidence or map");
    for (const Field& argument : value.items()) (question.*flag->arguments).push_back(argument.text());
  }
  return question;
}

// The position of the field's text among the words.
std::size_t one_of(const Field& field, const std::vector<std::string>& words) {
  const std::size_t position = position_of(words, field.text());
  if (position == words.size())
    field.fail(fmt::format("expected one of {}, found {}", abridged_list(words), quote(field.text())));
  return position;
}

// The keys and values are the filters' flags. What the object does not set stays as it is.
StepChoices with_options_of(const Field& owner, StepChoices steps) {
  const std::optional<Field> options = owner.find("options");
  if (!options) return steps;
  options->allow_only({"encoding", "policy-vars", "split", "3sat"});
  constexpr std::array kEncodings = {Encoding::automatic, Encoding::linear, Encoding::paper};
  if (const auto encoding = options->find("encoding"))
    steps.encoding = kEncodings.at(one_of(*encoding, {"auto", "linear", "paper"}));
  if (const auto sort = options->find("policy-vars"))
    steps.integer_policy = one_of(*sort, {"bool", "int"}) == 1;
  if (const auto which = options->find("split")) steps.cascade = one_of(*which, {"all", "none"}) == 0;
  if (const auto three = options->find("3sat")) steps.three_literals = three->boolean();
  return steps;
}

class SpecReader {
 public:
  SpecReader(Spec& spec, UserFiles user_files) : spec_(spec), user_files_(user_files) {}

  void read(const Field& root) {
    root.allow_only({"version", "name", "description", "formats", "margin", "hide_answers", "benchexec",
                     "license", "timeout", "memory", "max_size", "options", "instances"});
    if (const auto version = root.find("version"); version && version->whole(1) > kCorpusVersion)
      version->fail("a newer sdpn is needed for this version");
    if (const auto name = root.find("name")) spec_.name = name->text();
    if (const auto license = root.find("license")) spec_.license = license->text();
    if (const auto hide = root.find("hide_answers")) spec_.hide_answers = hide->boolean();
    if (const auto tasks = root.find("benchexec")) spec_.benchexec = tasks->boolean();
    if (const auto margin = root.find("margin")) spec_.margin = positive(*margin);
    if (const auto timeout = root.find("timeout")) spec_.timeout = positive(*timeout).to_double();
    if (const auto memory = root.find("memory")) spec_.memory_mebibytes = memory->whole(1, UINT32_MAX);
    if (const auto size = root.find("max_size")) spec_.max_size = size->whole(1, UINT32_MAX);
    if (const auto formats = root.find("formats")) formats_ = formats_of(*formats);
    steps_ = with_options_of(root, {});
    for (const Field& group : root.at("instances").some_items()) read_group(group);
    spec_.text = root.dump();
  }

 private:
  static Rational positive(const Field& field) {
    if (field.number().sign() <= 0) field.fail("it must be more than 0");
    return field.number();
  }

  // A corpus's own copy of its spec stays readable, whatever it was built from.
  [[nodiscard]] std::vector<Field> listed(const Field& list) const {
    return user_files_ == UserFiles::must_exist ? list.some_items() : list.items();
  }

  void read_group(const Field& group) {
    Entry entry;
    entry.formats = group.find("formats") ? formats_of(group.at("formats")) : formats_;
    if (const auto name = group.find("name")) entry.group = name->text();
    entry.steps = with_options_of(group, steps_);
    if (const auto question = group.find("question")) entry.question = question_of(*question);
    if (group.find("file")) {
      read_file_entry(group, std::move(entry));
      return;
    }
    group.allow_only({"family", "name", "sizes", "seeds", "dials", "question", "formats", "options"});
    entry.asks_another_question = group.find("question").has_value();
    const Field name = group.at("family");
    const Family* family = name.blaming([&] { return &family_named(name.text()); });
    if (entry.group.empty()) entry.group = family->name;
    std::vector<std::uint64_t> seeds = {0};
    if (const auto given = group.find("seeds")) {
      seeds.clear();
      for (const Field& seed : listed(*given)) seeds.push_back(seed.whole());
    }
    for (const Field& size : listed(group.at("sizes"))) {
      for (const std::uint64_t seed : seeds) {
        entry.recipe = size.blaming([&] { return Recipe(*family, size.whole(), seed); });
        if (const auto dials = group.find("dials")) set_dials(*dials, *entry.recipe);
        entry.id = fmt::format("{}-{}-s{}", as_file_name(entry.group), entry.recipe->size(), seed);
        add(entry, group);
      }
    }
  }

  static void set_dials(const Field& dials, Recipe& recipe) {
    for (const auto& dial : dials.members()) {
      const std::string text = dial.second.text();
      dial.second.blaming([&] {
        recipe.set(dial.first, text == "true" ? "1" : text == "false" ? "0" : text);
      });
    }
  }

  void read_file_entry(const Field& group, Entry entry) {
    group.allow_only({"file", "name", "question", "formats", "options", "as_factors", "no_forgetting"});
    if (const auto recalls = group.find("no_forgetting")) entry.no_forgetting = recalls->boolean();
    if (const auto as_factors = group.find("as_factors")) entry.as_factors = as_factors->boolean();
    entry.file = group.at("file").text();
    const std::filesystem::path path = std::filesystem::path(spec_.folder) / entry.file;
    std::error_code ignored;
    if (user_files_ == UserFiles::must_exist && !std::filesystem::is_regular_file(path, ignored)) {
      group.at("file").fail(
          fmt::format("there is no file {}; paths start at the spec's folder", quote(path.string())));
    }
    if (entry.group.empty()) entry.group = path.filename().string();
    entry.id = as_file_name(entry.group);
    add(entry, group);
  }

  void add(const Entry& entry, const Field& group) {
    if (!ids_.intern(lowered(entry.id)).is_new)
      group.fail(fmt::format("the id {} occurs twice; give this group a name of its own", quote(entry.id)));
    if (spec_.entries.size() == kMostEntries)
      group.fail(fmt::format("a corpus may have at most {} instances", kMostEntries));
    spec_.entries.push_back(entry);
  }

  Spec& spec_;
  UserFiles user_files_;
  std::vector<Format> formats_;
  StepChoices steps_;
  Names ids_;
};

}  // namespace

std::string as_file_name(std::string_view name) {
  constexpr std::size_t kLongest = 100;
  std::string safe(name.substr(0, kLongest));
  std::ranges::replace_if(
      safe, [](char c) { return !is_word_character(c) && c != '-' && c != '.'; }, '_');
  return safe.empty() || !is_word_character(safe.front()) ? '_' + safe : safe;
}

const Entry& Spec::entry(const std::string& id) const {
  const auto found = std::ranges::find(entries, id, &Entry::id);
  if (found == entries.end()) throw InputError("the spec has no instance " + quote(id));
  return *found;
}

Spec read_spec(const std::string& path, UserFiles user_files) {
  Spec spec;
  spec.folder = std::filesystem::path(path).parent_path().string();
  SpecReader(spec, user_files).read(JsonFile(path, JsonFile::Layout::one_value).values().front());
  return spec;
}

}  // namespace sdpn::corpus

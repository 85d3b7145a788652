#include "corpus/json_fields.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <memory>
#include <set>

#include "formats/answers/json_losses.hpp"
#include "formats/io/charset.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "formats/questions/names.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {

void Field::fail(const std::string& cause) const {
  throw InputError(key_.empty() ? cause : fmt::format("key {}: {}", quote(key_), cause), location_);
}

Field Field::child(const ParsedJson& value, std::string_view name) const {
  return {value, key_ + (key_.empty() ? "" : ".") + std::string(name), location_};
}

std::optional<Field> Field::find(std::string_view name) const {
  if (!value_->is_object()) fail("expected an object");
  const auto member = value_->find(name);
  return member == value_->end() || member->is_null() ? std::nullopt : std::optional(child(*member, name));
}

Field Field::at(std::string_view name) const {
  std::optional<Field> member = find(name);
  if (!member) child(*value_, name).fail("it is missing");
  return std::move(*member);
}

std::vector<std::pair<std::string, Field>> Field::members() const {
  if (!value_->is_object()) fail("expected an object");
  std::vector<std::pair<std::string, Field>> all;
  for (auto member = value_->begin(); member != value_->end(); ++member)
    all.emplace_back(member.key(), child(member.value(), member.key()));
  return all;
}

void Field::allow_only(std::initializer_list<std::string_view> names) const {
  for (const auto& [name, member] : members()) {
    if (!contains(names, name))
      member.fail(fmt::format("there is no such key here, only {}{}",
                              abridged_list({names.begin(), names.end()}), suggestion(name, names)));
  }
}

void Field::warn_of_others(std::initializer_list<std::string_view> names, const WarningHandler& warn) const {
  if (!warn || !value_->is_object()) return;
  for (auto member = value_->begin(); member != value_->end(); ++member) {
    if (contains(names, member.key())) continue;
    warn(location_, fmt::format("the key {} is not known, and is ignored{}",
                                quote(child(*member, member.key()).key_), suggestion(member.key(), names)));
  }
}

std::vector<Field> Field::some_items() const {
  if (value_->is_array() && value_->empty()) fail("it lists nothing");
  return items();
}

std::vector<Field> Field::items() const {
  if (!value_->is_array()) return {*this};
  std::vector<Field> all;
  for (const ParsedJson& item : *value_)
    all.emplace_back(item, fmt::format("{}[{}]", key_, all.size()), location_);
  return all;
}

std::string Field::text() const {
  if (value_->is_structured() || value_->is_null()) fail("expected a string or a number");
  return value_->is_string() ? value_->get<std::string>() : value_->dump();
}

Rational Field::number() const {
  return blaming([&] { return number_named(text(), "it"); });
}

std::uint64_t Field::whole(std::uint64_t least, std::uint64_t most) const {
  const std::optional<std::uint64_t> value = parse_as<std::uint64_t>(text());
  if (!value || *value < least || *value > most)
    fail(fmt::format("expected a whole number from {} to {}, found {}", least, most, quote(text())));
  return *value;
}

bool Field::boolean() const {
  if (!value_->is_boolean()) fail("expected true or false");
  return value_->get<bool>();
}

JsonFile::JsonFile(const std::string& path, Layout layout) {
  const ReadOptions options;
  const Source source(decode(read_bytes(path), path, {}).text, path, options, Budget::standard());
  std::vector<Location> locations;
  std::size_t line = 0;
  for (const std::string_view text :
       layout == Layout::one_value ? std::vector{source.text()} : split(source.text(), '\n')) {
    line += layout == Layout::one_value ? 0 : 1;
    if (layout != Layout::one_value && trimmed(text).empty()) continue;
    const bool is_unended = text.data() + text.size() == source.text().data() + source.text().size();
    if (layout == Layout::growing && is_unended && !ParsedJson::accept(text)) continue;
    values_.push_back(parse_json(source, text));
    refuse_repeated_keys(source, text);
    // The other files are written by sdpn, with exact numbers as strings.
    if (layout == Layout::one_value) refuse_rounded_numbers(source, text);
    locations.push_back({path, line, 1});
  }
  for (std::size_t i = 0; i < values_.size(); ++i) fields_.emplace_back(values_[i], "", locations[i]);
}

WarningHandler once_each(WarningHandler warn) {
  if (!warn) return {};
  return [warn = std::move(warn), given = std::make_shared<std::set<std::string>>()](
             const Location& location, const std::string& text) {
    if (given->insert(text).second) warn(location, text);
  };
}

}  // namespace sdpn::corpus

#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/json_input.hpp"

// Reads the JSON of specs, manifests and results, so that each complaint names its key.
namespace sdpn::corpus {

/// A value in a JSON file together with its key, so that each complaint can name it. The JSON must outlive
/// it.
class Field {
 public:
  Field(const ParsedJson& value, std::string key, Location location)
      : value_(&value), key_(std::move(key)), location_(std::move(location)) {}

  [[noreturn]] void fail(const std::string& cause) const;
  /// Runs a step, and names this key in its complaint.
  template <class Step>
  auto blaming(const Step& step) const {
    try {
      return step();
    } catch (const InputError& error) {
      if (error.location().file == location_.file) throw;
      fail(error.what());
    }
  }

  /// Nothing if the member is absent or null.
  [[nodiscard]] std::optional<Field> find(std::string_view name) const;
  [[nodiscard]] Field at(std::string_view name) const;
  [[nodiscard]] std::vector<std::pair<std::string, Field>> members() const;
  void allow_only(std::initializer_list<std::string_view> names) const;
  /// For files that a later release may add keys to.
  void warn_of_others(std::initializer_list<std::string_view> names, const WarningHandler& warn) const;
  /// The items of a list; any other value is a list of itself.
  [[nodiscard]] std::vector<Field> items() const;
  /// The same, where an empty list would drop something without a word.
  [[nodiscard]] std::vector<Field> some_items() const;

  /// Also of a number or a Boolean.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] Rational number() const;
  [[nodiscard]] std::uint64_t whole(std::uint64_t least = 0, std::uint64_t most = UINT64_MAX) const;
  [[nodiscard]] bool boolean() const;
  /// On one line.
  [[nodiscard]] std::string dump() const { return value_->dump(); }

 private:
  [[nodiscard]] Field child(const ParsedJson& value, std::string_view name) const;

  const ParsedJson* value_;
  std::string key_;
  Location location_;
};

/// A file of one JSON value, or of one on each line.
class JsonFile {
 public:
  enum class Layout : std::uint8_t {
    one_value,
    one_per_line,
    growing,  ///< one on each line, of which the last is left out if its writer has not finished it
  };
  JsonFile(const std::string& path, Layout layout);

  [[nodiscard]] const std::vector<Field>& values() const { return fields_; }

 private:
  std::vector<ParsedJson> values_;
  std::vector<Field> fields_;
};

/// Passes each text on only the first time, as the lines of a file tend to share their faults.
WarningHandler once_each(WarningHandler warn);

}  // namespace sdpn::corpus

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/diagram.hpp>
#include <sdpn/formats.hpp>

// What every reader works on: the text, positions in it, and the messages that point there.
namespace sdpn {

/// Turns offsets into lines and columns, also after a parser has rewritten the text in place.
class LineIndex {
 public:
  LineIndex(std::string file, std::string_view text);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] Location locate(std::size_t offset) const;

 private:
  std::string file_;
  std::vector<std::size_t> line_starts_;
};

class NodePositions {
 public:
  LineIndex lines;
  /// Of the places and then the transitions, or of the variables.
  std::vector<std::size_t> offsets;
  /// The places of the file. A question can add others.
  std::size_t places = 0;
  /// As in Parsed.
  std::optional<Rational> formula_scale = std::nullopt;
  std::vector<TransitionId> infinite_servers = {};
};

/// What a reader returns.
struct Parsed {
  Instance instance;
  std::vector<std::size_t> offsets = {};
  /// Set if the variables are those of the file's clauses: the factor from a solver's count to the value.
  std::optional<Rational> formula_scale = std::nullopt;
  /// The model has none, so they are judged again whenever the marking or the kind of policy changes.
  std::vector<TransitionId> infinite_servers = {};
  /// If there is one, the instance is empty and means nothing.
  std::optional<Diagram> diagram = std::nullopt;
};

/// The version of our additions to other formats that this release writes, and the latest that it reads.
inline constexpr int kFormatVersion = 1;
/// The version of a network's properties if it is weighted, which a reader of version 1 would not know.
inline constexpr int kWeightedNetworkVersion = 2;
/// The version of a diagram's properties if one of them holds utilities that are no decimals.
inline constexpr int kExactUtilitiesVersion = 3;

/// The text that a reader works on: UTF-8, with '\n' for every line end. Positions are pointers into it.
class Source {
 public:
  Source(std::string text, const std::string& name, const ReadOptions& options, const Budget& budget)
      : text_(std::move(text)), lines_(name, text_), options_(options), budget_(budget) {}
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source() = default;

  [[nodiscard]] std::string_view text() const { return text_; }
  std::string& buffer() { return text_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] const Budget& budget() const { return budget_; }
  LineIndex& lines() { return lines_; }
  [[nodiscard]] const std::string& file() const { return lines_.file(); }

  /// The path of the file, if other files beside it may be opened; else empty.
  [[nodiscard]] const std::string& path() const { return path_; }
  void set_path(std::string path) { path_ = std::move(path); }

  [[nodiscard]] std::size_t offset_of(const char* at) const;
  [[noreturn]] void fail(const char* at, const std::string& cause) const;
  void warn(const char* at, const std::string& text) const;

  /// Runs a step of a model's builder, and places its complaint.
  template <class Step>
  auto blaming(const char* at, const Step& step) const {
    try {
      return step();
    } catch (const InputError& error) {
      if (!error.location().file.empty()) throw;
      fail(at, error.what());
    }
  }

  /// The word as a number, or an error at `at`, by default the word's own position, that says what it is for.
  [[nodiscard]] Rational number(std::string_view word, std::string_view what, const char* at = nullptr) const;
  /// The same for a whole number from 0 to `most`.
  [[nodiscard]] std::uint64_t count(std::string_view word, std::string_view what, std::uint64_t most,
                                    const char* at = nullptr) const;
  /// Refuses a version of our additions that is later than `latest`.
  void check_version(std::string_view version, const char* at, int latest = kFormatVersion) const;

 private:
  std::string text_;
  LineIndex lines_;
  std::string path_;
  const ReadOptions& options_;
  const Budget& budget_;
};

/// For "expected ..., found X".
std::string describe_word(std::string_view word);
/// The whole message for a word that Rational::parse refuses.
std::string not_a_number(std::string_view word, std::string_view what);

}  // namespace sdpn

#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/formats.hpp>

#include "formats/questions/lists.hpp"

// From a name that a user types to the places or transitions that it means.
namespace sdpn {

/// A name as `info` lists it: whole, in quotes, and with `\x0A` and the like for control characters.
std::string as_listed(std::string_view name);

/// A name is an id or a label, bare or as it is listed, with or without `place:` or `transition:` before it.
/// Of several meanings the first counts, with a warning: a place before a transition, an id before a label.
/// Each lookup throws InputError, with a suggestion. The net must outlive this, and keep its nodes.
class NodeNames {
 public:
  enum class Kind : std::uint8_t { place, transition, either };

  struct Meaning {
    Kind kind;
    std::string_view name;  ///< the id or the label
    std::vector<std::uint32_t> nodes;
  };

  explicit NodeNames(const Net& net, WarningHandler warn = {});

  /// One place, or all the transitions of a label. Silent ones count only if no activity has that label.
  [[nodiscard]] Meaning meaning_of(std::string_view typed, Kind kind) const;
  [[nodiscard]] PlaceId place(std::string_view typed) const {
    return meaning_of(typed, Kind::place).nodes.front();
  }
  [[nodiscard]] std::vector<TransitionId> transitions(std::string_view typed) const {
    return meaning_of(typed, Kind::transition).nodes;
  }

  [[nodiscard]] bool knows(std::string_view typed, Kind kind) const;
  [[nodiscard]] Vocabulary vocabulary(Kind kind) const;

 private:
  struct Labelled {
    std::string_view label;
    std::vector<PlaceId> places;
    std::vector<TransitionId> visible;
    std::vector<TransitionId> silent;
  };

  void note_spelling(std::string_view name);
  void add_meanings(std::string_view name, Kind kind, std::vector<Meaning>& found) const;
  [[nodiscard]] std::vector<Meaning> meanings_of(std::string_view typed, Kind kind) const;
  [[nodiscard]] std::string ids_of(const Meaning& meaning) const;
  [[nodiscard]] std::string described(const Meaning& meaning) const;
  void warn_of_doubt(std::string_view typed, const std::vector<Meaning>& meanings) const;
  [[noreturn]] void fail(std::string_view typed, Kind kind) const;

  const Net& net_;
  WarningHandler warn_;
  std::map<std::string_view, Labelled> labelled_;
  std::multimap<std::string, std::string_view, std::less<>> by_escapes_;  // names with control characters
  std::size_t most_commas_ = 0;
};

}  // namespace sdpn

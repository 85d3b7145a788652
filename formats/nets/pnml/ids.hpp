#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <sdpn/net.hpp>

#include "formats/io/xml/output.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

// What the writers of all dialects share.
namespace sdpn::pnml {

/// The XML ids of one file. A node keeps its id if that is legal.
class Ids {
 public:
  Ids(const Net& net, xml::Repertoire repertoire);

  [[nodiscard]] std::string_view place(PlaceId place) const { return written(net_.place_id(place)); }
  [[nodiscard]] std::string_view transition(TransitionId transition) const {
    return written(net_.transition_id(transition));
  }
  /// A legal id that is like the wish and not yet in the file.
  std::string fresh(std::string_view wish);
  /// The arc's own if it has one.
  std::string of_arc(const Arc& arc);

 private:
  [[nodiscard]] std::string_view written(std::string_view id) const;

  const Net& net_;
  xml::Repertoire repertoire_;
  bool numbers_can_clash_;  // else the ids a1, a2, ... need no lookup
  std::unordered_map<std::string_view, std::string> replaced_;
  UniqueNames others_;
  std::size_t arcs_ = 0;
};

/// Exact if possible, else to 17 digits: no other tool reads fractions.
std::string decimal_rate(const Rational& rate);

/// The bytes to reserve for a file, so that its text need not be moved as it grows.
std::size_t expected_size(const Net& net, std::size_t per_place, std::size_t per_transition,
                          std::size_t per_arc);

/// `<position x=".." y=".."/>`
std::string position_element(Point point);

/// Appends our block for the whole net, or nothing if there are no rewards and no threshold.
void put_question(std::string& out, const Net& net, const Ids& ids);

/// Appends our block for final markings, capacities and recorders, or nothing if there are none. The
/// recorders that are not on the page are defined there.
void put_notes(std::string& out, const Net& net, const Ids& ids, const std::vector<bool>& off_page = {});

/// Labels of .slpn can differ in these alone, and would become one activity.
void warn_of_outer_blanks(const Net& net, const Writing& writing);

}  // namespace sdpn::pnml

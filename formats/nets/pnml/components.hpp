#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "formats/nets/pnml/survey.hpp"

// TAPAAL draws a net as several components. Each has ids of its own, and the nodes that have the name of a
// shared place or transition are one node.
namespace sdpn::pnml {

/// Makes one net of them by rewriting the ids in the document. A shared node gets its name as its id, and an
/// id that several components use becomes `component.id`, as in TAPAAL's queries.
class Components {
 public:
  /// `shared` are the declarations of the shared nodes.
  Components(const Source& source, const std::vector<Element>& shared);

  /// Moves the nodes and arcs out of the survey, as those of this net.
  void take(Element net, Survey& found);
  /// Puts them all back.
  void join_into(Survey& found);

 private:
  struct Component {
    std::string name;
    std::vector<Element> nodes;
    std::vector<Element> arcs;
  };
  struct Shared {
    Element declaration;
    bool is_used = false;
  };

  Shared* shared_as(Element node);
  void join(const Component& component, Survey& found);

  const Source& source_;
  std::map<std::string, Shared> shared_;     // by name
  std::map<std::string, std::size_t> uses_;  // of each id
  std::vector<Component> components_;
};

}  // namespace sdpn::pnml

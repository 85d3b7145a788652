#pragma once

#include <optional>
#include <set>
#include <vector>

#include "formats/nets/pnml/nodes.hpp"
#include "formats/nets/pnml/values.hpp"

// What a file says about the net as a whole, by the ids of its nodes: our question, our notes, and ProM's
// final markings.
namespace sdpn::pnml {

class Annotations {
 public:
  /// The notes go into the look, and the arcs of recorders that are not on the page into the builder.
  Annotations(const Values& values, const NodeIndex& nodes, NetBuilder& builder, NetLook& look)
      : values_(values),
        audit_(values.audit()),
        source_(audit_.source()),
        nodes_(nodes),
        builder_(builder),
        look_(look) {}

  void read(const Survey& survey);
  /// Gives the finished net its question.
  void ask(Net& net) &&;

 private:
  void read_question(Element block);
  void read_reward(Element own);
  void read_cost(Element own);
  void read_final_marking(Element marking);
  void read_final_markings(Element list);
  NodeLook& look_of_noted_place(Element note);
  void read_note(Element note);

  const Values& values_;
  Audit& audit_;
  const Source& source_;
  const NodeIndex& nodes_;
  NetBuilder& builder_;
  NetLook& look_;
  std::set<FinalMarking> known_final_markings_;
  std::vector<Reward> rewards_;
  std::optional<Rational> threshold_;
  std::vector<Rational> costs_;
  bool must_finish_ = false;
};

}  // namespace sdpn::pnml

#pragma once

#include <optional>
#include <string>

#include <sdpn/net.hpp>

#include "formats/nets/pnml/survey.hpp"

namespace sdpn::pnml {

struct NodeLabels {
  std::string_view file_id;
  std::optional<std::string> original_id;  ///< if we had to write another
  NodeLook look;
};

struct PlaceLabels : NodeLabels {
  Tokens tokens = 0;
  Tokens capacity = 0;  ///< 0 for none
};

struct TransitionLabels : NodeLabels {
  std::optional<Rational> rate;
  bool controllable = false;
  std::optional<bool> by_environment;  ///< TAPAAL's player
  std::optional<Precedence> precedence;
  /// The file gives a timing that the rate does not capture.
  bool has_other_timing = false;
};

struct ArcLabels {
  Tokens weight = 1;
  ArcLook look;
  std::optional<Rational> probability;  ///< WoPeD's
};

/// Reads what each dialect writes inside a place, a transition or an arc, and refuses what the model lacks.
class LabelReader {
 public:
  LabelReader(const Source& source, const Survey& survey) : source_(source), survey_(survey) {}

  PlaceLabels place(Element element);
  [[nodiscard]] TransitionLabels transition(Element element) const;
  ArcLabels arc(Element element);

 private:
  void identify(Element element, NodeLabels& labels) const;
  void read_shared(Element child, NodeLabels& labels) const;
  void read_ours(Element block, TransitionLabels& labels, std::optional<Rational>& exact_rate) const;
  void read_stochastic(Element block, TransitionLabels& labels) const;
  void read_pipe(Element child, TransitionLabels& labels) const;
  void check_arc_type(std::string_view type, Element where) const;
  [[nodiscard]] Rational pipe_rate(std::string_view text, Element where) const;
  [[nodiscard]] bool boolean(std::string_view text, Element where) const;
  [[nodiscard]] std::int64_t priority(std::string_view text, Element where) const;
  Tokens tokens(std::string_view text, Element where, std::string_view what, Tokens if_empty);

  const Source& source_;
  const Survey& survey_;
  std::string colour_;  // the one PIPE colour that is in use
};

/// The content of a label, which dialects put into `text`, `value` or the label itself.
std::string label_text(Element label);

}  // namespace sdpn::pnml

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>

#include <sdpn/net.hpp>

#include "formats/nets/pnml/survey.hpp"

// From the ids in a file to the nodes of the net that is being built.
namespace sdpn::pnml {

enum class NodeKind : std::uint8_t { place, transition, subprocess };

struct NodeRef {
  NodeKind kind;
  std::uint32_t index;
};

class NodeIndex {
 public:
  NodeIndex(Audit& audit, const Survey& survey, const NetBuilder& builder)
      : audit_(audit), source_(audit.source()), survey_(survey), builder_(builder) {}

  /// The likely kind is looked up first.
  [[nodiscard]] std::optional<NodeRef> find(std::string_view id, NodeKind likely = NodeKind::place) const;
  /// The same, or an error at the element that uses the id.
  [[nodiscard]] NodeRef require(std::string_view id, Element user, NodeKind likely) const;
  /// The same, for a node of just that kind.
  [[nodiscard]] std::uint32_t require_kind(std::string_view id, Element user, NodeKind kind) const;

  /// For an id in the file that the net does not have.
  void add_alias(std::string_view id, NodeRef node, Element where);
  void require_no_alias(std::string_view id, Element where) const;
  /// Makes each reference node an alias. All real nodes must be in the builder.
  void resolve_references();

 private:
  [[noreturn]] void used_twice(std::string_view id, Element where) const;

  Audit& audit_;
  const Source& source_;
  const Survey& survey_;
  const NetBuilder& builder_;
  std::unordered_map<std::string_view, NodeRef> aliases_;
};

}  // namespace sdpn::pnml

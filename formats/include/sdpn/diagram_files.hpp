#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <variant>

#include <sdpn/diagram.hpp>
#include <sdpn/formats.hpp>

// Reading and writing influence diagrams.
namespace sdpn {

/// A diagram, and where it came from.
struct DiagramDocument {
  Diagram diagram;
  Format format;
  std::shared_ptr<const NodePositions> positions;

  /// Where the node of that name is declared; else just the file.
  [[nodiscard]] Location locate(std::string_view name) const;
};

using AnyDocument = std::variant<Document, DiagramDocument>;

/// Like read(), but it takes a diagram too. That is a network's file with a decision or a utility in it.
AnyDocument read_any(std::string bytes, const std::string& name, const ReadOptions& options = {},
                     const Budget& budget = Budget::standard());
/// Like read_file(). The `.id` and `.pvo` files of a UAI diagram are picked up.
AnyDocument read_any_file(const std::string& path, const ReadOptions& options = {},
                          const Budget& budget = Budget::standard());

/// Whether a diagram can be written in it: `xmlbif`, `hugin` and `xdsl`.
bool holds_diagrams(Format format);

/// As for an Instance.
std::string write(const Diagram& diagram, Format format, const WriteOptions& options = {},
                  const Budget& budget = Budget::standard());
void write_file(const Diagram& diagram, Format format, const std::string& path,
                const WriteOptions& options = {}, const Budget& budget = Budget::standard());

}  // namespace sdpn

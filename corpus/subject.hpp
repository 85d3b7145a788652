#pragma once

#include <optional>
#include <string_view>
#include <variant>

#include <sdpn/diagram_files.hpp>

#include "formats/registry.hpp"
#include "formats/reports/sizes.hpp"

// What a corpus asks questions of: an instance or a diagram.
namespace sdpn::corpus {

/// A view of either, which must outlive it.
class Subject {
 public:
  // NOLINTBEGIN(google-explicit-constructor): like std::string_view, it stands for what it is made of.
  Subject(const Instance& instance) : instance_(&instance) {}
  Subject(const Diagram& diagram) : diagram_(&diagram) {}
  Subject(const AnyDocument& document);
  // NOLINTEND(google-explicit-constructor)

  /// Exactly one of the two is not null.
  [[nodiscard]] const Instance* instance() const { return instance_; }
  [[nodiscard]] const Diagram* diagram() const { return diagram_; }
  /// Null unless it is that alternative of Instance.
  template <class Alternative>
  [[nodiscard]] const Alternative* as() const {
    return std::get_if<Alternative>(instance_);
  }

  /// For the functions that have an overload for each.
  template <class Function>
  [[nodiscard]] auto visit(const Function& function) const {
    return diagram_ != nullptr ? function(*diagram_) : function(*instance_);
  }

  /// As JSON's `problem` has it.
  [[nodiscard]] std::string_view problem_name() const;
  /// The format that keeps all of it.
  [[nodiscard]] Format own_format() const;
  [[nodiscard]] std::optional<Rational> threshold() const;
  [[nodiscard]] NamedSizes sizes() const;
  /// Whether a witness is more than an empty list.
  [[nodiscard]] bool has_choices() const;
  [[nodiscard]] double witness_count() const;
  /// Whether it is a diagram, and a file of that format holds it as one. No format stands for its own.
  [[nodiscard]] bool stays_a_diagram(std::optional<Format> format) const;

  [[nodiscard]] Solution solve(const SolveOptions& options, const Budget& budget) const;
  [[nodiscard]] Rational value_of(const Witness& witness, const SolveOptions& options,
                                  const Budget& budget) const;
  /// The format must hold it as it is.
  [[nodiscard]] Written write(Format format, const Writing& writing) const;
  [[nodiscard]] AnyDocument copy() const;

  /// The same object, and not only an equal one.
  bool operator==(const Subject&) const = default;

 private:
  const Instance* instance_ = nullptr;
  const Diagram* diagram_ = nullptr;
};

void change_threshold(AnyDocument& document, std::optional<Rational> threshold);

}  // namespace sdpn::corpus

#include "corpus/subject.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libsdpn/model/nouns.hpp"
#include "libsdpn/solve/witnesses.hpp"

namespace sdpn::corpus {

Subject::Subject(const AnyDocument& document) {
  if (const auto* plain = std::get_if<Document>(&document)) {
    instance_ = &plain->instance;
  } else {
    diagram_ = &std::get<DiagramDocument>(document).diagram;
  }
}

std::string_view Subject::problem_name() const {
  return diagram_ != nullptr ? kDiagramProblem : name_of(problem_of(*instance_));
}

Format Subject::own_format() const {
  if (diagram_ != nullptr) return Format::xmlbif;
  return std::ranges::find(all_formats(), problem_of(*instance_), &FormatRow::problem)->format;
}

std::optional<Rational> Subject::threshold() const {
  return diagram_ != nullptr ? diagram_->threshold() : threshold_of(*instance_);
}

NamedSizes Subject::sizes() const {
  return visit([](const auto& model) { return sizes_of(model); });
}

bool Subject::has_choices() const {
  return diagram_ != nullptr ? !diagram_->nodes_of(NodeKind::decision).empty()
                             : !first_witness(*instance_).empty();
}

double Subject::witness_count() const {
  if (diagram_ == nullptr) return sdpn::witness_count(choices_of(*instance_));
  double count = 1;
  for (const VariableId id : diagram_->nodes_of(NodeKind::decision))
    count *= std::pow(static_cast<double>(diagram_->node(id).states.size()), diagram_->row_count(id));
  return count;
}

bool Subject::stays_a_diagram(std::optional<Format> format) const {
  return diagram_ != nullptr && holds_diagrams(format.value_or(own_format()));
}

Solution Subject::solve(const SolveOptions& options, const Budget& budget) const {
  return visit([&](const auto& model) { return sdpn::solve(model, options, budget); });
}

Rational Subject::value_of(const Witness& witness, const SolveOptions& options, const Budget& budget) const {
  return visit([&](const auto& model) { return evaluate(model, witness, options, budget); }).lower;
}

Written Subject::write(Format format, const Writing& writing) const {
  return diagram_ != nullptr ? row_of(format).write_diagram(*diagram_, writing)
                             : row_of(format).write(*instance_, writing);
}

AnyDocument Subject::copy() const {
  if (diagram_ != nullptr) return DiagramDocument{*diagram_, own_format(), nullptr};
  return Document{*instance_, own_format(), nullptr};
}

void change_threshold(AnyDocument& document, std::optional<Rational> threshold) {
  if (auto* plain = std::get_if<Document>(&document)) {
    set_threshold(plain->instance, std::move(threshold));
  } else {
    std::get<DiagramDocument>(document).diagram.set_threshold(std::move(threshold));
  }
}

}  // namespace sdpn::corpus

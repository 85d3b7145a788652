#include "libsdpn/reduce/net_to_lp/program_builder.hpp"

#include <cstddef>

namespace sdpn::lp {

// The objective cannot have a constant for every solver, so a column stands for it.
ProgramBuilder::ProgramBuilder(const Net& net, const Budget& budget)
    : controls_(net.controllable_transitions()), budget_(budget) {
  for (std::size_t position = 0; position < controls_.size(); ++position)
    program_.columns.push_back({switch_name(position), 0, 0, 1, true});
  program_.columns.push_back({std::string(kConstantColumn), 0, 0, 1, true});
  require_equal("constant", Sum::of(count_of(controls_)), {1});
}

Sum ProgramBuilder::on(TransitionId control) const {
  return control == kNone ? Sum{1} : Sum::of(position_in_sorted(controls_, control));
}

Sum ProgramBuilder::variable(std::string name, std::optional<Rational> upper) {
  program_.columns.push_back({std::move(name), 0, 0, std::move(upper)});
  return Sum::of(count_of(program_.columns) - 1);
}

void ProgramBuilder::gain(const Sum& sum) {
  program_.columns[controls_.size()].gain += sum.constant;
  for (const auto& [column, coefficient] : sum.entries) program_.columns[column].gain += coefficient;
}

void ProgramBuilder::require_equal(std::string name, Sum left, const Sum& right) {
  add_row(std::move(name), std::move(left) - right, LinearProgram::Sense::equal);
}

void ProgramBuilder::require_at_most(std::string name, Sum left, const Sum& right) {
  add_row(std::move(name), std::move(left) - right, LinearProgram::Sense::at_most);
}

void ProgramBuilder::add_row(std::string name, Sum difference, LinearProgram::Sense sense) {
  collect_entries(difference.entries);
  if (difference.entries.empty() && difference.constant.is_zero()) return;
  budget_.check_at(program_.rows.size());
  entry_count_ += static_cast<double>(difference.entries.size());
  budget_.require_size(entry_count_, "the program's coefficients", "'sdpn solve' minds only the memory");
  program_.rows.push_back({std::move(name), std::move(difference.entries), sense, -difference.constant});
}

}  // namespace sdpn::lp

#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/diagram_files.hpp>

// Short ways to get instances and messages in a test.
namespace sdpn::test {

/// One of corpus/examples.
Instance example(const std::string& name);
Diagram example_diagram(const std::string& name);

/// From lines like `t1: a b -> c 2*d`. `t1!` is controllable, `t1@1/3` has that rate. `marked` lists tokens.
Net net_of(std::string_view marked, const std::vector<std::string_view>& transitions);
/// From `a b=3`, as --reward has it but with spaces.
void reward(Net& net, const std::vector<std::string_view>& rewards);

Cnf formula_of(std::uint32_t variables, const std::vector<std::vector<Literal>>& clauses);

/// The text as a file named "in". Warnings are collected if there is a list for them.
Instance parse(std::string text, ReadOptions options = {}, std::vector<std::string>* warnings = nullptr);

/// "line:column: cause" of the InputError or LimitError that the action throws; empty if it throws none.
std::string error_of(const std::function<void()>& action);
std::string error_reading(std::string text);

Rational optimum_of(const Instance& instance);

}  // namespace sdpn::test

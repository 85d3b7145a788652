// What solvers that count print: a number, and SharpSSAT's strategy in BLIF.
#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/answers/dialects.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// A strategy gives each existential variable as a circuit over the random ones. Outer variables depend on
// none of them, so one evaluation, with all inputs false, gives the witness.
class StrategyReader {
 public:
  explicit StrategyReader(const Source& source) : source_(source) {}

  void read_line(std::string_view line) {
    const std::string_view mark = take_word(line);
    if (mark == ".inputs" || mark == ".outputs" || mark == ".names") {
      std::vector<std::uint32_t> wires;
      for (std::string_view name = take_word(line); !name.empty(); name = take_word(line)) {
        wires.push_back(names_.intern(name).index);
        gates_.resize(names_.size());
        if (mark == ".inputs") gates_[wires.back()].is_defined = true;
        if (mark == ".outputs") outputs_.emplace_back(name, wires.back());
      }
      open_ = mark == ".names" && !wires.empty() ? wires.back() : kNone;
      if (open_ == kNone) return;
      if (gates_[open_].is_defined) source_.fail(mark.data(), "the strategy defines this wire twice");
      wires.pop_back();
      gates_[open_] = {true, std::move(wires), {}, true};
    } else if (open_ != kNone && !mark.empty() && mark.find_first_not_of("01-") == std::string_view::npos) {
      Gate& gate = gates_[open_];
      const std::string_view cube = gate.inputs.empty() ? std::string_view() : mark;
      const std::string_view result = gate.inputs.empty() ? mark : trimmed(line);
      if (cube.size() != gate.inputs.size() || (result != "0" && result != "1"))
        source_.fail(mark.data(), "this row does not fit its gate; is the strategy cut short?");
      gate.cubes.push_back(cube);
      gate.on_match = result == "1";
    } else if (!mark.empty()) {
      open_ = kNone;
    }
  }

  // The variables by number, `true` or `false`.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> assignment() const {
    std::vector<Edge> edges;
    for (std::uint32_t wire = 0; wire < gates_.size(); ++wire) {
      for (const std::uint32_t input : gates_[wire].inputs) edges.emplace_back(input, wire);
    }
    const Ordering ordering = topological_order(count_of(gates_), edges);
    if (!ordering.cycle.empty()) source_.fail(source_.text().data(), "the strategy's circuit has a cycle");
    std::vector<bool> values(gates_.size());
    for (const std::uint32_t wire : ordering.order) {
      const Gate& gate = gates_[wire];
      const auto matches = [&](std::string_view cube) {
        return std::ranges::equal(cube, gate.inputs, [&](char wanted, std::uint32_t input) {
          return wanted == '-' || (wanted == '1') == values[input];
        });
      };
      values[wire] = std::ranges::any_of(gate.cubes, matches) == gate.on_match;
    }
    std::vector<std::pair<std::string, std::string>> named;
    for (const auto& [name, wire] : outputs_) {
      if (!name.starts_with('e') || !parse_as<std::uint32_t>(name.substr(1)))
        source_.fail(name.data(), "expected an existential variable such as e1, found " + quote(name));
      if (gates_[wire].cubes.empty())
        source_.fail(name.data(), quote(name) + " is given no value; is the strategy cut short?");
      named.emplace_back(name.substr(1), values[wire] ? "true" : "false");
    }
    return named;
  }

 private:
  struct Gate {
    bool is_defined = false;
    std::vector<std::uint32_t> inputs;
    std::vector<std::string_view> cubes;
    bool on_match = true;
  };

  const Source& source_;
  Names names_;
  std::vector<Gate> gates_;
  std::vector<std::pair<std::string_view, std::uint32_t>> outputs_;
  std::uint32_t open_ = kNone;
};

}  // namespace

bool is_count_answer(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = take_until(text, '\n');
    if (line.starts_with(".model") || line.starts_with("End of Solving") || states_count(trimmed(line)))
      return true;
  }
  return false;
}

Answer read_count_answer(const Source& source) {
  Answer answer = read_counted_number(source);
  StrategyReader strategy(source);
  for (std::string_view rest = source.text(); !rest.empty();) {
    const std::string_view line = trimmed(take_until(rest, '\n'));
    if (line.starts_with(".model")) {
      answer.has_witness = true;
    } else if (answer.has_witness) {
      strategy.read_line(line);
    }
  }
  if (!answer.value && !answer.has_witness)
    source.fail(source.text().data(), "the solver printed no probability; did it run out of time?");
  answer.named = strategy.assignment();
  return answer;
}

}  // namespace sdpn

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

// Ebi's stochastic labelled Petri nets: one value a line.
namespace sdpn {
namespace {

class SlpnReader {
 public:
  explicit SlpnReader(const Source& source) : source_(source), rest_(source.text()) {}

  Parsed read() && {
    const std::string_view header = next_line();
    if (!equal_ignoring_case(header, "stochastic labelled Petri net")) {
      source_.fail(header.data(),
                   "expected the header 'stochastic labelled Petri net', found " + describe_word(header));
    }
    const std::string_view second = next_line();
    if (second == "empty language")
      source_.fail(second.data(), "the file stands for the empty language, which has no net");
    place_count_ = source_.count(second, "the number of places", most_lines());
    for (std::uint64_t place = 0; place < place_count_; ++place) {
      const std::string_view line = next_line();
      builder_.add_place(fmt::format("p{}", place), source_.count(line, "a place's tokens", Net::kMaxTokens));
      offsets_.push_back(source_.offset_of(line.data()));
    }
    const std::uint64_t transition_count =
        source_.count(next_line(), "the number of transitions", most_lines());
    for (std::uint64_t transition = 0; transition < transition_count; ++transition)
      read_transition(transition);
    if (const std::string_view extra = next_line(); !extra.empty()) {
      source_.warn(extra.data(), fmt::format("the file declares {}; what follows them is ignored, as in Ebi",
                                             counted(transition_count, "transition")));
    }
    Net net = std::move(builder_).build();
    net.set_look(std::move(look_));
    return {std::move(net), std::move(offsets_)};
  }

 private:
  [[nodiscard]] std::size_t most_lines() const { return source_.text().size(); }

  // With the blanks at its end, which belong to a label.
  std::string_view next_line_with_blanks() {
    while (!rest_.empty()) {
      const std::string_view line = take_until(rest_, '\n');
      const std::string_view content = trimmed(line);
      if (!content.empty() && !content.starts_with('#'))
        return line.substr(static_cast<std::size_t>(content.data() - line.data()));
    }
    return rest_;
  }

  std::string_view next_line() { return trimmed(next_line_with_blanks()); }

  // Ebi skips comments even here, and doubles a `$` at a line's end.
  std::string read_multiline_label(std::string_view opening) {
    std::string label;
    while (!rest_.empty()) {
      std::string_view line = take_until(rest_, '\n');
      if (line == "multiline$") return label.substr(0, label.size() - 1);
      if (trimmed(line).starts_with('#')) continue;
      if (line.ends_with('$')) line.remove_suffix(1);
      put(label, line, '\n');
    }
    source_.fail(opening.data(), "this label is not closed by a line that is exactly 'multiline$'");
  }

  NodeLook read_label(std::string_view line) {
    NodeLook look;
    std::string_view text = line;
    if (equal_ignoring_case(trimmed(line), "silent")) {
      look.invisible = true;
    } else if (equal_ignoring_case(take_word(text), "label")) {
      look.label = text.substr(text.empty() ? 0 : 1);
    } else if (trimmed(line) == "multiline label") {
      look.label = read_multiline_label(line);
    } else {
      source_.fail(line.data(), "expected 'label NAME' or 'silent', found " + describe_word(line));
    }
    return look;
  }

  Rational read_weight(std::string_view line) {
    Rational weight = source_.number(line, "a weight");
    if (weight.sign() >= 0) return weight;
    if (!std::exchange(has_negative_weight_, true))
      source_.warn(line.data(), "a negative weight is read as 0, since Ebi never enables such a transition");
    return 0;
  }

  void read_transition(std::uint64_t number) {
    source_.budget().check_at(number);
    const std::string_view first = next_line_with_blanks();
    offsets_.push_back(source_.offset_of(first.data()));
    look_.transitions.push_back(read_label(first));
    const TransitionId transition =
        builder_.add_transition(fmt::format("t{}", number), read_weight(next_line()));
    for (const auto add : {&NetBuilder::add_input, &NetBuilder::add_output}) {
      for (std::uint64_t count = source_.count(next_line(), "a number of arcs", most_lines()); count > 0;
           --count) {
        const std::string_view line = next_line();
        const auto place = static_cast<PlaceId>(
            source_.count(line, "a place's number", std::max<std::uint64_t>(place_count_, 1) - 1));
        source_.blaming(line.data(), [&] { (builder_.*add)(transition, place, 1, Arc::kNoLook); });
      }
    }
  }

  const Source& source_;
  std::string_view rest_;
  std::uint64_t place_count_ = 0;
  NetBuilder builder_;
  NetLook look_;
  bool has_negative_weight_ = false;
  std::vector<std::size_t> offsets_;
};

}  // namespace

Parsed read_slpn(Source& source) { return SlpnReader(source).read(); }

}  // namespace sdpn

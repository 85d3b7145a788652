#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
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
      source_.fail(extra.data(), fmt::format("the file declares {}, and goes on after them",
                                             counted(transition_count, "transition")));
    }
    Net net = std::move(builder_).build();
    net.set_look(std::move(look_));
    return {std::move(net), std::move(offsets_)};
  }

 private:
  [[nodiscard]] std::size_t most_lines() const { return source_.text().size(); }

  std::string_view next_line() {
    while (!rest_.empty()) {
      const std::string_view line = trimmed(take_until(rest_, '\n'));
      if (!line.empty() && !line.starts_with('#')) return line;
    }
    return rest_;
  }

  NodeLook read_label(std::string_view line) {
    NodeLook look;
    std::string_view text = line;
    if (equal_ignoring_case(line, "silent")) {
      look.invisible = true;
    } else if (equal_ignoring_case(take_word(text), "label")) {
      look.label = trimmed(text);
    } else if (line == "multiline label") {
      const std::size_t end = rest_.find("multiline$");
      if (end == std::string_view::npos)
        source_.fail(line.data(), "this label is not closed by 'multiline$'");
      look.label = trimmed(rest_.substr(0, end));
      rest_.remove_prefix(end);
      take_until(rest_, '\n');
    } else {
      source_.fail(line.data(), "expected 'label NAME' or 'silent', found " + describe_word(line));
    }
    return look;
  }

  void read_transition(std::uint64_t number) {
    source_.budget().check_at(number);
    const std::string_view first = next_line();
    offsets_.push_back(source_.offset_of(first.data()));
    look_.transitions.push_back(read_label(first));
    const std::string_view weight = next_line();
    const TransitionId transition = source_.blaming(weight.data(), [&] {
      return builder_.add_transition(fmt::format("t{}", number), source_.number(weight, "a weight"));
    });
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
  std::vector<std::size_t> offsets_;
};

}  // namespace

Parsed read_slpn(Source& source) { return SlpnReader(source).read(); }

}  // namespace sdpn

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

// Answers many questions about one model, where each concerns only a small part of it.
namespace sdpn {

/// The questions from `begin` up to `end`.
struct Questions {
  std::uint32_t begin;
  std::uint32_t end;

  [[nodiscard]] std::uint32_t size() const { return end - begin; }
  [[nodiscard]] Questions first_half() const { return {begin, begin + size() / 2}; }
  [[nodiscard]] Questions second_half() const { return {begin + size() / 2, end}; }
};

/// `narrow(model, questions)` keeps of a model what those questions need, and `answer(model, question)` gets
/// what is left for one. Where half of the questions need half of the model, all answers together take a
/// logarithmic number of passes over it.
template <class Model, class Narrow, class Answer>
void answer_by_halves(Model model, Questions all, const Narrow& narrow, const Answer& answer) {
  std::vector<std::pair<Model, Questions>> pending;
  if (all.size() > 0) pending.emplace_back(std::move(model), all);
  while (!pending.empty()) {
    const Questions questions = pending.back().second;
    Model narrowed = narrow(std::move(pending.back().first), questions);
    pending.pop_back();
    if (questions.size() == 1) {
      answer(std::move(narrowed), questions.begin);
    } else {
      pending.emplace_back(narrowed, questions.second_half());
      pending.emplace_back(std::move(narrowed), questions.first_half());
    }
  }
}

}  // namespace sdpn

#include "formats/networks/uai/question.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

#include "formats/io/charset.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/io/source.hpp"
#include "formats/io/words.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// A count, and then that many items of some words each.
class CountedList {
 public:
  CountedList(const std::string& path, const BayesNet& network, const ReadOptions& options)
      : source_(decode(decompressed(read_bytes(path), path, Budget::standard()), path, {}).text, path,
                options, Budget::standard()),
        network_(network),
        variable_count_(own_variable_count(network)) {
    Words words(source_.text(), '#');
    for (std::string_view word = words.next(); !word.empty(); word = words.next()) words_.push_back(word);
  }

  // The layout of 2010 starts with the number of samples, which makes the number of words even.
  void skip_sample_count() {
    if (words_.empty() || words_.front() == "0") return;
    const bool has_several = has_one_sample_a_line();
    if (words_.size() % 2 == 1 && !has_several) return;
    if (words_.front() != "1")
      source_.fail(words_.front().data(),
                   "the count does not match the pairs after it, or the file has several samples; one "
                   "question takes one");
    next_ = 1;
  }

  std::size_t count(std::size_t words_per_item) {
    if (words_.empty()) return 0;
    const std::string_view word = words_[next_++];
    // Our own file gives a lone observation of variable 0 twice, also if there is no other variable.
    const std::size_t declared =
        source_.count(word, "the number of variables", std::max(variable_count_, 2U));
    const std::size_t found = words_.size() - next_;
    if (declared == 0 && found > 0) {
      source_.warn(word.data(), "the count is 0, so the rest of the file is not used");
    } else if (declared * words_per_item != found) {
      source_.fail(word.data(), fmt::format("the count is {}, which needs {} after it, and there are {}",
                                            declared, counted(declared * words_per_item, "number"), found));
    }
    return declared;
  }

  VariableId variable() {
    return static_cast<VariableId>(
        source_.count(words_[next_++], "a variable's number", variable_count_ - 1));
  }
  StateId state_of(VariableId id) {
    return static_cast<StateId>(
        source_.count(words_[next_++], "a state's number", network_.variable(id).states.size() - 1));
  }

 private:
  // Several samples can have just as many numbers as one in the later layout, and then only the lines tell:
  // a count above 1 alone on the first, and so many lines of a count with its pairs.
  [[nodiscard]] bool has_one_sample_a_line() const {
    std::size_t lines = 0;
    for (std::size_t first = 0, end = 1; first < words_.size(); first = end++) {
      while (end < words_.size() &&
             std::find(words_[end - 1].data(), words_[end].data(), '\n') == words_[end].data())
        ++end;
      const std::size_t declared = parse_as<std::size_t>(words_[first]).value_or(0);
      if (end - first != (first == 0 ? 1 : 1 + 2 * declared)) return false;
      ++lines;
    }
    return lines > 2 && parse_as<std::size_t>(words_.front()) == lines - 1;
  }

  Source source_;
  const BayesNet& network_;
  std::uint32_t variable_count_;
  std::vector<std::string_view> words_;
  std::size_t next_ = 0;
};

std::optional<std::string> file_beside(const std::string& path, const std::string& extension,
                                       const WarningHandler& warn) {
  const std::filesystem::path model(without_compression_extension(path));
  std::optional<std::string> found;
  std::error_code ignored;
  for (const std::string& candidate :
       {model.string() + extension, std::filesystem::path(model).replace_extension(extension).string()}) {
    if (candidate == found || !std::filesystem::is_regular_file(candidate, ignored)) continue;
    if (found && warn)
      warn({candidate}, fmt::format("this file is ignored, since there is also {}", quote(*found)));
    if (!found) found = candidate;
  }
  return found;
}

}  // namespace

std::vector<Observation> read_evidence_file(const std::string& path, const BayesNet& network,
                                            const ReadOptions& options) {
  CountedList list(path, network, options);
  list.skip_sample_count();
  std::vector<Observation> evidence(list.count(2));
  for (Observation& observation : evidence) {
    observation.variable = list.variable();
    observation.state = list.state_of(observation.variable);
  }
  return evidence;
}

std::vector<VariableId> read_query_file(const std::string& path, const BayesNet& network,
                                        const ReadOptions& options) {
  CountedList list(path, network, options);
  std::vector<VariableId> variables(list.count(1));
  for (VariableId& variable : variables) variable = list.variable();
  return variables;
}

void read_question_beside(const std::string& path, BayesNet& network, const ReadOptions& options) {
  BayesQuestion question;
  const std::optional<std::string> evidence = file_beside(path, ".evid", options.warn);
  const std::optional<std::string> query = file_beside(path, ".query", options.warn);
  if (evidence) question.evidence = read_evidence_file(*evidence, network, options);
  if (query) question.map = read_query_file(*query, network, options);
  try {
    network.set_question(std::move(question));
  } catch (const InputError& error) {
    throw InputError(error.what(), {query.value_or(evidence.value_or(path))});
  }
}

}  // namespace sdpn

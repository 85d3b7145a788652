#include "corpus/build/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <system_error>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/solve.hpp>

#include "corpus/build/question_files.hpp"
#include "corpus/build/rendering.hpp"
#include "corpus/manifest.hpp"
#include "corpus/regeneration.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/questions/strategy.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/strategy.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

// The paper's class of the problem that the model belongs to. A diagram has that of its net.
std::string_view complexity_of(Subject subject, std::optional<NetClass> net_class) {
  const bool chooses = subject.has_choices();
  if (net_class == NetClass::general) return "beyond";
  if (subject.as<Cnf>() != nullptr || net_class == NetClass::fcon) return chooses ? "NP" : "P";
  return chooses ? "NP^PP" : "PP";
}

class InstanceBuilder {
 public:
  InstanceBuilder(const Spec& spec, const Entry& entry, std::string corpus)
      : spec_(spec),
        entry_(entry),
        corpus_(std::move(corpus)),
        budget_(std::nullopt, spec.memory_mebibytes << 20U, spec.max_size) {}

  void build(const WarningHandler& warn) && {
    obtain_source(warn);
    shorten_rules(warn);
    find_answer();
    const auto* net = source().as<Net>();
    const std::optional<NetClass> net_class =
        net != nullptr ? std::optional(analyse(*net, budget_).net_class) : std::nullopt;
    const auto needs_safc = [](Format format) {
      return problem_of(format) == Problem::bayes || problem_of(format) == Problem::cnf;
    };
    if (net_class == NetClass::general && std::ranges::any_of(entry_.formats, needs_safc))
      warn(origin(), "the net is not SAFC, so its networks and formulas take the step of pnml2safc");
    const Instance* instance = source().instance();
    append(shared_,
           Json::Members{{"problem", source().problem_name()},
                         {"class", net_class ? Json(name_of(*net_class)) : Json()},
                         {"complexity", complexity_of(source(), net_class)},
                         {"width", instance != nullptr ? Json(estimate_width(*instance, budget_)) : Json()},
                         {"sizes", sizes_as_json(source())}});
    std::string rows;
    for (const auto& [name, threshold] : questions()) rows += write_question(name, threshold) + '\n';
    replace_file(path_in(corpus_, rows_path_of(entry_)), rows);
  }

 private:
  [[nodiscard]] Subject source() const { return document_; }
  [[nodiscard]] Location origin() const { return {entry_.recipe ? entry_.group : entry_.file}; }

  void put_question(const ReadOptions& options) {
    if (auto* plain = std::get_if<Document>(&document_)) {
      ask(entry_.question, *plain, PolicyKind::constant, options, budget_);
    } else {
      ask(entry_.question, std::get<DiagramDocument>(document_).diagram);
    }
  }

  // The source is the shortened diagram, so that every file and every strategy is about the same one.
  void shorten_rules(const WarningHandler& warn) {
    auto* given = std::get_if<DiagramDocument>(&document_);
    if (given == nullptr) return;
    if (const auto remark = shorten_long_rules(given->diagram, budget_)) warn(origin(), *remark);
  }

  [[nodiscard]] Json witness_as_json(const Witness& witness) const {
    const Diagram* diagram = source().diagram();
    return Json::object(diagram != nullptr ? witness_members(*diagram, witness, budget_)
                                           : witness_members(std::get<Document>(document_), witness));
  }

  void obtain_source(const WarningHandler& warn) {
    shared_ = {{"version", kCorpusVersion},
               {"generator", "sdpn " SDPN_VERSION},
               {"instance", entry_.id},
               {"group", entry_.group}};
    if (!entry_.recipe) {
      const std::string path = path_in(spec_.folder, entry_.file);
      const ReadOptions options = {.warn = warn,
                                   .as_factors = entry_.as_factors,
                                   .sets_rates = !entry_.question.rate.empty(),
                                   .no_forgetting = entry_.no_forgetting};
      document_ = read_any_file(path, options, budget_);
      put_question(options);
      // A witness is in the terms of the corpus's source, and not of the user's file.
      if (auto* plain = std::get_if<Document>(&document_)) {
        plain->format = Format::dimacs;
        plain->positions = nullptr;
      }
      append(shared_, Json::Members{{"family", entry_.group},
                                    {"size", {}},
                                    {"seed", {}},
                                    {"origin", entry_.file},
                                    {"origin_sha256", origin_checksum(spec_, entry_)}});
      return;
    }
    const Recipe& recipe = *entry_.recipe;
    Json::Members dials;
    for (const Dial& dial : recipe.family().dials) dials.emplace_back(dial.name, recipe.fraction(dial.name));
    append(shared_, Json::Members{{"family", recipe.family().name},
                                  {"size", recipe.size()},
                                  {"seed", recipe.seed()},
                                  {"parameters", Json::object(dials)},
                                  {"command", recipe.command()}});
    Generated generated = recipe.generate(budget_);
    if (generated.diagram) {
      document_ = DiagramDocument{std::move(*generated.diagram), Format::xmlbif, nullptr};
    } else {
      std::get<Document>(document_).instance = std::move(generated.instance);
    }
    if (entry_.asks_another_question) {
      put_question({.warn = warn});
      return;
    }
    construction_ = std::move(generated.answer);
    has_closed_form_ = generated.closed_form != nullptr;
  }

  // A diagram's reference engine sums over all states of all nodes.
  [[nodiscard]] bool is_small_enough_to_confirm() const {
    constexpr double kMostStates = 4096;
    if (const Instance* instance = source().instance()) return suits_reference(*instance, budget_);
    double states = 1;
    for (const Variable& node : source().diagram()->nodes())
      states *= static_cast<double>(node.states.size());
    return states <= kMostStates;
  }

  // What a search that was cut off has found is left out: it is a guess, and it would depend on the machine.
  void find_answer() {
    constexpr double kMostWitnessesToConfirm = 64;
    if (construction_) {
      known_ = construction_();
      known_by_ = "construction";
      if (has_closed_form_ && !is_narrow(*source().instance(), budget_)) return;
      if (source().value_of(known_->witness, {.threads = 1}, budget_) != known_->optimum)
        throw std::logic_error("the constructed witness has another value");
      return;
    }
    Solution solution;
    try {
      solution =
          source().solve({.threads = 1}, budget_.renewed(std::chrono::duration<double>(spec_.timeout)));
    } catch (const LimitError&) {
      return;  // with costs, the limit can come before any policy is known to be allowed
    }
    if (!solution.optimal) return;
    known_ = {solution.value.lower, solution.witness};
    known_by_ = fmt::format("solved by {}", name_of(solution.engine));
    if (solution.engine == Engine::reference || source().witness_count() > kMostWitnessesToConfirm ||
        !is_small_enough_to_confirm())
      return;
    if (source().solve({.engine = Engine::reference}, budget_).value.lower != known_->optimum)
      throw std::logic_error("two engines disagree");
    known_by_ += " and reference";
  }

  std::vector<std::pair<std::string, Rational>> questions() {
    if (!known_) {
      const Interval range = evident_range(source());
      return {{"open", source().threshold().value_or((range.lower + range.upper) / 2)}};
    }
    const Interval around = thresholds_around(source(), known_->optimum, spec_.margin);
    if (!spec_.hide_answers) return {{"yes", around.lower}, {"no", around.upper}};
    const bool swapped = sha256(entry_.id + known_->optimum.to_string()).back() % 2 == 0;
    return {{"a", swapped ? around.upper : around.lower}, {"b", swapped ? around.lower : around.upper}};
  }

  std::string write_question(const std::string& name, const Rational& threshold) {
    change_threshold(document_, threshold);
    const std::optional<Rational> optimum = known_ ? std::optional(known_->optimum) : std::nullopt;
    const QuestionFiles written =
        write_question_files(spec_, entry_, corpus_, {name, source(), optimum}, budget_);
    Json::Members row = {{"id", entry_.id + '-' + name}};
    append(row, shared_);
    append(row, Json::Members{{"source", written.source},
                              {"files", Json::object(written.files)},
                              {"threshold", threshold},
                              {"optimum", optimum},
                              {"exceeds", known_ ? Json(known_->optimum > threshold) : Json()},
                              {"known_by", known_by_},
                              {"witness", known_ ? witness_as_json(known_->witness) : Json()},
                              {"targets", Json::object(written.targets)},
                              {"skipped", Json::object(written.skipped)},
                              {"sha256", Json::object(written.checksums)}});
    return Json::object(row).text();
  }

  const Spec& spec_;
  const Entry& entry_;
  std::string corpus_;
  Budget budget_;
  AnyDocument document_ = Document{Cnf(), Format::dimacs, nullptr};
  std::function<Known()> construction_;
  bool has_closed_form_ = false;
  std::optional<Known> known_;
  std::string known_by_ = "unknown";
  Json::Members shared_;  // by the instance's questions
};

}  // namespace

std::string origin_checksum(const Spec& spec, const Entry& entry) {
  const std::string path = path_in(spec.folder, entry.file);
  std::string bytes = read_bytes(path);
  for (const char* extension : {".id", ".pvo"}) {
    const auto beside =
        std::filesystem::path(without_compression_extension(path)).replace_extension(extension);
    std::error_code ignored;
    if (std::filesystem::is_regular_file(beside, ignored)) bytes += read_bytes(beside.string());
  }
  return sha256(bytes);
}

std::string folder_of(const Entry& entry) { return "instances/" + entry.id; }

std::string rows_path_of(const Entry& entry) { return folder_of(entry) + "/questions.jsonl"; }

std::string failure_path_of(const Entry& entry) { return folder_of(entry) + "/failure.jsonl"; }

void make_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw InputError("cannot create the folder: " + error.message(), {path});
}

void build_instance(const Spec& spec, const Entry& entry, const std::string& corpus,
                    const WarningHandler& warn) {
  make_folder(path_in(corpus, folder_of(entry)));
  InstanceBuilder(spec, entry, corpus).build(warn);
}

}  // namespace sdpn::corpus

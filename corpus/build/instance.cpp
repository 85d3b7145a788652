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
#include "formats/io/files.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

// The paper's class of the problem that the instance belongs to.
std::string_view complexity_of(const Instance& instance, std::optional<NetClass> net_class) {
  const bool chooses = !first_witness(instance).empty();
  if (net_class == NetClass::general) return "beyond";
  if (problem_of(instance) == Problem::cnf || net_class == NetClass::fcon) return chooses ? "NP" : "P";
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
    find_answer();
    const auto* net = std::get_if<Net>(&source());
    const std::optional<NetClass> net_class =
        net != nullptr ? std::optional(analyse(*net, budget_).net_class) : std::nullopt;
    const auto needs_safc = [](Format format) {
      return problem_of(format) == Problem::bayes || problem_of(format) == Problem::cnf;
    };
    if (net_class == NetClass::general && std::ranges::any_of(entry_.formats, needs_safc))
      warn({entry_.recipe ? entry_.group : entry_.file},
           "the net is not SAFC, so its networks and formulas take the step of pnml2safc");
    append(shared_, Json::Members{{"problem", name_of(problem_of(source()))},
                                  {"class", net_class ? Json(name_of(*net_class)) : Json()},
                                  {"complexity", complexity_of(source(), net_class)},
                                  {"width", estimate_width(source(), budget_)},
                                  {"sizes", sizes_as_json(source())}});
    std::string rows;
    for (const auto& [name, threshold] : questions()) rows += write_question(name, threshold) + '\n';
    replace_file(path_in(corpus_, rows_path_of(entry_)), rows);
  }

 private:
  Instance& source() { return document_.instance; }

  void obtain_source(const WarningHandler& warn) {
    shared_ = {{"version", kCorpusVersion},
               {"generator", "sdpn " SDPN_VERSION},
               {"instance", entry_.id},
               {"group", entry_.group}};
    if (!entry_.recipe) {
      const std::string path = path_in(spec_.folder, entry_.file);
      const ReadOptions options = {
          .warn = warn, .as_factors = entry_.as_factors, .sets_rates = !entry_.question.rate.empty()};
      Document given = read_file(path, options, budget_);
      ask(entry_.question, given, PolicyKind::constant, options, budget_);
      document_.instance = std::move(given.instance);
      append(shared_, Json::Members{{"family", entry_.group},
                                    {"size", {}},
                                    {"seed", {}},
                                    {"origin", entry_.file},
                                    {"origin_sha256", sha256(read_bytes(path))}});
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
    document_.instance = std::move(generated.instance);
    if (entry_.asks_another_question) {
      ask(entry_.question, document_, PolicyKind::constant, {.warn = warn}, budget_);
      return;
    }
    construction_ = std::move(generated.answer);
    has_closed_form_ = generated.closed_form != nullptr;
  }

  // What a search that was cut off has found is left out: it is a guess, and it would depend on the machine.
  void find_answer() {
    constexpr double kMostWitnessesToConfirm = 64;
    if (construction_) {
      known_ = construction_();
      known_by_ = "construction";
      if (has_closed_form_ && !is_narrow(source(), budget_)) return;
      if (evaluate(source(), known_->witness, {.threads = 1}, budget_).lower != known_->optimum)
        throw std::logic_error("the constructed witness has another value");
      return;
    }
    Solution solution;
    try {
      solution =
          solve(source(), {.threads = 1}, budget_.renewed(std::chrono::duration<double>(spec_.timeout)));
    } catch (const LimitError&) {
      return;  // with costs, the limit can come before any policy is known to be allowed
    }
    if (!solution.optimal) return;
    known_ = {solution.value.lower, solution.witness};
    known_by_ = fmt::format("solved by {}", name_of(solution.engine));
    if (solution.engine == Engine::reference ||
        witness_count(choices_of(source())) > kMostWitnessesToConfirm || !suits_reference(source(), budget_))
      return;
    if (solve(source(), {.engine = Engine::reference}, budget_).value.lower != known_->optimum)
      throw std::logic_error("two engines disagree");
    known_by_ += " and reference";
  }

  std::vector<std::pair<std::string, Rational>> questions() {
    if (!known_) {
      const Interval range = evident_range(source());
      return {{"open", threshold_of(source()).value_or((range.lower + range.upper) / 2)}};
    }
    const Interval around = thresholds_around(source(), known_->optimum, spec_.margin);
    if (!spec_.hide_answers) return {{"yes", around.lower}, {"no", around.upper}};
    const bool swapped = sha256(entry_.id + known_->optimum.to_string()).back() % 2 == 0;
    return {{"a", swapped ? around.upper : around.lower}, {"b", swapped ? around.lower : around.upper}};
  }

  std::string write_question(const std::string& name, const Rational& threshold) {
    set_threshold(source(), threshold);
    const std::optional<Rational> optimum = known_ ? std::optional(known_->optimum) : std::nullopt;
    const QuestionFiles written =
        write_question_files(spec_, entry_, corpus_, {name, source(), optimum}, budget_);
    Json::Members row = {{"id", entry_.id + '-' + name}};
    append(row, shared_);
    append(row, Json::Members{
                    {"source", written.source},
                    {"files", Json::object(written.files)},
                    {"threshold", threshold},
                    {"optimum", optimum},
                    {"exceeds", known_ ? Json(known_->optimum > threshold) : Json()},
                    {"known_by", known_by_},
                    {"witness", known_ ? Json::object(witness_members(document_, known_->witness)) : Json()},
                    {"targets", Json::object(written.targets)},
                    {"skipped", Json::object(written.skipped)},
                    {"sha256", Json::object(written.checksums)}});
    return Json::object(row).text();
  }

  const Spec& spec_;
  const Entry& entry_;
  std::string corpus_;
  Budget budget_;
  Document document_ = {Cnf(), Format::dimacs, nullptr};
  std::function<Known()> construction_;
  bool has_closed_form_ = false;
  std::optional<Known> known_;
  std::string known_by_ = "unknown";
  Json::Members shared_;  // by the instance's questions
};

}  // namespace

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

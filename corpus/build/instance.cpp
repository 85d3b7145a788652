#include "corpus/build/instance.hpp"

#include <fmt/format.h>

#include <filesystem>

#include <sdpn/solve.hpp>

#include "corpus/build/rendering.hpp"
#include "corpus/manifest.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "formats/registry.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/sizes.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

Json sizes_as_json(const Instance& instance) {
  Json::Members sizes;
  for (const auto& [key, size] : sizes_of(instance))
    sizes.emplace_back(key, Json::verbatim(size.to_string()));
  return Json::object(sizes);
}

std::string extension_of(Format format) { return std::string(split(row_of(format).extensions, ' ').front()); }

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

  void build() && {
    const std::function<Known()> construction = obtain_source();
    find_answer(construction);
    const auto* net = std::get_if<Net>(&source());
    const std::optional<NetClass> net_class =
        net != nullptr ? std::optional(analyse(*net, budget_).net_class) : std::nullopt;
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

  std::function<Known()> obtain_source() {
    shared_ = {{"version", kCorpusVersion},
               {"generator", "sdpn " SDPN_VERSION},
               {"instance", entry_.id},
               {"group", entry_.group}};
    if (!entry_.recipe) {
      const std::string path = path_in(spec_.folder, entry_.file);
      document_.instance = read_file(path, {}, budget_).instance;
      ask(entry_.question, source());
      append(shared_, Json::Members{{"family", entry_.group},
                                    {"size", {}},
                                    {"seed", {}},
                                    {"origin", entry_.file},
                                    {"origin_sha256", sha256(read_bytes(path))}});
      return {};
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
    return generated.answer;
  }

  // What a search that was cut off has found is left out: it is a guess, and it would depend on the machine.
  void find_answer(const std::function<Known()>& construction) {
    constexpr double kMostWitnessesToConfirm = 64;
    if (construction) {
      known_ = construction();
      known_by_ = "construction";
      if (evaluate(source(), known_->witness, {.threads = 1}, budget_).lower != known_->optimum)
        throw std::logic_error("the constructed witness has another value");
      return;
    }
    const Solution solution =
        solve(source(), {.threads = 1}, budget_.renewed(std::chrono::duration<double>(spec_.timeout)));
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
      const auto* net = std::get_if<Net>(&source());
      const Interval range = net != nullptr ? reward_range(*net) : Interval{0, 1};
      return {{"open", threshold_of(source()).value_or((range.lower + range.upper) / 2)}};
    }
    const Interval around = thresholds_around(source(), known_->optimum, spec_.margin);
    if (!spec_.hide_answers) return {{"yes", around.lower}, {"no", around.upper}};
    const bool swapped = sha256(entry_.id + known_->optimum.to_string()).back() % 2 == 0;
    return {{"a", swapped ? around.upper : around.lower}, {"b", swapped ? around.lower : around.upper}};
  }

  [[nodiscard]] WriteOptions write_options(std::optional<bool> exceeds) const {
    WriteOptions options = {.ask_for_model = false};
    const std::string origin = entry_.recipe ? entry_.recipe->command() : entry_.id;
    options.script_info = {
        {"source", fmt::format("|\nGenerated by: sdpn corpus build\nGenerator: sdpn " SDPN_VERSION
                               "\nApplication: stochastic decision Petri nets\n"
                               "Target solver: z3, cvc5\n{}\n|",
                               origin)}};
    std::string license = spec_.license.empty() && entry_.recipe
                              ? "https://creativecommons.org/licenses/by/4.0/"
                              : spec_.license;
    std::ranges::replace_if(
        license, [](char c) { return c == '"' || c == '\\' || c < ' '; }, ' ');
    if (!license.empty()) options.script_info.emplace_back("license", '"' + license + '"');
    options.script_info.emplace_back("category", !entry_.recipe                      ? "\"industrial\""
                                                 : entry_.recipe->family().is_random ? "\"random\""
                                                                                     : "\"crafted\"");
    options.script_info.emplace_back("status", !exceeds || spec_.hide_answers ? "unknown"
                                               : *exceeds                     ? "sat"
                                                                              : "unsat");
    return options;
  }

  // Returns the size of the main file.
  std::size_t put_files(const Instance& instance, Format format, const std::string& path,
                        std::optional<bool> exceeds) {
    const WriteOptions options = write_options(exceeds);
    const Written written = row_of(format).write(instance, {options, path, budget_});
    put_file(path, written.text);
    for (const auto& [suffix, text] : written.companions) put_file(path + suffix, text);
    return written.text.size();
  }

  void put_file(const std::string& path, std::string_view text) {
    replace_file(path_in(corpus_, path), text);
    checksums_.emplace_back(path, sha256(text));
  }

  void put_task(const std::string& path, std::optional<bool> exceeds) {
    put_file(
        path + ".yml",
        fmt::format("format_version: '2.0'\ninput_files: '{}'\nproperties:\n  - property_file: ../../{}\n{}",
                    path.substr(path.rfind('/') + 1), kPropertyName,
                    exceeds ? fmt::format("    expected_verdict: {}\n", *exceeds) : ""));
  }

  std::string write_question(const std::string& name, const Rational& threshold) {
    set_threshold(source(), threshold);
    checksums_.clear();
    const std::optional<Rational> optimum = known_ ? std::optional(known_->optimum) : std::nullopt;
    const std::optional<bool> exceeds = known_ ? std::optional(known_->optimum > threshold) : std::nullopt;
    const std::string stem = folder_of(entry_) + '/' + name;
    const Format own = std::ranges::find(all_formats(), problem_of(source()), &FormatRow::problem)->format;
    const std::string source_path = stem + ".source." + extension_of(own);
    const std::size_t source_bytes = put_files(source(), own, source_path, exceeds);

    Json::Members files;
    Json::Members targets;
    Json::Members skipped;
    for (const Format format : entry_.formats) {
      std::optional<Rendered> rendered;
      try {
        rendered = render(source(), optimum, format, budget_);
      } catch (const std::runtime_error& refusal) {  // too large, or not SAFC
        skipped.emplace_back(name_of(format), refusal.what());
        continue;
      }
      const Instance& target = *rendered->reduction.target;
      const bool is_source = &target == &source() && format == own;
      const std::string path = is_source ? source_path : stem + '.' + extension_of(format);
      const std::size_t bytes = is_source ? source_bytes : put_files(target, format, path, exceeds);
      if (spec_.benchexec && (format == Format::smt2 || format == Format::dimacs)) put_task(path, exceeds);
      files.emplace_back(name_of(format), path);
      targets.emplace_back(name_of(format), Json::object({{"problem", name_of(problem_of(target))},
                                                          {"threshold", rendered->threshold},
                                                          {"optimum", rendered->optimum},
                                                          {"bytes", bytes},
                                                          {"sizes", sizes_as_json(target)}}));
    }

    Json::Members row = {{"id", entry_.id + '-' + name}};
    append(row, shared_);
    append(row, Json::Members{
                    {"source", source_path},
                    {"files", Json::object(files)},
                    {"threshold", threshold},
                    {"optimum", optimum},
                    {"exceeds", exceeds},
                    {"known_by", known_by_},
                    {"witness", known_ ? Json::object(witness_members(document_, known_->witness)) : Json()},
                    {"targets", Json::object(targets)},
                    {"skipped", Json::object(skipped)},
                    {"sha256", Json::object(checksums_)}});
    return Json::object(row).text();
  }

  const Spec& spec_;
  const Entry& entry_;
  std::string corpus_;
  Budget budget_;
  Document document_ = {Cnf(), Format::dimacs, nullptr};
  std::optional<Known> known_;
  std::string known_by_ = "unknown";
  Json::Members shared_;  // by the instance's questions
  Json::Members checksums_;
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

void build_instance(const Spec& spec, const Entry& entry, const std::string& corpus) {
  make_folder(path_in(corpus, folder_of(entry)));
  InstanceBuilder(spec, entry, corpus).build();
}

}  // namespace sdpn::corpus

#include "converters/python/reductions.hpp"

#include <variant>

#include "formats/answers/named_target.hpp"
#include "formats/answers/verify_file.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/lifted.hpp"
#include "formats/reports/strategy.hpp"
#include "formats/reports/verification.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/verify/diagram_difference.hpp"

namespace sdpn::python {
namespace {

// Our JSON uses the target's own names. Another solver's output is to a file, which may have numbers for
// them.
bool is_our_json(const Answer& answer) {
  return answer.kind == Answer::Kind::policy || answer.kind == Answer::Kind::network ||
         answer.kind == Answer::Kind::formula;
}

void tell_remarks(Call& call, const Answer& answer, const Lifted& lifted) {
  for (const std::string& remark : lifted.remarks) call.warn(answer.location, remark);
  if (lifted.contradicts_claim) call.warn(answer.location, describe_contradiction(answer, lifted));
}

template <class Source>
Verification verify_against(const Source& source, const Model& target, const VerifyOptions& options,
                            const Budget& budget) {
  return target.diagram() != nullptr ? verify(source, target.diagram()->diagram, options, budget)
                                     : verify(source, target.document()->instance, options, budget);
}

}  // namespace

Model reduce_model(Call& call, const Model& source, Goal goal, const std::optional<std::string>& via,
                   ReduceOptions steps) {
  const Budget& budget = call.budget();
  if (source.diagram() != nullptr && goal == Goal::diagram && !via) return source;
  steps.on_safc_step = [&call](const std::string& reason) {
    call.note("taking the step to a SAFC net first, since " + reason);
  };
  Reduction reduction = source.diagram() != nullptr ? diagram_to_net(source.listable(call), budget)
                                                    : identity_on(source.checked(call).instance);
  if (via) reduction = reduce(reduction, problem_of(format_called(*via)), steps, budget);
  if (goal <= Goal::smt)
    return model_of(*reduce(reduction, static_cast<Problem>(goal), steps, budget).target);
  reduction = reduce(reduction, goal == Goal::split ? Problem::bayes : Problem::net, steps, budget);
  if (goal == Goal::split)
    return model_of(*split_tables(std::get<BayesNet>(*reduction.target), steps, budget).target);
  const Net& net = std::get<Net>(*reduction.target);
  return goal == Goal::safc ? model_of(*net_to_safc(net, budget).target)
                            : model_of(net_to_diagram(net, steps, budget).target);
}

std::string lift_to_model(Call& call, const Model& source, const std::optional<std::string>& bytes,
                          const std::string& name, const Origin& origin, const SolveOptions& options) {
  const Budget& budget = call.budget();
  const Answer answer =
      read_answer(decompressed(bytes ? *bytes : read_bytes(name, budget), name, budget), name);
  const std::optional<Format> via = origin.via ? std::optional(format_called(*origin.via)) : std::nullopt;
  Provenance known = {.source = source.document(), .is_one_conversion = origin.target != nullptr};
  NamedTarget file;
  if (origin.path) {
    file.read(*origin.path, answer, {.warn = call.warning_handler()}, budget, known);
  } else if (origin.target != nullptr && is_our_json(answer)) {
    known.target = origin.target->document();
  }
  if (source.diagram() != nullptr) {
    const Diagram diagram = source.listable(call);
    file.require_faithful_diagram(diagram, budget);
    const Lifted lifted = lift_answer(diagram, answer, via, options, budget, origin.steps, known);
    tell_remarks(call, answer, lifted);
    return Json::object(members_of(diagram, lift_result(answer, lifted, options.approximate), budget)).text();
  }
  const Document& document = source.checked(call);
  file.require_faithful_diagram(document.instance, budget);
  const Lifted lifted = lift_answer(document.instance, answer, via, options, budget, origin.steps, {}, known);
  tell_remarks(call, answer, lifted);
  return Json::object(lift_result(document, answer, lifted, options.approximate, source.reporting(call)))
      .text();
}

std::string verify_model(Call& call, const Model& source, const Model* target, const std::string& path,
                         std::optional<std::uint32_t> samples, std::uint64_t seed) {
  const Budget& budget = call.budget();
  const ReadOptions reading = {.ignore_priorities = source.ignores_priorities,
                               .warn = call.warning_handler()};
  VerifyOptions options = {.seed = seed, .samples = samples};
  if (target != nullptr && target->document() != nullptr) target->checked(call);
  Verification result;
  Json::Members witness;
  if (const DiagramDocument* read = source.diagram()) {
    const bool is_copy = target != nullptr && target->diagram() != nullptr &&
                         !node_difference(read->diagram, target->diagram()->diagram);
    // verify_file() shortens the rules itself, unless its target is a copy.
    Diagram diagram = target == nullptr || is_copy ? read->diagram : source.listable(call);
    result = target != nullptr ? verify_against(diagram, *target, options, budget)
                               : verify_file(diagram, path, reading, options, budget);
    if (const Witness* strategy = differing_witness(result))
      witness = witness_members(diagram, *strategy, budget);
  } else {
    const Document& document = source.checked(call);
    options.anonymous_target = target != nullptr && target->document() != nullptr &&
                               is_anonymous_target(document.instance, *target->document());
    result = target != nullptr ? verify_against(document.instance, *target, options, budget)
                               : verify_file(document.instance, path, reading, options, budget);
    if (const Witness* found = differing_witness(result)) witness = witness_members(document, *found);
  }
  return Json::object(verification_members(result, witness)).text();
}

}  // namespace sdpn::python

#include "corpus/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

#include "corpus/build/instance.hpp"
#include "corpus/build/rendering.hpp"
#include "corpus/manifest.hpp"
#include "corpus/regeneration.hpp"
#include "corpus/run/claims.hpp"
#include "formats/answers/verify_file.hpp"
#include "formats/io/files.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"
#include "libsdpn/verify/difference.hpp"

namespace sdpn::corpus {
namespace {

// Every number of a target is compared anyway, so a few witnesses are enough to cross-check that.
constexpr std::uint32_t kSamples = 2;

void expect(bool holds, const std::string& otherwise) {
  if (!holds) throw InputError(otherwise);
}

// `closed_form` is empty if the engines are to evaluate the witness.
void check_answer(const Row& row, Subject source, const Evaluator& closed_form, bool solve_again,
                  const Budget& budget) {
  expect(source.threshold() == row.threshold, "the source has another threshold than the manifest");
  expect(row.exceeds == (row.optimum ? std::optional(*row.optimum > row.threshold) : std::nullopt),
         "'exceeds' does not follow from the optimum and the threshold");
  if (!row.optimum) return;
  const Lifted lifted = lift_delivered({source, std::nullopt, {}}, read_answer(row.witness, "witness"),
                                       {.threads = 1}, budget, closed_form);
  expect(lifted.value && lifted.value->lower == *row.optimum, "the witness does not attain the optimum");
  if (!solve_again) return;
  const Solution solution = source.solve({.threads = 1}, budget);
  expect(solution.value.lower <= *row.optimum && *row.optimum <= solution.upper_bound,
         "the solver finds another optimum");
  expect(solution.optimal, "the optimum could not be proven again within the spec's limits");
}

// For a source that no engine can evaluate: the file must be the reduction's own target, term by term.
std::optional<std::string> difference_from(const Instance& expected, Format format, const std::string& path,
                                           const Budget& budget) {
  if (format == Format::lp) {  // which holds no instance to read
    if (read_bytes(path, budget) == write(expected, format, {}, budget)) return std::nullopt;
    return "it is not the program that the source gives";
  }
  const Instance found = read_file(path, {}, budget).instance;
  if (problem_of(expected) != problem_of(found) || !have_same_nodes(expected, found))
    return "it has other nodes";
  if (threshold_of(expected) != threshold_of(found)) return "it has another threshold";
  return first_difference(expected, found);
}

Verification verified(Subject source, const std::string& path, const Budget& budget) {
  if (const Instance* instance = source.instance())
    return verify_file(*instance, path, {}, {.samples = kSamples}, budget);
  Diagram diagram = *source.diagram();
  return verify_file(diagram, path, {}, {.samples = kSamples}, budget);
}

void check_rendering(const std::string& folder, const Row& row, const Rendering& rendering, Subject source,
                     const StepChoices& steps, bool is_evaluable, const Budget& budget) {
  const std::string name = quote(rendering.path);
  const auto has_numbers_of = [&](const Rendered& expected) {
    return rendering.threshold == expected.threshold && rendering.optimum == expected.optimum;
  };
  const Rendered expected = render(source, row.optimum, rendering.format, steps, budget);
  // The first release counted clauses with adders.
  expect(has_numbers_of(expected) ||
             has_numbers_of(render(source, row.optimum, rendering.format, {Encoding::linear}, budget)),
         "the manifest has another threshold or optimum for " + name);
  if (rendering.path == row.source) return;
  const std::string path = path_in(folder, rendering.path);
  std::optional<std::string> fault;
  if (!is_evaluable) {
    fault = difference_from(*expected.converted.target.instance(), rendering.format, path, budget);
  } else if (const auto found = verified(source, path, budget).counterexample) {
    fault = found->description;
  }
  if (fault) throw InputError(fmt::format("{} is no faithful reduction: {}", name, *fault));
}

void check_row(const std::string& folder, const Row& row, const Spec& spec, bool solve_again) {
  const auto has_checksum = [&](const std::string& path) {
    return std::ranges::count(row.checksums, path, &decltype(row.checksums)::value_type::first) > 0;
  };
  if (const auto fault = checksum_fault(folder, row)) throw InputError(*fault);
  expect(has_checksum(row.source), "the source has no checksum");
  const Budget budget(std::nullopt, spec.memory_mebibytes << 20U, spec.max_size);
  const AnyDocument source = read_any_file(path_in(folder, row.source), {}, budget);
  const std::optional<Generated> made = regenerate(spec, row, source, budget);
  const bool is_evaluable = !made || !made->closed_form || is_narrow(made->instance, budget);
  check_answer(row, source, is_evaluable ? Evaluator() : made->closed_form, solve_again,
               budget.renewed(std::chrono::duration<double>(solve_again ? spec.timeout : 1e9)));
  for (const Rendering& rendering : row.renderings) {
    expect(has_checksum(rendering.path), quote(rendering.path) + " has no checksum");
    check_rendering(folder, row, rendering, source, spec.entry(row.instance).steps, is_evaluable, budget);
  }
}

// The manifest is the instances' own lines, in the spec's order.
std::optional<std::string> manifest_fault(const std::string& folder, const Spec& spec) {
  const std::string manifest = read_bytes(path_in(folder, kManifestName));
  const std::string failures = read_bytes(path_in(folder, kFailuresName));
  std::string_view rest = manifest;
  for (const Entry& entry : spec.entries) {
    if (failures.find('"' + entry.id + '"') != std::string::npos) continue;
    const std::string own = read_bytes(path_in(folder, rows_path_of(entry)));
    if (!rest.starts_with(own)) return "its lines differ from those of the instance " + quote(entry.id);
    rest.remove_prefix(own.size());
  }
  return rest.empty() ? std::nullopt
                      : std::optional<std::string>("it has lines that the spec does not ask for");
}

}  // namespace

CheckSummary check(const std::string& folder, bool solve_again, const Pool& pool,
                   const WarningHandler& warn) {
  CheckSummary summary;
  std::vector<Row> rows;
  Spec spec;
  try {
    rows = read_manifest(folder, warn);
    spec = read_spec(path_in(folder, kSpecName), UserFiles::not_needed);
    if (const auto fault = manifest_fault(folder, spec))
      summary.damage.push_back({std::string(kManifestName), *fault});
  } catch (const InputError& error) {
    if (error.location().file == folder) throw;  // no corpus at all
    summary.damage.push_back(
        {fmt::format("{}{}", error.location().file,
                     error.location().line > 0 ? fmt::format(":{}", error.location().line) : ""),
         error.what()});
  }
  summary.questions = rows.size();
  const auto work = [&](std::size_t index) {
    check_row(folder, rows[index], spec, solve_again);
    return std::string();
  };
  run_jobs(rows.size(), pool, std::numeric_limits<double>::infinity(), work,
           [&](std::size_t index, const JobResult& result) {
             if (!result.succeeded()) summary.damage.push_back({rows[index].id, result.describe()});
           });
  std::ranges::stable_sort(summary.damage, {}, &Trouble::id);
  return summary;
}

}  // namespace sdpn::corpus

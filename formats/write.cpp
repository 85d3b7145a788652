#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include <sdpn/diagram_files.hpp>

#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/registry.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

Written written(const Instance& instance, Format format, const Writing& writing) {
  const FormatRow& row = row_of(format);
  if (row.write == nullptr) throw InputError(fmt::format("the {} format is read, but not written", row.name));
  if (row.problem != problem_of(instance) &&
      (format != Format::smt2 || problem_of(instance) != Problem::cnf)) {
    throw InputError(fmt::format("the {} format cannot hold {}; reduce it first", row.name,
                                 noun_of(problem_of(instance))));
  }
  return row.write(instance, writing);
}

Written written(const Diagram& diagram, Format format, const Writing& writing) {
  const FormatRow& row = row_of(format);
  if (row.write_diagram == nullptr)
    throw InputError(fmt::format(
        "the {} format cannot hold an influence diagram, as xmlbif, hugin and xdsl can", row.name));
  return row.write_diagram(diagram, writing);
}

std::string main_text_only(Written result, const Writing& writing) {
  if (!result.if_alone.empty()) writing.warn(result.if_alone);
  return std::move(result.text);
}

template <class Model>
void write_to_path(const Model& model, Format format, const std::string& path, const WriteOptions& options,
                   const Budget& budget) {
  const Writing writing = {options, path == "-" ? "" : path, budget};
  Written result = written(model, format, writing);
  if (is_stream(path)) {
    replace_file(path, compressed_for(path, main_text_only(std::move(result), writing), budget));
    return;
  }
  const std::string bytes = compressed_for(path, std::move(result.text), budget);
  std::vector<FileText> files = {{path, bytes}};
  for (const auto& [suffix, text] : result.companions)
    files.push_back({std::string(without_compression_extension(path)) + suffix, text});
  replace_files(files);
}

}  // namespace

std::string write(const Instance& instance, Format format, const WriteOptions& options,
                  const Budget& budget) {
  const Writing writing = {options, {}, budget};
  return main_text_only(written(instance, format, writing), writing);
}

std::string write(const Diagram& diagram, Format format, const WriteOptions& options, const Budget& budget) {
  return written(diagram, format, {options, {}, budget}).text;
}

void write_file(const Instance& instance, Format format, const std::string& path, const WriteOptions& options,
                const Budget& budget) {
  write_to_path(instance, format, path, options, budget);
}

void write_file(const Diagram& diagram, Format format, const std::string& path, const WriteOptions& options,
                const Budget& budget) {
  write_to_path(diagram, format, path, options, budget);
}

}  // namespace sdpn

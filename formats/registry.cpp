#include "formats/registry.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

#include <sdpn/diagram_files.hpp>

#include "formats/io/compression.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

// In the order of Format.
constexpr std::array kFormats = {
    FormatRow{Format::pnml, "pnml", Problem::net, "pnml xml", read_pnml, write_pnml},
    FormatRow{Format::pipe, "pipe", Problem::net, "xml", read_pnml, write_pipe, true},
    FormatRow{Format::slpn, "slpn", Problem::net, "slpn", read_slpn, write_slpn, true},
    FormatRow{Format::bif, "bif", Problem::bayes, "bif", read_bif, write_bif},
    FormatRow{Format::xmlbif, "xmlbif", Problem::bayes, "xmlbif bifxml xml", read_xmlbif, write_xmlbif, false,
              write_xmlbif_diagram},
    FormatRow{Format::uai, "uai", Problem::bayes, "uai", read_uai, write_uai},
    FormatRow{Format::hugin, "hugin", Problem::bayes, "net hugin", read_hugin, write_hugin, false,
              write_hugin_diagram},
    FormatRow{Format::dimacs, "dimacs", Problem::cnf, "cnf dimacs", read_dimacs, write_dimacs},
    FormatRow{Format::smt2, "smt2", Problem::smt, "smt2 smt", read_smtlib, write_smtlib},
    FormatRow{Format::prism, "prism", Problem::net, "prism nm", nullptr, write_prism},
    FormatRow{Format::drn, "drn", Problem::net, "drn", nullptr, write_drn},
    FormatRow{Format::prom, "prom", Problem::net, "apnml", read_pnml, write_prom, true},
    FormatRow{Format::sdimacs, "sdimacs", Problem::bayes, "sdimacs ssat", read_sdimacs, write_sdimacs},
    FormatRow{Format::wmc, "wmc", Problem::bayes, "wmc", read_wmc, write_wmc},
    FormatRow{Format::lp, "lp", Problem::net, "lp", nullptr, write_lp},
    FormatRow{Format::xdsl, "xdsl", Problem::bayes, "xdsl", read_xdsl, write_xdsl, false, write_xdsl_diagram},
};

}  // namespace

std::span<const FormatRow> all_formats() { return kFormats; }

const FormatRow& row_of(Format format) { return kFormats.at(static_cast<std::size_t>(format)); }

std::string_view name_of(Format format) { return row_of(format).name; }

Problem problem_of(Format format) { return row_of(format).problem; }

bool holds_diagrams(Format format) { return row_of(format).write_diagram != nullptr; }

std::optional<Format> format_named(std::string_view name) {
  const auto* row = std::ranges::find(kFormats, name, &FormatRow::name);
  return row == kFormats.end() ? std::nullopt : std::optional(row->format);
}

std::vector<Format> formats_of_path(std::string_view path) {
  path = without_compression_extension(path);
  std::vector<Format> formats;
  if (!has(path, ".")) return formats;
  const std::string extension = lowered(path.substr(path.rfind('.') + 1));
  for (const FormatRow& row : kFormats) {
    if (contains(split(row.extensions, ' '), extension)) formats.push_back(row.format);
  }
  return formats;
}

}  // namespace sdpn

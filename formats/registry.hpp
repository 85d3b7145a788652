#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/source.hpp"

// The table of formats. A new format is one row in it, one reader and one writer.
namespace sdpn {

/// What a writer produces.
struct Written {
  std::string text;
  /// Further files: what is added to the main file's name, and the text.
  std::vector<std::pair<std::string, std::string>> companions = {};
  /// What a user must be told if there is no place for the companions.
  std::string if_alone = {};
};

/// What a writer is given beside the instance.
struct Writing {
  const WriteOptions& options;
  std::string name;  ///< of the output
  const Budget& budget;

  void warn(const std::string& text) const {
    if (options.warn) options.warn({name}, text);
  }
};

struct FormatRow {
  Format format;
  std::string_view name;
  Problem problem;
  std::string_view extensions;                        ///< the usual one first, separated by spaces
  Parsed (*read)(Source&);                            ///< null if the format is only written
  Written (*write)(const Instance&, const Writing&);  ///< null if the format is only read
  bool is_export = false;  ///< written for other tools only; the problem's first format is the one to keep
  Written (*write_diagram)(const Diagram&, const Writing&) = nullptr;
};

std::span<const FormatRow> all_formats();
const FormatRow& row_of(Format format);

/// The formats that a path's extension can mean, whatever its letter case and compression.
std::vector<Format> formats_of_path(std::string_view path);

/// Without the leading white space, and the leading comments of every format but DIMACS.
std::string_view first_content(std::string_view text);
/// From the first words of the text.
std::optional<Format> detect_format(std::string_view text);

Parsed read_pnml(Source& source);
Parsed read_slpn(Source& source);
Parsed read_bif(Source& source);
Parsed read_xmlbif(Source& source);
Parsed read_uai(Source& source);
Parsed read_hugin(Source& source);
Parsed read_xdsl(Source& source);
Parsed read_dimacs(Source& source);
Parsed read_smtlib(Source& source);
Parsed read_sdimacs(Source& source);
Parsed read_wmc(Source& source);

Written write_pnml(const Instance& instance, const Writing& writing);
Written write_pipe(const Instance& instance, const Writing& writing);
Written write_prom(const Instance& instance, const Writing& writing);
Written write_slpn(const Instance& instance, const Writing& writing);
Written write_bif(const Instance& instance, const Writing& writing);
Written write_xmlbif(const Instance& instance, const Writing& writing);
Written write_uai(const Instance& instance, const Writing& writing);
Written write_hugin(const Instance& instance, const Writing& writing);
Written write_xdsl(const Instance& instance, const Writing& writing);
Written write_dimacs(const Instance& instance, const Writing& writing);
Written write_smtlib(const Instance& instance, const Writing& writing);
Written write_sdimacs(const Instance& instance, const Writing& writing);
Written write_wmc(const Instance& instance, const Writing& writing);
Written write_prism(const Instance& instance, const Writing& writing);
Written write_drn(const Instance& instance, const Writing& writing);
Written write_lp(const Instance& instance, const Writing& writing);

Written write_xmlbif_diagram(const Diagram& diagram, const Writing& writing);
Written write_hugin_diagram(const Diagram& diagram, const Writing& writing);
Written write_xdsl_diagram(const Diagram& diagram, const Writing& writing);

}  // namespace sdpn

#pragma once

#include <string_view>

#include "formats/io/source.hpp"

// The header and the clauses of DIMACS, for the formats that add lines of their own to them.
namespace sdpn::dimacs {

class Extension {
 public:
  Extension() = default;
  Extension(const Extension&) = delete;
  Extension& operator=(const Extension&) = delete;
  virtual ~Extension() = default;

  /// Takes the text behind each comment's mark `c`.
  virtual void read_comment(std::string_view comment) = 0;
  /// For a word that is no literal, between clauses: takes what belongs to it from the text, or returns
  /// false.
  virtual bool read_line(std::string_view mark, std::string_view& rest) = 0;
  /// For a word other than `cnf` behind the `p`.
  virtual bool takes_header(std::string_view /*kind*/) { return false; }
  /// Asked after the last line: whether the dialect's files are known to miscount their clauses.
  [[nodiscard]] virtual bool miscounts_clauses() const { return false; }
};

/// Comments are left to the extension.
Cnf read_clauses(const Source& source, Extension& extension);

}  // namespace sdpn::dimacs

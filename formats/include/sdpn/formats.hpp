#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/error.hpp>
#include <sdpn/instance.hpp>

// Reading and writing instances in every format.
namespace sdpn {

enum class Format : std::uint8_t {
  pnml,
  pipe,
  slpn,
  bif,
  xmlbif,
  uai,
  hugin,
  dimacs,
  smt2,
  prism,
  drn,
  prom,
  sdimacs,
  wmc,
  lp,
  xdsl
};

/// The enumerator's name.
std::string_view name_of(Format format);
std::optional<Format> format_named(std::string_view name);
/// The problem that the format is made for. SMT-LIB can also hold a formula.
Problem problem_of(Format format);

/// Told of what is read or written in a way that the user might not expect.
using WarningHandler = std::function<void(const Location&, const std::string&)>;

struct ReadOptions {
  /// By default detected from the content.
  std::optional<Format> format = std::nullopt;
  /// Accept table rows whatever their sum.
  bool normalize = false;
  /// Accept a DIMACS file that contradicts its header.
  bool lenient = false;
  /// Accept a net whose priorities could change a constant policy's value.
  bool ignore_priorities = false;
  /// Which net of a PNML file; by default the first.
  std::string net_id = {};
  /// The character encoding of a file that does not mark its own; by default UTF-8.
  std::string charset = {};
  WarningHandler warn = {};
  /// Read a UAI file's tables as factors of a product, whatever their rows sum to.
  bool as_factors = false;
  /// The caller will set rates, so a net that has none gets no warning.
  bool sets_rates = false;
  /// Each decision of an influence diagram also sees the earlier ones, and all that they saw.
  bool no_forgetting = false;
};

class NodePositions;

/// An instance, and where it came from.
struct Document {
  Instance instance;
  Format format;
  std::shared_ptr<const NodePositions> positions;

  /// Where the place, transition or variable of that name is declared; else just the file.
  [[nodiscard]] Location locate(std::string_view name) const;
};

/// The bytes may be compressed with gzip, xz or bzip2. `name` is for messages. Throws InputError, also for
/// an influence diagram, which read_any() in diagram_files.hpp takes.
Document read(std::string bytes, const std::string& name, const ReadOptions& options = {},
              const Budget& budget = Budget::standard());
/// `-` is standard input. A UAI file's evidence and query files are picked up.
Document read_file(const std::string& path, const ReadOptions& options = {},
                   const Budget& budget = Budget::standard());

struct WriteOptions {
  /// SMT-LIB: ask for the witness after the verdict. Solvers report an error for that if there is none.
  bool ask_for_model = true;
  /// SMT-LIB: `set-info` keywords, without their colon, and values in SMT-LIB's syntax.
  std::vector<std::pair<std::string, std::string>> script_info = {};
  /// PRISM and DRN: make every reward non-negative, which adds a constant to the value.
  bool shift_rewards = false;
  WarningHandler warn = {};
  /// LP: explain the variables in comments. Without them the file has neither a name nor the threshold.
  bool comments = true;
};

/// The text of the main file. Throws InputError if the format is not one for the instance's problem.
std::string write(const Instance& instance, Format format, const WriteOptions& options = {},
                  const Budget& budget = Budget::standard());
/// `-` is standard output. Files are replaced whole or not at all, and compressed if the path ends in .gz,
/// .xz or .bz2. A UAI file gets its evidence and query files beside it, and a PRISM model its property.
void write_file(const Instance& instance, Format format, const std::string& path,
                const WriteOptions& options = {}, const Budget& budget = Budget::standard());

}  // namespace sdpn

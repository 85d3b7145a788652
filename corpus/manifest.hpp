#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/formats.hpp>

// The manifest, with one line for each question, and the layout of a corpus's folder.
namespace sdpn::corpus {

/// One question in one format.
struct Rendering {
  Format format;
  std::string path;  ///< relative to the corpus
  std::optional<Rational> threshold = std::nullopt;
  std::optional<Rational> optimum = std::nullopt;
};

/// The parts of a manifest's line that are read back.
struct Row {
  std::string id;
  std::string instance;
  std::string group;
  std::optional<std::uint64_t> size;
  std::string source;
  std::vector<Rendering> renderings;
  std::vector<std::pair<std::string, std::string>> checksums;  ///< path, SHA-256
  std::string origin_checksum;                                 ///< of a user's file
  Rational threshold;
  std::optional<Rational> optimum;
  std::optional<bool> exceeds;
  std::string witness;  ///< JSON as `sdpn lift` reads it; empty if the answer is unknown
};

/// Throws InputError for a line that is damaged, or has a path that leaves the corpus.
std::vector<Row> read_rows(const std::string& path, const WarningHandler& warn = {});

std::string sha256(std::string_view bytes);
/// What is wrong with the first of the row's files that does not match its checksum.
std::optional<std::string> checksum_fault(const std::string& folder, const Row& row);

/// The files of a corpus, relative to its folder.
inline constexpr std::string_view kManifestName = "manifest.jsonl";
inline constexpr std::string_view kSpecName = "spec.json";
inline constexpr std::string_view kFailuresName = "failures.jsonl";
inline constexpr std::string_view kResultsName = "results";

std::string path_in(const std::string& folder, std::string_view relative);
/// Throws InputError with advice if the folder has none.
std::vector<Row> read_manifest(const std::string& folder, const WarningHandler& warn);

}  // namespace sdpn::corpus

#include "corpus/manifest.hpp"

#include <fmt/format.h>
#include <nettle/sha2.h>
#include <nettle/version.h>

#include <array>
#include <filesystem>
#include <system_error>

#include "corpus/json_fields.hpp"
#include "corpus/spec.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

std::string inside_path(const std::string& path, const Field& field) {
  if (path.empty() || path.front() == '/' || contains(split(path, '/'), ".."))
    field.fail("the path leaves the corpus");
  return path;
}

std::optional<Rational> number_if_any(const Field& object, std::string_view name) {
  const std::optional<Field> field = object.find(name);
  return field ? std::optional(field->number()) : std::nullopt;
}

Row row_of(const Field& line, const WarningHandler& warn) {
  if (line.at("version").whole(1) > kCorpusVersion)
    line.at("version").fail("a newer sdpn is needed for this version");
  line.warn_of_others(
      {"id",         "version",    "generator", "instance", "group",         "family",    "size",
       "seed",       "parameters", "command",   "origin",   "origin_sha256", "problem",   "class",
       "complexity", "width",      "sizes",     "source",   "files",         "threshold", "optimum",
       "exceeds",    "known_by",   "witness",   "targets",  "skipped",       "sha256"},
      warn);
  Row row;
  row.id = line.at("id").text();
  row.instance = line.at("instance").text();
  row.group = line.at("group").text();
  if (const auto size = line.find("size")) row.size = size->whole();
  row.source = inside_path(line.at("source").text(), line.at("source"));
  for (const auto& [name, path] : line.at("files").members()) {
    const std::optional<Format> format = format_named(name);
    if (!format) path.fail("there is no such format");
    const Field target = line.at("targets").at(name);
    target.warn_of_others({"problem", "threshold", "optimum", "bytes", "sizes"}, warn);
    row.renderings.push_back({*format, inside_path(path.text(), path), number_if_any(target, "threshold"),
                              number_if_any(target, "optimum")});
  }
  for (const auto& [path, checksum] : line.at("sha256").members())
    row.checksums.emplace_back(inside_path(path, checksum), checksum.text());
  if (const auto origin = line.find("origin_sha256")) row.origin_checksum = origin->text();
  row.threshold = line.at("threshold").number();
  row.optimum = number_if_any(line, "optimum");
  if (const auto exceeds = line.find("exceeds")) row.exceeds = exceeds->boolean();
  if (const auto witness = line.find("witness")) row.witness = witness->dump();
  return row;
}

}  // namespace

std::vector<Row> read_rows(const std::string& path, const WarningHandler& warn) {
  const JsonFile file(path, JsonFile::Layout::one_per_line);
  std::vector<Row> rows;
  const WarningHandler warn_once = once_each(warn);
  Names ids;
  for (const Field& line : file.values()) {
    rows.push_back(row_of(line, warn_once));
    if (!ids.intern(rows.back().id).is_new) line.at("id").fail("an earlier line has this id too");
  }
  return rows;
}

std::string sha256(std::string_view bytes) {
  sha256_ctx state{};
  sha256_init(&state);
  sha256_update(&state, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
#if NETTLE_VERSION_MAJOR >= 4
  sha256_digest(&state, digest.data());
#else
  sha256_digest(&state, digest.size(), digest.data());
#endif
  std::string text;
  for (const std::uint8_t byte : digest) text += fmt::format("{:02x}", byte);
  return text;
}

std::optional<std::string> checksum_fault(const std::string& folder, const Row& row) {
  for (const auto& [path, checksum] : row.checksums) {
    try {
      if (sha256(read_bytes(path_in(folder, path))) != checksum)
        return quote(path) + " does not match its checksum";
    } catch (const InputError& error) {
      return fmt::format("{}: {}", quote(path), error.what());
    }
  }
  return std::nullopt;
}

std::string path_in(const std::string& folder, std::string_view relative) {
  return (std::filesystem::path(folder) / relative).string();
}

std::vector<Row> read_manifest(const std::string& folder, const WarningHandler& warn) {
  std::error_code ignored;
  if (!std::filesystem::exists(path_in(folder, kManifestName), ignored)) {
    throw InputError(
        "there is no manifest.jsonl here; 'sdpn corpus build' makes one, or after shards 'sdpn corpus merge'",
        {folder});
  }
  return read_rows(path_in(folder, kManifestName), warn);
}

}  // namespace sdpn::corpus

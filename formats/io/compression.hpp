#pragma once

#include <string>
#include <string_view>

#include <sdpn/budget.hpp>

// gzip, xz and bzip2, on their own libraries: these tell a complete stream from one that is cut short.
namespace sdpn {

/// The bytes themselves unless they start like a compressed stream. Throws InputError for a damaged one, and
/// LimitError for one that expands beyond all reason.
std::string decompressed(std::string bytes, const std::string& name, const Budget& budget);

/// Compressed as the path's extension says, if it says so.
std::string compressed_for(std::string_view path, std::string bytes,
                           const Budget& budget = Budget::standard());

std::string_view without_compression_extension(std::string_view path);

}  // namespace sdpn

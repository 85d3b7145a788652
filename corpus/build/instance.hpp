#pragma once

#include <string>
#include <string_view>

#include "corpus/spec.hpp"

// Builds one instance: its source, its answer, and the questions asked of it.
namespace sdpn::corpus {

/// Writes an instance's questions in all their formats, and last of all their lines of the manifest. That
/// file therefore marks a complete instance.
void build_instance(const Spec& spec, const Entry& entry, const std::string& corpus,
                    const WarningHandler& warn);

/// Of the entry's file, and of those beside it that a UAI diagram has.
std::string origin_checksum(const Spec& spec, const Entry& entry);

/// Relative to the corpus.
std::string folder_of(const Entry& entry);
std::string rows_path_of(const Entry& entry);
std::string failure_path_of(const Entry& entry);

inline constexpr std::string_view kPropertyName = "exceeds.prp";

/// Creates it with its parents. Throws InputError.
void make_folder(const std::string& path);

}  // namespace sdpn::corpus

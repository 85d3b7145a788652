#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sdpn/formats.hpp>

// Checking a document against a schema.
namespace sdpn::xml {

struct Violation {
  Location location;
  std::string text;
};

/// Checks a document with libxml2, which opens nothing that the document names. The schema is a RELAX NG or
/// XML Schema file, by default our own for the format. Throws InputError if there is no usable schema.
std::vector<Violation> validate(const std::string& bytes, const std::string& name, Format format,
                                const std::optional<std::string>& schema_path);

}  // namespace sdpn::xml

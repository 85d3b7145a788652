#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/diagram.hpp>
#include <sdpn/instance.hpp>

#include "formats/io/json.hpp"

// How large an instance or a diagram is.
namespace sdpn {

/// Under their JSON keys.
using NamedSizes = std::vector<std::pair<std::string_view, Rational>>;

NamedSizes sizes_of(const Instance& instance);
NamedSizes sizes_of(const Diagram& diagram);

Json::Members size_members(const NamedSizes& sizes);

/// On one line.
std::string describe_size(const NamedSizes& sizes);
inline std::string describe_size(const Instance& instance) { return describe_size(sizes_of(instance)); }

}  // namespace sdpn

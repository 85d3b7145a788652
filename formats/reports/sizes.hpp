#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/instance.hpp>

// How large an instance is.
namespace sdpn {

/// An instance's sizes under their JSON keys. A total of tokens can pass 64 bits.
std::vector<std::pair<std::string_view, Rational>> sizes_of(const Instance& instance);

/// "places 7, transitions 6, ..."
std::string describe_size(const Instance& instance);

}  // namespace sdpn

#pragma once

#include <string>

#include <sdpn/diagram.hpp>
#include <sdpn/formats.hpp>

#include "formats/io/json.hpp"

// The sizes, the class and the question of what was read, in JSON and for people.
namespace sdpn {

struct Facts {
  Json::Members members;
  std::string rows;
};

Facts facts_of(const Document& document, const Budget& budget);
Facts facts_of(const Diagram& diagram, Format format);
/// Throws InputError unless the instance is a net.
void add_activities(const Instance& instance, const Budget& budget, Facts& facts);

}  // namespace sdpn

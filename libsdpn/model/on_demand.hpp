#pragma once

// Loading z3, libxml2, nettle and the compressors takes many times as long as a small conversion, and few
// runs need them. They are therefore not linked, but opened at the first call. cmake/OnDemand.cmake writes
// the headers that route their functions through SDPN_ON_DEMAND.
namespace sdpn {

/// The address of a symbol of the library, which is looked for in the folder and then wherever the system
/// keeps libraries. Throws InputError if it is not installed.
void* symbol_of_library(const char* folder, const char* library, const char* symbol);

/// Each `Site` looks its function up once.
template <class Function, class Site>
Function* function_on_demand(Site find) {
  static auto* const function = reinterpret_cast<Function*>(find());
  return function;
}

}  // namespace sdpn

#define SDPN_ON_DEMAND(folder, library, name)   \
  ::sdpn::function_on_demand<decltype(::name)>( \
      [] { return ::sdpn::symbol_of_library(folder, library, #name); })

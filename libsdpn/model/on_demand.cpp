#include "libsdpn/model/on_demand.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <sdpn/error.hpp>

namespace sdpn {

void* symbol_of_library(const char* folder, const char* library, const char* symbol) {
  void* handle = dlopen(fmt::format("{}/{}", folder, library).c_str(), RTLD_LAZY);
  if (handle == nullptr) handle = dlopen(library, RTLD_LAZY);
  void* address = handle != nullptr ? dlsym(handle, symbol) : nullptr;
  if (address == nullptr)
    throw InputError(fmt::format("this needs the library {}; install it ({})", library, dlerror()));
  return address;
}

}  // namespace sdpn

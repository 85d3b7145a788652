# Loading the C++ runtime, fmt and pugixml as shared libraries takes longer than converting a small file. The target
# sdpn_start_up puts them into the program that links it. GMP stays shared, which suits its licence.
option(SDPN_STATIC_RUNTIME "Link the C++ runtime, fmt and pugixml into the tools, where that is possible" ON)
add_library(sdpn_start_up INTERFACE)

include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" SDPN_HAS_STATIC_RUNTIME)
# A shared pugixml would load the shared runtime all the same.
if(SDPN_STATIC_RUNTIME AND SDPN_HAS_STATIC_RUNTIME AND TARGET pugixml::static AND NOT SDPN_FUZZ)
  # Distributions ship no static fmt. Its headers hold the definition of the one function that we call.
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/vformat.cpp CONTENT
       "#include <fmt/format.h>\nstd::string (*sdpn_vformat)(fmt::string_view, fmt::format_args) = &fmt::vformat;\n")
  add_library(sdpn_vformat OBJECT ${PROJECT_BINARY_DIR}/generated/vformat.cpp)
  target_link_libraries(sdpn_vformat PRIVATE fmt::fmt-header-only)
  # Both come before their shared twins, which the linker then drops as not needed.
  target_link_libraries(sdpn_start_up INTERFACE $<TARGET_OBJECTS:sdpn_vformat>)
  add_dependencies(sdpn_start_up sdpn_vformat)
  target_link_options(sdpn_start_up INTERFACE -static-libstdc++ -static-libgcc
                      "LINKER:--whole-archive,$<TARGET_FILE:pugixml::static>,--no-whole-archive")
endif()

file(GLOB shared_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(sdpn_cli STATIC ${shared_sources})
target_compile_definitions(sdpn_cli PRIVATE SDPN_VERSION="${PROJECT_VERSION}")
target_include_directories(sdpn_cli PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(sdpn_cli PUBLIC sdpn_formats fmt::fmt Threads::Threads PRIVATE CLI11::CLI11 PkgConfig::GMP)

file(GLOB commands CONFIGURE_DEPENDS sdpn/*.cpp)
add_executable(sdpn ${commands})
target_link_libraries(sdpn PRIVATE sdpn_cli)

foreach(filter IN LISTS SDPN_FILTERS)
  add_executable(${filter} ${filter}.cpp)
  target_link_libraries(${filter} PRIVATE sdpn_cli)
endforeach()

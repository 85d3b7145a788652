foreach(schema pnml xmlbif)
  file(READ schemas/${schema}.rng ${schema}_schema)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS schemas/${schema}.rng)
endforeach()
configure_file(schemas/schemas.hpp.in generated/schemas.hpp @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
sdpn_library(sdpn_formats ${sources})
add_library(sdpn::formats ALIAS sdpn_formats)
set_target_properties(sdpn_formats PROPERTIES EXPORT_NAME formats)
target_include_directories(sdpn_formats PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
                           PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(sdpn_formats PUBLIC sdpn_core PRIVATE pugixml::pugixml fmt::fmt nlohmann_json::nlohmann_json Z3::Z3
                      LibXml2::LibXml2 ZLIB::ZLIB LibLZMA::LibLZMA BZip2::BZip2 Threads::Threads)

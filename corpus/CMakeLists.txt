file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
sdpn_library(sdpn_corpus ${sources})
target_compile_definitions(sdpn_corpus PRIVATE SDPN_VERSION="${PROJECT_VERSION}")
target_link_libraries(sdpn_corpus PUBLIC sdpn_formats PRIVATE PkgConfig::Nettle fmt::fmt nlohmann_json::nlohmann_json)

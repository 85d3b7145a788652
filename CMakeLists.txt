cmake_minimum_required(VERSION 3.22)
project(sdpn VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Exact tools for stochastic decision Petri nets")

option(SDPN_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
option(SDPN_FUZZ "Build with libFuzzer, AddressSanitizer and UndefinedBehaviorSanitizer; needs clang" OFF)
option(SDPN_STATIC_RUNTIME "Has no effect, and is accepted so that build scripts which set it keep working" OFF)
option(CMAKE_UNITY_BUILD "Compile each folder as one unit, which halves the time of a first build" ON)

include(GNUInstallDirs)
include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)

set(SDPN_FILTERS cnf2pnml bn2pnml pnml2safc pnml2bn bnsplit pnml2smt pnml2mdp pnml2cnf pnml2lp smt2cnf)

add_subdirectory(libsdpn)
add_subdirectory(formats)
add_subdirectory(corpus)
add_subdirectory(converters)
sdpn_unite_by_folder(sdpn_core sdpn_formats sdpn_corpus sdpn_cli sdpn)
if(SKBUILD)
  add_subdirectory(converters/python)
else()
  include(cmake/Install.cmake)
endif()

# The tests take as long to build as the tools, so a plain build leaves them out.
option(SDPN_TESTS "Build the tests" ${SDPN_FUZZ})
if(SDPN_TESTS)
  find_package(Catch2 REQUIRED)
  enable_testing()
  add_subdirectory(tests)
endif()

cmake_minimum_required(VERSION 3.20)
project(sdpn VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Tools for stochastic decision Petri nets")

option(SDPN_TESTS "Build the tests, if Catch2 is present" ON)
option(SDPN_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)

set(SDPN_FILTERS cnf2pnml bn2pnml pnml2bn bnsplit pnml2smt)

add_subdirectory(libsdpn)
add_subdirectory(formats)
add_subdirectory(converters)

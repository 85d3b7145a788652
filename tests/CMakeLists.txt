set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_library(test_support STATIC support/samples.cpp support/random_instances.cpp support/random_products.cpp
            support/differential.cpp support/interleavings.cpp support/cost_checks.cpp support/diagram_checks.cpp)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE SDPN_EXAMPLES="${PROJECT_SOURCE_DIR}/corpus/examples")
target_compile_definitions(test_support PUBLIC SDPN_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
target_link_libraries(test_support PUBLIC sdpn_corpus fmt::fmt PkgConfig::GMP)

# The tests' own code gains nothing from optimisation, and Catch2's macros make it slow to compile.
file(GLOB unit_tests CONFIGURE_DEPENDS libsdpn/*_test.cpp formats/*_test.cpp corpus/*_test.cpp)
add_executable(unit_tests support/catch_main.cpp ${unit_tests})
target_compile_options(unit_tests PRIVATE -O0)
target_link_libraries(unit_tests PRIVATE test_support Catch2::Catch2 $<TARGET_NAME_IF_EXISTS:Catch2::Catch2WithMain>)
foreach(source IN LISTS unit_tests)
  cmake_path(GET source STEM stem)
  add_test(NAME unit/${stem} COMMAND unit_tests --filenames-as-tags "[#${stem}]" --warn NoAssertions)
  set_tests_properties(unit/${stem} PROPERTIES PASS_REGULAR_EXPRESSION "All tests passed" FAIL_REGULAR_EXPRESSION "Sanitizer")
endforeach()

sdpn_unite_by_folder(test_support unit_tests)

add_executable(campaign fuzz/campaign.cpp)
target_link_libraries(campaign PRIVATE test_support)

# With libFuzzer each target mutates its inputs for a moment; without, it replays them.
add_executable(fuzz fuzz/parser.cpp $<$<NOT:$<BOOL:${SDPN_FUZZ}>>:fuzz/replay.cpp>)
target_link_libraries(fuzz PRIVATE test_support $<$<BOOL:${SDPN_FUZZ}>:-fsanitize=fuzzer>)
file(GLOB fuzz_targets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/inputs fuzz/inputs/*)
foreach(target IN LISTS fuzz_targets)
  set(inputs ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/inputs/${target})
  if(SDPN_FUZZ)
    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/found/${target})
    add_test(NAME fuzz/${target} COMMAND fuzz -seed=1 -runs=2000 -max_len=4096 found/${target} ${inputs})
  else()
    add_test(NAME fuzz/${target} COMMAND fuzz ${inputs})
  endif()
  set_tests_properties(fuzz/${target} PROPERTIES ENVIRONMENT SDPN_FUZZ_TARGET=${target})
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cli/*.sh interop/*.sh)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "\\.sh$" "" name ${script})
  add_test(NAME ${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${PROJECT_BINARY_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900)
endforeach()

# The docs' example is built against the installed package by a test; this puts it under the warnings and the linter.
add_library(documented_example OBJECT ${PROJECT_SOURCE_DIR}/docs/library/example.cpp)
target_link_libraries(documented_example PRIVATE sdpn::formats)

add_executable(first_release_program compatibility/program.cpp)
target_compile_options(first_release_program PRIVATE -O0)
target_link_libraries(first_release_program PRIVATE sdpn::formats)
add_test(NAME compatibility/program COMMAND first_release_program)

add_executable(second_release_program compatibility/second/program.cpp)
target_compile_options(second_release_program PRIVATE -O0)
target_link_libraries(second_release_program PRIVATE sdpn::formats)
add_test(NAME compatibility/second_program COMMAND second_release_program)

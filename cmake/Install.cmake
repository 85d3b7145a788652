include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sdpn)
set(data_dir ${CMAKE_INSTALL_DATADIR}/sdpn)

install(TARGETS sdpn ${SDPN_FILTERS})
install(TARGETS sdpn_core sdpn_formats EXPORT sdpn)
install(TARGETS sdpn_corpus sdpn_cli LIBRARY NAMELINK_SKIP)
install(DIRECTORY libsdpn/include/ formats/include/ TYPE INCLUDE)
install(EXPORT sdpn NAMESPACE sdpn:: FILE sdpn-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(sdpn-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sdpn-config-version.cmake DESTINATION ${package_dir})

install(DIRECTORY formats/schemas corpus/examples DESTINATION ${data_dir} PATTERN "*.in" EXCLUDE)
install(FILES corpus/Snakefile corpus/smoke.json corpus/paper.json corpus/standard.json corpus/hard.json DESTINATION ${data_dir}/corpus)
install(FILES README.md LICENSE CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# The manual pages are made from the tools' own help, so the two cannot drift apart.
foreach(tool sdpn ${SDPN_FILTERS})
  add_custom_command(OUTPUT man/${tool}.stamp DEPENDS ${tool} cmake/package/manual.cmake VERBATIM
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${tool}> -DVERSION=${PROJECT_VERSION} -DFOLDER=${PROJECT_BINARY_DIR}/man
            -P ${PROJECT_SOURCE_DIR}/cmake/package/manual.cmake)
  list(APPEND manuals man/${tool}.stamp)
  install(FILES cmake/package/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${tool})
endforeach()
add_custom_target(manuals ALL DEPENDS ${manuals})
add_dependencies(tools manuals)
install(DIRECTORY ${PROJECT_BINARY_DIR}/man/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 FILES_MATCHING PATTERN "*.1")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The sdpn maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "z3, cvc5, cadical, snakemake")
include(CPack)

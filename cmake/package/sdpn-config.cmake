# The libraries are static, so a program that links them links what they use.
include(CMakeFindDependencyMacro)
foreach(dependency PkgConfig Threads fmt pugixml)
  find_dependency(${dependency})
endforeach()
pkg_check_modules(GMP REQUIRED QUIET IMPORTED_TARGET gmpxx gmp)
include(${CMAKE_CURRENT_LIST_DIR}/sdpn-targets.cmake)

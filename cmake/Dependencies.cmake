include(cmake/OnDemand.cmake)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx gmp)
find_path(Z3_INCLUDE_DIR z3++.h PATH_SUFFIXES z3 REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)
sdpn_on_demand(z3 LIBRARY ${Z3_LIBRARY} FOLDER ${Z3_INCLUDE_DIR} DECLARATION "Z3_API +(Z3_[a-z0-9_]+)"
               HEADERS z3.h z3_api.h z3_ast_containers.h z3_optimization.h z3_fpa.h)
find_package(Boost 1.71 REQUIRED CONFIG)
find_package(fmt REQUIRED)

find_package(pugixml REQUIRED)
find_package(LibXml2 REQUIRED)
sdpn_on_demand(libxml2 LIBRARY ${LIBXML2_LIBRARY} FOLDER ${LIBXML2_INCLUDE_DIR} DECLARATION "[ \t\n](xml[A-Za-z0-9]+)[ \t]*\\("
               HEADERS libxml/parser.h libxml/relaxng.h libxml/tree.h libxml/xmlerror.h libxml/xmlIO.h libxml/xmlschemas.h)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(BZip2 REQUIRED)

pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET nettle)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

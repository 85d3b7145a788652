find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx gmp)
pkg_check_modules(Z3 REQUIRED IMPORTED_TARGET z3)
find_package(Boost 1.71 REQUIRED CONFIG)
find_package(fmt REQUIRED)

find_package(pugixml REQUIRED)
find_package(LibXml2 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(BZip2 REQUIRED)

pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET nettle)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

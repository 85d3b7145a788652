include(cmake/OnDemand.cmake)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx gmp)
find_package(Boost 1.71 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

find_path(Z3_INCLUDE_DIR z3++.h PATH_SUFFIXES z3 REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)
set(z3_functions)
foreach(part api ast_containers optimization fpa)
  file(READ ${Z3_INCLUDE_DIR}/z3_${part}.h declarations)
  string(REGEX MATCHALL "Z3_API +Z3_[a-z0-9_]+" declared "${declarations}")
  list(APPEND z3_functions ${declared})
endforeach()
list(TRANSFORM z3_functions REPLACE "Z3_API +" "")
sdpn_on_demand(z3 LIBRARY ${Z3_LIBRARY} FOLDER ${Z3_INCLUDE_DIR} HEADERS z3.h FUNCTIONS ${z3_functions})

find_package(LibXml2 REQUIRED)
sdpn_on_demand(libxml2 LIBRARY ${LIBXML2_LIBRARY} FOLDER ${LIBXML2_INCLUDE_DIR}
  HEADERS libxml/parser.h libxml/relaxng.h libxml/xmlschemas.h
  FUNCTIONS xmlReadMemory xmlFreeDoc xmlSetStructuredErrorFunc
            xmlGetExternalEntityLoader xmlSetExternalEntityLoader xmlNoNetExternalEntityLoader
            xmlRelaxNGNewParserCtxt xmlRelaxNGNewMemParserCtxt xmlRelaxNGFreeParserCtxt xmlRelaxNGParse xmlRelaxNGFree
            xmlRelaxNGNewValidCtxt xmlRelaxNGFreeValidCtxt xmlRelaxNGValidateDoc
            xmlSchemaNewParserCtxt xmlSchemaFreeParserCtxt xmlSchemaParse xmlSchemaFree
            xmlSchemaNewValidCtxt xmlSchemaFreeValidCtxt xmlSchemaValidateDoc)

find_package(ZLIB REQUIRED)
sdpn_on_demand(zlib LIBRARY ${ZLIB_LIBRARY_RELEASE} FOLDER ${ZLIB_INCLUDE_DIR} HEADERS zlib.h
  FUNCTIONS deflateInit2_ deflate deflateEnd inflateInit2_ inflate inflateEnd)
find_package(LibLZMA REQUIRED)
sdpn_on_demand(lzma LIBRARY ${LIBLZMA_LIBRARY_RELEASE} FOLDER ${LIBLZMA_INCLUDE_DIR} HEADERS lzma.h
  FUNCTIONS lzma_easy_encoder lzma_stream_decoder lzma_code lzma_end)
find_package(BZip2 REQUIRED)
sdpn_on_demand(bzip2 LIBRARY ${BZIP2_LIBRARY_RELEASE} FOLDER ${BZIP2_INCLUDE_DIR} HEADERS bzlib.h
  FUNCTIONS BZ2_bzCompressInit BZ2_bzCompress BZ2_bzCompressEnd BZ2_bzDecompressInit BZ2_bzDecompress BZ2_bzDecompressEnd)

pkg_check_modules(Nettle REQUIRED nettle)
sdpn_on_demand(nettle LIBRARY ${Nettle_LINK_LIBRARIES} FOLDER ${Nettle_INCLUDEDIR} HEADERS nettle/sha2.h
  FUNCTIONS nettle_sha256_init nettle_sha256_update nettle_sha256_digest)

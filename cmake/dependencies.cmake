# Finds the importer's libraries, and turns the tests and the benchmark on where theirs are present.

set(user "rotrack's importer")
rotrack_require("${user}" libxml2 MODULE libxml-2.0 PACKAGES LibXml2 TARGETS LibXml2::LibXml2
                HEADER libxml/parser.h LIBRARY xml2)
rotrack_require("${user}" minizip MODULE minizip PACKAGES unofficial-minizip minizip
                TARGETS unofficial::minizip::minizip MINIZIP::minizip minizip::minizip
                HEADER minizip/unzip.h LIBRARY minizip)
rotrack_require("${user}" zlib MODULE zlib PACKAGES ZLIB TARGETS ZLIB::ZLIB HEADER zlib.h LIBRARY z)
rotrack_require("${user}" libdeflate MODULE libdeflate PACKAGES libdeflate
                TARGETS libdeflate::libdeflate_shared libdeflate::libdeflate_static
                HEADER libdeflate.h LIBRARY deflate)
set(import_dependencies libxml2 minizip zlib libdeflate) # in the order in which static ones must be linked

# Only rotrack-assimp calls these.
rotrack_require("${user}" assimp MODULE assimp PACKAGES assimp TARGETS assimp::assimp
                HEADER assimp/cimport.h LIBRARY assimp)
rotrack_require("${user}" cjson MODULE libcjson PACKAGES cJSON TARGETS cjson cjson-static
                HEADER cJSON.h LIBRARY cjson)
rotrack_require("${user}" meshoptimizer PACKAGES meshoptimizer TARGETS meshoptimizer::meshoptimizer
                HEADER meshoptimizer.h LIBRARY meshoptimizer)
rotrack_require("${user}" stb MODULE stb HEADER stb_image.h)

set(tests_by_default OFF)
set(bench_by_default OFF)
if(PROJECT_IS_TOP_LEVEL)
  rotrack_find_check()
  if(TARGET rotrack_dependency::check)
    set(tests_by_default ON)
  else()
    message(STATUS "Without Check, the tests are left out")
  endif()
  if(UNIX AND PKG_CONFIG_FOUND)
    pkg_check_modules(ROTRACK_zstd QUIET libzstd)
  endif()
  if(ROTRACK_zstd_FOUND)
    set(bench_by_default ON)
  else()
    message(STATUS "Without zstd, or on Windows, rotrack-bench is left out")
  endif()
endif()
option(ROTRACK_TESTS "Build the tests; needs Check" ${tests_by_default})
option(ROTRACK_BENCH "Build rotrack-bench; needs zstd" ${bench_by_default})

pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd)
find_library(ROTRACK_MESHOPTIMIZER_LIBRARY meshoptimizer REQUIRED)

rotrack_glob(bench_sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(rotrack-bench ${bench_sources})
target_include_directories(rotrack-bench PRIVATE ..)
target_compile_definitions(rotrack-bench PRIVATE
  SAMPLES_DIR="${PROJECT_SOURCE_DIR}/samples/assets" ROTRACK_PROGRAM="${PROJECT_BINARY_DIR}/rotrack")
target_link_libraries(rotrack-bench PRIVATE rotrack_internal PkgConfig::ZSTD ${ROTRACK_MESHOPTIMIZER_LIBRARY})
add_dependencies(rotrack-bench rotrack)

# The baseline gets fused arithmetic, as the peers did.
set_source_files_properties(baseline.c PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=fast")

if(ROTRACK_TESTS)
  enable_testing()
  add_test(NAME bench_modes COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_modes.sh ${PROJECT_BINARY_DIR})
endif()

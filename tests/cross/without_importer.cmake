# For a build without the importer: as much of rotrack_internal as needs no other library, and the suites that
# need no more.

add_compile_options(-O1) # builds in half the time; the two libraries keep their own flags

rotrack_glob(sources ../src/base ../src/bake ../src/encode ../src/scene)
set(kept_suites "^golden/test_golden|^runtime/test_(packed|kernels|extra_sections)\\.c")
string(APPEND kept_suites "|^math/test_(batch|quat|rotation)|^encode/")
set(kept_support "/(allocation_fit|files|main|packed_clip|test_host)\\.c$")

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^wasm")
  list(APPEND sources ../src/platform/threads.c cross/no_threads.c)
  add_link_options(LINKER:-z,stack-size=8388608)
else()
  include(${PROJECT_SOURCE_DIR}/cmake/system.cmake)
  rotrack_glob(platform_sources ../src/platform)
  list(APPEND sources ${platform_sources})
  string(APPEND kept_suites "|^platform/")
  string(APPEND kept_support "|/(program|shell)\\.c$")
endif()

add_library(rotrack_internal STATIC ${sources}
            $<TARGET_OBJECTS:rotrack_runtime_objects> $<TARGET_OBJECTS:rotrack_math_objects>)
target_include_directories(rotrack_internal PUBLIC ../include ../src)
target_link_libraries(rotrack_internal PUBLIC rotrack_dependency::cglm ${math_library} ${system_link_flags})

list(FILTER suites INCLUDE REGEX "${kept_suites}")
list(FILTER support_sources INCLUDE REGEX "${kept_support}")

# Compiler settings. They hold for this folder and below, so a project that includes rotrack keeps its own.

include(CheckCCompilerFlag)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
  endif()
endif()

# One folder for programs and shared objects, since each looks for rotrack-assimp beside itself.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
set(CMAKE_POSITION_INDEPENDENT_CODE ${has_shared_libraries})

if(MSVC)
  set(math_library "")
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS)
else()
  set(math_library m)
  add_compile_definitions(_GNU_SOURCE) # with MinGW, this also picks the printf of C99
endif()

# Fused or reordered arithmetic would make the bytes of a .rtk depend on the compiler, and fast maths would
# drop the checks for NaN. These come after any flags of an including project, and so win.
set(exact_floats -ffp-contract=off -fno-fast-math -fno-math-errno)
set(warnings -Wextra -Wpedantic -Wshadow -Wconversion -Wvla -Wstrict-prototypes -Wmissing-prototypes -Wformat=2)
if(MSVC AND CMAKE_C_COMPILER_ID STREQUAL Clang)
  list(TRANSFORM exact_floats PREPEND /clang:) # without this, clang-cl ignores them
  add_compile_options(/W4 ${warnings} ${exact_floats})
  add_compile_options(-Wno-sign-conversion) # here every enum is signed
elseif(MSVC)
  add_compile_options(/W3 /utf-8 /fp:precise)
elseif(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  add_compile_options(-Wall ${warnings} ${exact_floats})
endif()
if(ROTRACK_WERROR)
  add_compile_options($<IF:$<BOOL:${MSVC}>,/WX,-Werror>)
endif()

if(ROTRACK_SIMD STREQUAL "none")
  add_compile_definitions(RTK_SIMD_NONE)
elseif(ROTRACK_SIMD STREQUAL "sse4")
  add_compile_definitions(RTK_SIMD_SSE4_AT_MOST)
elseif(NOT ROTRACK_SIMD STREQUAL "auto")
  message(FATAL_ERROR "ROTRACK_SIMD is '${ROTRACK_SIMD}'; give auto, sse4 or none")
endif()
# WebAssembly cannot choose at run time.
if((EMSCRIPTEN OR CMAKE_SYSTEM_PROCESSOR MATCHES "^wasm") AND NOT ROTRACK_SIMD STREQUAL "none")
  add_compile_options(-msimd128)
endif()

if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  add_compile_options(-Wno-float-conversion) # its isfinite sets this off
  # GCC for Windows does not align the stack for AVX (its bug 54412).
  check_c_compiler_flag(-Wa,-muse-unaligned-vector-move ROTRACK_HAS_UNALIGNED_MOVES)
  if(ROTRACK_HAS_UNALIGNED_MOVES)
    add_compile_options(-Wa,-muse-unaligned-vector-move)
    add_compile_definitions(RTK_UNALIGNED_VECTOR_MOVES)
  endif()
endif()

set(has_gnu_linker OFF)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  set(has_gnu_linker ON)
  # Lets the library's exported functions be inlined into each other, as they are without -fPIC.
  add_compile_options(-fno-semantic-interposition)
  add_link_options(LINKER:--as-needed)
elseif(APPLE)
  add_link_options(LINKER:-dead_strip_dylibs)
elseif(WIN32)
  # As on Linux. Windows gives 1 MB, and Assimp recurses once for each level of a hierarchy.
  set(stack_bytes 8388608)
  if(MINGW)
    add_link_options(LINKER:--stack,${stack_bytes})
  else()
    add_link_options(LINKER:/STACK:${stack_bytes})
  endif()
endif()

set(sanitizers "${ROTRACK_SANITIZE}")
if(ROTRACK_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
    message(FATAL_ERROR "ROTRACK_FUZZ needs Clang: configure a new folder with -DCMAKE_C_COMPILER=clang")
  endif()
  add_compile_options(-fsanitize=fuzzer-no-link)
  if(NOT sanitizers)
    set(sanitizers address,undefined)
  endif()
endif()
if(sanitizers)
  add_compile_options(-fsanitize=${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${sanitizers})
elseif(has_gnu_linker AND PROJECT_IS_TOP_LEVEL AND NOT CMAKE_C_FLAGS MATCHES -fsanitize)
  # Not with sanitizers, whose functions a shared object takes from the program.
  add_link_options(LINKER:--no-undefined)
endif()

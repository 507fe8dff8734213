# clang-cl and Microsoft's linker dialect, without Microsoft's SDK: MinGW's C library stands in for it.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
find_program(CMAKE_C_COMPILER NAMES clang-cl clang-cl-14 REQUIRED)
find_program(CMAKE_LINKER lld-link REQUIRED)
find_program(CMAKE_AR llvm-lib REQUIRED)
find_program(CMAKE_RC_COMPILER llvm-rc REQUIRED)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(target_root /usr/x86_64-w64-mingw32)
set(CMAKE_C_FLAGS_INIT "-imsvc ${target_root}/include \"/FI${CMAKE_CURRENT_LIST_DIR}/mingw_headers.h\" /Zl")
string(APPEND CMAKE_C_FLAGS_INIT " /GS- /Gs1000000") # stack checks call into the missing library
set(CMAKE_SHARED_LINKER_FLAGS_INIT "/noentry /manifest:no /libpath:${target_root}/lib")
set(CMAKE_C_STANDARD_LIBRARIES "libmingwex.a libmingw32.a libucrt.a" CACHE STRING "")
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/toolchains/search_target_only.cmake)

# Apple's object format and linker dialect, without Apple's SDK: glibc's headers stand in for it, and the C
# library's symbols are left open. What this builds cannot run.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_VERSION 20)
set(CMAKE_SYSTEM_PROCESSOR arm64)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET arm64-apple-macos11)
find_program(CMAKE_INSTALL_NAME_TOOL NAMES llvm-install-name-tool llvm-install-name-tool-14 REQUIRED)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(target_root /usr/aarch64-linux-gnu)
set(CMAKE_C_FLAGS_INIT "-isystem ${target_root}/include -U__nonnull")
set(CMAKE_SHARED_LINKER_FLAGS_INIT "-fuse-ld=lld -mlinker-version=700 -nostdlib -Wl,-undefined,dynamic_lookup")
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/toolchains/search_target_only.cmake)

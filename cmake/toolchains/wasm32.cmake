# WebAssembly, with Clang and Debian's wasi-libc.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(target_root /usr/lib/wasm32-wasi)
include(${CMAKE_CURRENT_LIST_DIR}/search_target_only.cmake)

# 64-bit Windows, from Linux with MinGW-w64. Tests run under Wine.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
set(target_root /usr/x86_64-w64-mingw32)
include(${CMAKE_CURRENT_LIST_DIR}/search_target_only.cmake)

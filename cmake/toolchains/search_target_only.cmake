# Keeps this machine's own libraries out of a build for another: they are looked for only in `target_root` and
# CMAKE_PREFIX_PATH.
set(CMAKE_FIND_ROOT_PATH ${target_root} ${CMAKE_PREFIX_PATH})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} ${target_root}/lib/pkgconfig)

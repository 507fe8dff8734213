# Finds another project's library, however it was installed.

find_package(PkgConfig QUIET)

# Sets `found` to the first of the TARGETS that one of the CMake PACKAGES defines, and `package` to that package.
macro(rotrack_try_packages)
  foreach(candidate IN LISTS arg_PACKAGES)
    if(NOT found)
      find_package(${candidate} QUIET ${ARGN})
      foreach(target IN LISTS arg_TARGETS)
        if(NOT found AND ${candidate}_FOUND AND TARGET ${target})
          set(found ${target})
          set(package ${candidate})
        endif()
      endforeach()
    endif()
  endforeach()
endmacro()

# Defines the target rotrack_dependency::NAME if the library is found. The first of these wins, so that a copy
# that the user points to, in either way, goes before the system's:
#
#   1. a CMake package in a place that the user named, as vcpkg does
#   2. the pkg-config MODULE
#   3. a CMake package of the system
#   4. the bare HEADER, and the LIBRARY unless only headers are used
#
# HEADER is spelled as the sources include it. The target's properties tell an installed static library how to
# link it: ROTRACK_PACKAGE and ROTRACK_TARGET after 1 or 3, and always ROTRACK_LINK_FLAGS.
function(rotrack_find name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "MODULE;HEADER;LIBRARY" "PACKAGES;TARGETS")
  set(found "")
  set(package "")
  set(flags -l${arg_LIBRARY})
  rotrack_try_packages(CONFIG NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_SYSTEM_PATH)
  if(NOT found AND arg_MODULE AND PKG_CONFIG_FOUND)
    pkg_check_modules(ROTRACK_${name} QUIET IMPORTED_TARGET ${arg_MODULE})
    if(ROTRACK_${name}_FOUND)
      set(found PkgConfig::ROTRACK_${name})
      set(flags ${ROTRACK_${name}_LDFLAGS})
    endif()
  endif()
  rotrack_try_packages()

  # Packages disagree on whether a header is minizip/unzip.h or unzip.h. With the wrong folder in the search
  # path, the compiler would take the system's header without a word.
  set(folders "")
  if(found)
    get_property(folders TARGET ${found} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
  endif()
  list(TRANSFORM folders APPEND /.. OUTPUT_VARIABLE parents)
  find_path(header_folder ${arg_HEADER} PATHS ${folders} ${parents} PATH_SUFFIXES ${name}
            NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH NO_CACHE)
  find_path(header_folder ${arg_HEADER} PATH_SUFFIXES ${name} NO_CACHE)
  if(NOT found AND arg_LIBRARY)
    find_library(library_file ${arg_LIBRARY} NO_CACHE)
    set(found ${library_file})
    set(flags ${library_file})
  endif()
  if(NOT header_folder OR (arg_LIBRARY AND NOT found))
    return()
  endif()

  foreach(folder IN LISTS CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    list(REMOVE_ITEM flags -L${folder})
  endforeach()
  add_library(rotrack_dependency::${name} INTERFACE IMPORTED)
  set_target_properties(rotrack_dependency::${name} PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${header_folder}"
    ROTRACK_PACKAGE "${package}" ROTRACK_TARGET "${found}" ROTRACK_LINK_FLAGS "${flags}")
  if(arg_LIBRARY)
    target_link_libraries(rotrack_dependency::${name} INTERFACE ${found})
  endif()
endfunction()

# rotrack_find, for a library that `user` cannot do without.
function(rotrack_require user name)
  rotrack_find(${name} ${ARGN})
  if(NOT TARGET rotrack_dependency::${name})
    message(FATAL_ERROR "${user} needs the development files of ${name}. On Debian, scripts/install-packages.sh "
                        "installs them; elsewhere vcpkg can, from vcpkg.json. To build only the runtime "
                        "library, which needs nothing, pass -DROTRACK_RUNTIME_ONLY=ON.")
  endif()
endfunction()

macro(rotrack_find_check)
  if(NOT TARGET rotrack_dependency::check)
    rotrack_find(check MODULE check PACKAGES check TARGETS Check::check Check::checkShared
                 HEADER check.h LIBRARY check)
  endif()
endmacro()

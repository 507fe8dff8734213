# Sets `variable` to the C files in and below the given folders.
function(rotrack_glob variable)
  list(TRANSFORM ARGN APPEND "/*.c")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX "(^|/)posix/")
  else()
    list(FILTER sources EXCLUDE REGEX "(^|/)windows/")
  endif()
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Makes `target` export the functions that the given public headers declare, and nothing that it takes from
# static libraries. A list, unlike dllexport, lets one set of objects serve the shared and the static library.
function(rotrack_export target)
  set(names "")
  foreach(header IN LISTS ARGN)
    set(path ${PROJECT_SOURCE_DIR}/include/rotrack/${header})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} text)
    string(REPLACE ";" "(" text "${text}")
    string(REGEX MATCHALL "\nRTK_API [^(]*" declarations "${text}")
    list(TRANSFORM declarations REPLACE ".*[ *\n]" "")
    list(APPEND names ${declarations})
  endforeach()

  set(exports ${PROJECT_BINARY_DIR}/exports/${target})
  if(WIN32)
    list(JOIN names "\n" lines)
    file(CONFIGURE OUTPUT ${exports}.def CONTENT "EXPORTS\n${lines}\n")
    target_sources(${target} PRIVATE ${exports}.def)
  elseif(APPLE)
    list(JOIN names "\n_" lines)
    file(CONFIGURE OUTPUT ${exports}.txt CONTENT "_${lines}\n")
    target_link_options(${target} PRIVATE LINKER:-exported_symbols_list,${exports}.txt)
  elseif(has_gnu_linker)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
endfunction()

# Compiles SOURCES once, as rotrack_NAME_objects, and makes rotrack::NAME (shared) and rotrack::NAME_static
# from them. Where there are no shared libraries, as in WebAssembly, both names mean the static one.
function(rotrack_add_library name description)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "SOURCES;HEADERS")
  add_library(rotrack_${name}_objects OBJECT ${arg_SOURCES})
  target_include_directories(rotrack_${name}_objects PRIVATE include src)

  add_library(rotrack-${name}-static STATIC $<TARGET_OBJECTS:rotrack_${name}_objects>)
  set_target_properties(rotrack-${name}-static PROPERTIES
    EXPORT_NAME ${name}_static ROTRACK_DESCRIPTION "${description}" ROTRACK_HEADERS "${arg_HEADERS}")
  if(NOT WIN32 OR MINGW) # else the DLL's import library has this name
    set_target_properties(rotrack-${name}-static PROPERTIES OUTPUT_NAME rotrack-${name})
  endif()
  rotrack_offer(rotrack-${name}-static)
  add_library(rotrack::${name}_static ALIAS rotrack-${name}-static)

  if(has_shared_libraries)
    add_library(rotrack-${name} SHARED $<TARGET_OBJECTS:rotrack_${name}_objects>)
    set_target_properties(rotrack-${name} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
    rotrack_export(rotrack-${name} ${arg_HEADERS})
    rotrack_offer(rotrack-${name})
  else()
    add_library(rotrack-${name} INTERFACE)
    target_link_libraries(rotrack-${name} INTERFACE rotrack-${name}-static)
  endif()
  set_target_properties(rotrack-${name} PROPERTIES EXPORT_NAME ${name})
  add_library(rotrack::${name} ALIAS rotrack-${name})
endfunction()

# What every user of a library needs.
function(rotrack_offer target)
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${target} PUBLIC ${math_library})
endfunction()

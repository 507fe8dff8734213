# rotrack_add_animations(<target> SOURCES <file>...
#                        [BASE_DIR <folder>] [OUTPUT_DIR <folder>] [SETTINGS <file>] [OPTIONS <argument>...]
#                        [SKELETON <file>] [MERGE <name.rtk>]
#                        [OUTPUTS_VARIABLE <variable>] [EXCLUDE_FROM_ALL])
#
# Adds a target with one `rotrack import` rule a source, or with MERGE one for all. A rule runs again when
# a source, a file that it refers to, the skeleton, the settings, the options or rotrack itself has changed.

cmake_policy(PUSH)
cmake_policy(VERSION 3.21...3.25)

# Sets `variable` to where `source` goes: its place below `base`, or else its name, with .rtk as extension.
function(_rotrack_output_of variable source base folder)
  cmake_path(IS_PREFIX base "${source}" NORMALIZE is_below_base)
  if(is_below_base)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${base}" OUTPUT_VARIABLE place)
  else()
    cmake_path(GET source FILENAME place)
  endif()
  cmake_path(REPLACE_EXTENSION place LAST_ONLY .rtk)
  if(place MATCHES "[#<>]")
    string(REGEX REPLACE "[#<>]" "_" place "${place}")
    message(STATUS "CMake allows no #, < or > in an output, so \"${source}\" becomes \"${place}\"")
  endif()
  cmake_path(APPEND folder "${place}" OUTPUT_VARIABLE output)
  set(${variable} "${output}" PARENT_SCOPE)
endfunction()

# Adds the rule that makes `output` of the sources after it. It reads the variables of rotrack_add_animations.
function(_rotrack_add_rule output)
  set(sources "${ARGN}")
  get_property(rival GLOBAL PROPERTY "ROTRACK_SOURCE_OF_${output}")
  if(rival)
    message(FATAL_ERROR "rotrack_add_animations: \"${rival}\" and \"${sources}\" would both become "
                        "\"${output}\". Rename one, or import it in another call with its own OUTPUT_DIR.")
  endif()
  set_property(GLOBAL PROPERTY "ROTRACK_SOURCE_OF_${output}" "${sources}")

  cmake_path(GET output PARENT_PATH output_folder)
  string(SHA1 key "${output}")
  set(depfile_flag --depfile "${depfiles}/${key}.d")
  set(depfile_keyword DEPFILE "${depfiles}/${key}.d")
  # CMake or Ninja misreads these characters in a depfile, and then imports on every build. The formats that
  # refer to no other file can do without one, unless a skeleton is named where this rule cannot see it.
  string(TOLOWER "${sources};${arg_SKELETON}" referring)
  list(FILTER referring EXCLUDE REGEX "^$|\\.(fbx|dae|zae|bvh|rtk)$")
  string(REGEX REPLACE "(^|;)[A-Za-z]:/" ";/" paths "${sources};${output};${shared_inputs}")
  if(paths MATCHES "[#$'\"&*?<>^`|:]" AND NOT referring AND NOT has_hidden_skeleton)
    set(depfile_flag "")
    set(depfile_keyword "")
  endif()
  add_custom_command(
    OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${output_folder}" "${depfiles}"
    COMMAND "${program}" import ${sources} -o "${output}" --quiet ${depfile_flag} ${arg_OPTIONS}
    DEPENDS ${sources} "${program}" ${shared_inputs}
    ${depfile_keyword}
    VERBATIM)
endfunction()

function(rotrack_add_animations target)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    EXCLUDE_FROM_ALL "BASE_DIR;OUTPUT_DIR;SETTINGS;SKELETON;MERGE;OUTPUTS_VARIABLE" "SOURCES;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "rotrack_add_animations: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT DEFINED arg_SOURCES)
    message(FATAL_ERROR "rotrack_add_animations: ${target} has no SOURCES")
  endif()
  if(ROTRACK_PROGRAM)
    set(program "${ROTRACK_PROGRAM}")
  elseif(TARGET rotrack::rotrack)
    set(program rotrack::rotrack)
  else()
    message(FATAL_ERROR "rotrack_add_animations: this rotrack has only the runtime; "
                        "set ROTRACK_PROGRAM to the full path of a rotrack program")
  endif()

  set(base "${arg_BASE_DIR}")
  set(folder "${arg_OUTPUT_DIR}")
  cmake_path(ABSOLUTE_PATH base NORMALIZE)
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  set(shared_inputs "")
  set(has_hidden_skeleton "${arg_OPTIONS}")
  if(DEFINED arg_SETTINGS)
    cmake_path(ABSOLUTE_PATH arg_SETTINGS NORMALIZE OUTPUT_VARIABLE settings)
    if(EXISTS "${settings}")
      file(STRINGS "${settings}" lines REGEX "^[ \t]*[Ss]keleton")
      list(APPEND has_hidden_skeleton ${lines})
    endif()
    list(PREPEND arg_OPTIONS --settings "${settings}")
    list(APPEND shared_inputs "${settings}")
  endif()
  list(FILTER has_hidden_skeleton INCLUDE REGEX "^(--|[ \t]*)[Ss]keleton")
  if(DEFINED arg_SKELETON)
    cmake_path(ABSOLUTE_PATH arg_SKELETON NORMALIZE OUTPUT_VARIABLE skeleton)
    list(PREPEND arg_OPTIONS --skeleton "${skeleton}")
    list(APPEND shared_inputs "${skeleton}")
  endif()

  # Depfiles stay out of the output folder, which is shipped.
  set(depfiles "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.depfiles")
  set(all_sources "")
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    list(APPEND all_sources "${source}")
  endforeach()
  set(outputs "")
  if(DEFINED arg_MERGE)
    cmake_path(ABSOLUTE_PATH arg_MERGE BASE_DIRECTORY "${folder}" NORMALIZE OUTPUT_VARIABLE outputs)
    list(PREPEND arg_OPTIONS --merge)
    _rotrack_add_rule("${outputs}" ${all_sources})
  else()
    if("--merge" IN_LIST arg_OPTIONS)
      message(FATAL_ERROR "rotrack_add_animations: give MERGE <name.rtk> in place of the option --merge")
    endif()
    # No rule sees the other files, which may have the nodes that its own lacks.
    list(LENGTH all_sources source_count)
    if(source_count GREATER 1)
      list(PREPEND arg_OPTIONS --unmatched note)
    endif()
    # A wildcard finds the mesh file among its clips.
    if(DEFINED arg_SKELETON AND source_count GREATER 1)
      list(REMOVE_ITEM all_sources "${skeleton}")
    endif()
    foreach(source IN LISTS all_sources)
      _rotrack_output_of(output "${source}" "${base}" "${folder}")
      _rotrack_add_rule("${output}" "${source}")
      list(APPEND outputs "${output}")
    endforeach()
  endif()

  if(arg_EXCLUDE_FROM_ALL)
    add_custom_target(${target} DEPENDS ${outputs})
  else()
    add_custom_target(${target} ALL DEPENDS ${outputs})
  endif()
  if(DEFINED arg_OUTPUTS_VARIABLE)
    set(${arg_OUTPUTS_VARIABLE} "${outputs}" PARENT_SCOPE)
  endif()
endfunction()

cmake_policy(POP)

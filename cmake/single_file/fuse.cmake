# cmake -DROOT=CHECKOUT -DOUT=FOLDER -DVERSION=X.Y.Z -P fuse.cmake
#
# Writes the runtime as rotrack_runtime.c and rotrack_runtime.h. Each header comes once, before the first file
# that needs it. The sampler's kernel is the exception: each vector layer gets its own copy, under its own names.
cmake_minimum_required(VERSION 3.21)

set(include_line "#include \"([^\"]+)\"\n")
set(kernel_folder "^runtime/packed/kernel/")

# Sets `variable` to whether `key` comes for the first time.
function(is_new variable key)
  get_property(seen GLOBAL PROPERTY "seen ${key}" SET)
  set_property(GLOBAL PROPERTY "seen ${key}" ON)
  string(COMPARE EQUAL "${seen}" 0 new)
  set(${variable} ${new} PARENT_SCOPE)
endfunction()

function(emit text)
  set_property(GLOBAL APPEND_STRING PROPERTY code "${text}")
endfunction()

# Sets `variable` to a file's text with the kernel's headers in place, and emits the others that it includes.
function(expand variable path unit)
  file(READ ${ROOT}/src/${path} text)
  string(REGEX REPLACE "#include <rotrack/[a-z_]+\\.h>\n" "" text "${text}")
  if(path MATCHES ${kernel_folder})
    string(REGEX REPLACE "#ifndef RTK_[A-Z_]+_H\n#define RTK_[A-Z_]+_H\n(.*)#endif\n$" "\\1" text "${text}")
  endif()
  while(text MATCHES "${include_line}")
    set(line "${CMAKE_MATCH_0}")
    set(header ${CMAKE_MATCH_1})
    set(inserted "")
    if(header MATCHES ${kernel_folder})
      is_new(new "${header} in ${unit}")
      if(new)
        expand(inserted ${header} ${unit})
      endif()
    else()
      is_new(new ${header})
      if(new)
        expand(header_text ${header} ${unit})
        emit("\n/* ==== ${header} ==== */\n${header_text}")
      endif()
    endif()
    string(REPLACE "${line}" "${inserted}" text "${text}")
  endwhile()
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# Sets `variable` to group 1 of each match, once each.
function(find_names variable pattern text)
  string(REPLACE ";" "," text "${text}")
  string(REGEX MATCHALL "${pattern}" names "${text}")
  list(TRANSFORM names REPLACE "${pattern}" "\\1")
  list(REMOVE_DUPLICATES names)
  set(${variable} ${names} PARENT_SCOPE)
endfunction()

# Gives the layer's functions and types, and those of its kernel, the layer's name as a prefix.
function(rename_for_layer variable layer text)
  # A function starts with VEC_INLINE or VEC_FUNCTION.
  find_names(functions "VEC_[IF][A-Z]+ [^(\n]*[ *\n]([a-z0-9_]+)\\(" "${text}")
  find_names(structs "\n} ([a-z0-9_]+)," "${text}")
  find_names(aliases "\ntypedef [A-Za-z0-9_]+ ([a-z0-9_]+)," "${text}")
  set(defines "")
  foreach(name IN LISTS functions structs aliases)
    string(APPEND defines "#define ${name} rtk_${layer}_${name}\n")
  endforeach()
  set(${variable} "${defines}${text}" PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE units RELATIVE ${ROOT}/src ${ROOT}/src/runtime/*.c)
foreach(unit IN LISTS units)
  expand(text ${unit} ${unit})
  if(unit MATCHES "/simd/(.*)\\.c$")
    rename_for_layer(text ${CMAKE_MATCH_1} "${text}")
  endif()
  emit("\n/* ==== ${unit} ==== */\n${text}")
  find_names(macros "#define ([A-Za-z0-9_]+)" "${text}")
  foreach(macro IN LISTS macros)
    emit("#undef ${macro}\n")
  endforeach()
endforeach()

# C++ spells compound literals and zeroed aggregates in its own way.
get_property(code GLOBAL PROPERTY code)
string(REGEX REPLACE "\\(([a-z0-9_]+)\\){" "RTK_LITERAL(\\1){" code "${code}")
string(REGEX REPLACE "(= |\\)){0}" "\\1RTK_ZEROS" code "${code}")
file(READ ${CMAKE_CURRENT_LIST_DIR}/frame.c.in frame)
string(CONFIGURE "${frame}" source @ONLY)
file(WRITE ${OUT}/rotrack_runtime.c "${source}")

file(READ ${ROOT}/LICENSE licence)
file(READ ${ROOT}/include/rotrack/common.h common)
file(READ ${ROOT}/include/rotrack/runtime.h runtime)
string(REPLACE "#include \"common.h\"\n\n" "" runtime "${runtime}")
file(WRITE ${OUT}/rotrack_runtime.h
     "/* rotrack ${VERSION}: the header of rotrack_runtime.c. It is generated from include/rotrack.\n\n${licence}*/\n\n"
     "${common}\n${runtime}")

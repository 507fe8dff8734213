# The import library and the programs.

include(cmake/system.cmake)

rotrack_glob(loader_sources src/assimp/program)
rotrack_glob(program_only_sources src/cli src/export src/text src/formats/gltf)
rotrack_glob(import_sources src)
list(REMOVE_ITEM import_sources ${runtime_sources} ${math_sources} ${loader_sources} ${program_only_sources})
list(REMOVE_ITEM program_only_sources src/cli/main.c)

rotrack_add_library(import "Imports FBX, COLLADA, glTF and BVH animation as .rtk"
                    SOURCES ${import_sources} HEADERS host.h import.h)
list(TRANSFORM import_dependencies PREPEND rotrack_dependency:: OUTPUT_VARIABLE import_targets)
target_link_libraries(rotrack_import_objects PRIVATE ${import_targets} rotrack_dependency::cglm)
# The importer calls unexported functions of the other two, so the shared one holds hidden copies of them.
target_link_libraries(rotrack-import
  INTERFACE rotrack-runtime
  PRIVATE rotrack-runtime-static rotrack-math-static ${import_targets} ${system_link_flags})

# Once installed, the static library names each dependency in the way that it was found.
target_link_libraries(rotrack-import-static PUBLIC rotrack-runtime-static PRIVATE rotrack-math-static)
set(import_packages "")
set(import_link_flags "")
foreach(target IN LISTS import_targets)
  get_target_property(package ${target} ROTRACK_PACKAGE)
  get_target_property(installed ${target} ROTRACK_LINK_FLAGS)
  list(APPEND import_link_flags ${installed})
  if(package)
    list(APPEND import_packages ${package})
    get_target_property(installed ${target} ROTRACK_TARGET)
  endif()
  list(TRANSFORM installed REPLACE ".+" "$<INSTALL_INTERFACE:\\0>")
  target_link_libraries(rotrack-import-static PRIVATE $<BUILD_INTERFACE:${target}> ${installed})
endforeach()
target_link_libraries(rotrack-import-static PRIVATE ${system_link_flags})
list(APPEND import_link_flags ${system_link_flags})

# Windows finds a program's DLLs only beside it, so there all programs share a folder.
if(WIN32)
  set(loader_destination ${CMAKE_INSTALL_BINDIR})
  set(loader_folder ${CMAKE_INSTALL_FULL_BINDIR})
else()
  set(loader_destination ${CMAKE_INSTALL_LIBEXECDIR}/rotrack)
  set(loader_folder ${CMAKE_INSTALL_FULL_LIBEXECDIR}/rotrack)
endif()
file(RELATIVE_PATH loader_from_bindir ${CMAKE_INSTALL_FULL_BINDIR} ${loader_folder})
file(RELATIVE_PATH loader_from_libdir ${CMAKE_INSTALL_FULL_LIBDIR} ${loader_folder})
target_compile_definitions(rotrack_import_objects PRIVATE
  RTK_LOADER_FROM_BINDIR="${loader_from_bindir}"
  RTK_LOADER_FROM_LIBDIR="${loader_from_libdir}"
  RTK_LOADER_DIRECTORY="${loader_folder}")
# A program that holds the static library may lie anywhere, so it is told the loader's folder in its run path.
if(has_gnu_linker)
  target_link_options(rotrack-import-static
    INTERFACE "-Wl,-rpath,$<TARGET_FILE_DIR:$<TARGET_NAME:rotrack-assimp>>")
  list(APPEND import_link_flags "-Wl,-rpath,\${libdir}/${loader_from_libdir}")
endif()

# Everything with its internal headers, for the project's own programs and tests.
add_library(rotrack_internal STATIC ${program_only_sources} $<TARGET_OBJECTS:rotrack_runtime_objects>
            $<TARGET_OBJECTS:rotrack_math_objects> $<TARGET_OBJECTS:rotrack_import_objects>)
target_include_directories(rotrack_internal PUBLIC include src)
include(cmake/report_page.cmake)
target_link_libraries(rotrack_internal
  PUBLIC ${import_targets} rotrack_dependency::cglm rotrack_dependency::cjson rotrack_dependency::meshoptimizer
         ${math_library} ${system_link_flags})

add_executable(rotrack-assimp ${loader_sources})
target_link_libraries(rotrack-assimp PRIVATE rotrack_internal rotrack_dependency::assimp rotrack_dependency::stb)
set_target_properties(rotrack-assimp PROPERTIES EXPORT_NAME loader)
add_executable(rotrack::loader ALIAS rotrack-assimp)

add_executable(rotrack src/cli/main.c)
target_link_libraries(rotrack PRIVATE rotrack_internal)
add_executable(rotrack::rotrack ALIAS rotrack)

foreach(target rotrack rotrack-import rotrack-import-static)
  add_dependencies(${target} rotrack-assimp)
endforeach()

# All but the runtime: the maths and import libraries, and the programs.

rotrack_glob(math_sources src/math)
rotrack_glob(loader_sources src/assimp/program)
rotrack_glob(command_sources src/cli src/export src/text)
rotrack_glob(import_sources src)
list(REMOVE_ITEM import_sources ${runtime_sources} ${math_sources} ${loader_sources} ${command_sources})
list(REMOVE_ITEM command_sources src/cli/main.c)

rotrack_add_library(math "Stable matrix to quaternion conversion for cglm types" SOURCES ${math_sources})
# Only cglm's headers are used.
target_include_directories(rotrack_math_objects SYSTEM PRIVATE ${ROTRACK_cglm_INCLUDE_DIRS})
target_include_directories(rotrack-math SYSTEM INTERFACE ${ROTRACK_cglm_INCLUDE_DIRS})
target_include_directories(rotrack-math-static SYSTEM INTERFACE ${ROTRACK_cglm_INCLUDE_DIRS})

# Linker flags rather than imported targets, so that the installed package has nothing to look for.
set(import_link_flags ${ROTRACK_IMPORT_LDFLAGS} -pthread -l${CMAKE_DL_LIBS})
foreach(folder IN LISTS CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
  list(REMOVE_ITEM import_link_flags -L${folder})
endforeach()

rotrack_add_library(import "Imports FBX, COLLADA, glTF and BVH animation as .rtk" SOURCES ${import_sources})
target_link_libraries(rotrack_import_objects PRIVATE PkgConfig::ROTRACK_IMPORT PkgConfig::ROTRACK_cglm)
target_link_libraries(rotrack-import-static
  PUBLIC rotrack-runtime-static PRIVATE rotrack-math-static ${import_link_flags})
# The importer calls unexported functions of the other two, so the shared one holds hidden copies of them.
target_link_libraries(rotrack-import
  INTERFACE rotrack-runtime PRIVATE rotrack-runtime-static rotrack-math-static ${import_link_flags})

set(loader_destination ${CMAKE_INSTALL_LIBEXECDIR}/rotrack)
set(loader_folder ${CMAKE_INSTALL_FULL_LIBEXECDIR}/rotrack)
file(RELATIVE_PATH loader_from_bindir ${CMAKE_INSTALL_FULL_BINDIR} ${loader_folder})
file(RELATIVE_PATH loader_from_libdir ${CMAKE_INSTALL_FULL_LIBDIR} ${loader_folder})
target_compile_definitions(rotrack_import_objects PRIVATE
  RTK_LOADER_FROM_BINDIR="${loader_from_bindir}"
  RTK_LOADER_FROM_LIBDIR="${loader_from_libdir}"
  RTK_LOADER_DIRECTORY="${loader_folder}")
# A program that holds the static library may lie anywhere, so it is told the loader's folder in its run path.
target_link_options(rotrack-import-static
  INTERFACE "-Wl,-rpath,$<TARGET_FILE_DIR:$<TARGET_NAME:rotrack-assimp>>")

# Everything with its internal headers, for the project's own programs and tests.
add_library(rotrack_internal STATIC ${command_sources} $<TARGET_OBJECTS:rotrack_runtime_objects>
            $<TARGET_OBJECTS:rotrack_math_objects> $<TARGET_OBJECTS:rotrack_import_objects>)
target_include_directories(rotrack_internal PUBLIC include src)
include(cmake/report_page.cmake)
target_link_libraries(rotrack_internal
  PUBLIC PkgConfig::ROTRACK_IMPORT PkgConfig::ROTRACK_cglm Threads::Threads m ${CMAKE_DL_LIBS})

add_executable(rotrack-assimp ${loader_sources})
target_link_libraries(rotrack-assimp PRIVATE rotrack_internal PkgConfig::ROTRACK_assimp)
set_target_properties(rotrack-assimp PROPERTIES EXPORT_NAME loader)
add_executable(rotrack::loader ALIAS rotrack-assimp)

add_executable(rotrack src/cli/main.c)
target_link_libraries(rotrack PRIVATE rotrack_internal)
add_executable(rotrack::rotrack ALIAS rotrack)

foreach(target rotrack rotrack-import rotrack-import-static)
  add_dependencies(${target} rotrack-assimp)
endforeach()

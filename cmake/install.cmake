# Installed files find each other by relative paths, so that a prefix can be moved.

include(CMakePackageConfigHelpers)
set(package_destination ${CMAKE_INSTALL_LIBDIR}/cmake/rotrack)
list(TRANSFORM math_library PREPEND -l OUTPUT_VARIABLE math_flag)

# Installs both forms of a library. pkg-config gets rotrack-NAME, and rotrack-NAME-static, which picks the
# archive even though the shared library lies beside it.
function(rotrack_install_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "REQUIRES;SHARED_LIBS;STATIC_LIBS")
  install(TARGETS rotrack-${name} rotrack-${name}-static EXPORT rotrack-targets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  get_target_property(headers rotrack-${name}-static ROTRACK_HEADERS)
  list(TRANSFORM headers PREPEND include/rotrack/)
  install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rotrack)

  cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
             OUTPUT_VARIABLE prefix_from_pc)
  file(RELATIVE_PATH libdir_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
  file(RELATIVE_PATH includedir_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  get_target_property(description rotrack-${name}-static ROTRACK_DESCRIPTION)
  set(requires "${arg_REQUIRES}")

  set(module rotrack-${name})
  string(JOIN " " libs -lrotrack-${name} ${arg_SHARED_LIBS})
  string(JOIN " " private_libs ${arg_STATIC_LIBS} ${math_flag})
  configure_file(cmake/rotrack.pc.in pkgconfig/${module}.pc @ONLY)

  set(module rotrack-${name}-static)
  # -l picks an archive only by a name of its own, and pkg-config does not escape the spaces in a bare path.
  get_target_property(shares_name ${module} OUTPUT_NAME)
  set(own_name ${CMAKE_STATIC_LIBRARY_PREFIX}${module}${CMAKE_STATIC_LIBRARY_SUFFIX})
  if(shares_name AND WIN32)
    install(FILES $<TARGET_FILE:${module}> DESTINATION ${CMAKE_INSTALL_LIBDIR} RENAME ${own_name})
  elseif(shares_name)
    string(REPLACE -static "" archive ${own_name})
    file(CREATE_LINK ${archive} ${PROJECT_BINARY_DIR}/${own_name} SYMBOLIC)
    install(FILES ${PROJECT_BINARY_DIR}/${own_name} DESTINATION ${CMAKE_INSTALL_LIBDIR})
  endif()
  string(REGEX REPLACE "-l(rotrack-[a-z]+)" "-l\\1-static" libs "-lrotrack-${name} ${private_libs}")
  set(private_libs "")
  configure_file(cmake/rotrack.pc.in pkgconfig/${module}.pc @ONLY)

  install(FILES ${PROJECT_BINARY_DIR}/pkgconfig/rotrack-${name}.pc ${PROJECT_BINARY_DIR}/pkgconfig/${module}.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

rotrack_install_library(runtime)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

if(TARGET rotrack-math)
  rotrack_install_library(math REQUIRES cglm SHARED_LIBS ${math_flag})
endif()

if(NOT ROTRACK_RUNTIME_ONLY)
  rotrack_install_library(import SHARED_LIBS -lrotrack-runtime
                          STATIC_LIBS -lrotrack-math -lrotrack-runtime ${import_link_flags})
  install(FILES include/rotrack/plugin.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rotrack)
  if(WIN32)
    set(plugin_destination ${CMAKE_INSTALL_BINDIR})
  else()
    set(plugin_destination ${CMAKE_INSTALL_LIBDIR})
  endif()
  install(TARGETS rotrack rotrack-plugin EXPORT rotrack-targets
          LIBRARY DESTINATION ${plugin_destination} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(TARGETS rotrack-assimp EXPORT rotrack-targets RUNTIME DESTINATION ${loader_destination})
  install(FILES docs/rotrack.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN rotrack.1 EXCLUDE)
  # Beside the manual, so that its paths and links to them hold. run.sh builds a checkout.
  install(DIRECTORY samples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN run.sh EXCLUDE PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY plugin/blender DESTINATION ${CMAKE_INSTALL_DATADIR}/rotrack PATTERN __pycache__ EXCLUDE)
endif()

install(EXPORT rotrack-targets NAMESPACE rotrack:: DESTINATION ${package_destination})
write_basic_package_version_file(package/rotrack-config-version.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/rotrack-config.cmake.in package/rotrack-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/rotrack-config.cmake
              ${PROJECT_BINARY_DIR}/package/rotrack-config-version.cmake
              plugin/cmake/RotrackAnimations.cmake
        DESTINATION ${package_destination})

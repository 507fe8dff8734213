# The runtime as one .c and one .h, for engines that keep a copy of the code they use.

set(single_file_folder ${PROJECT_BINARY_DIR}/single_file)
set(single_files ${single_file_folder}/rotrack_runtime.c ${single_file_folder}/rotrack_runtime.h)
file(GLOB_RECURSE single_file_inputs CONFIGURE_DEPENDS src/runtime/* src/portable/*)
list(TRANSFORM runtime_headers PREPEND ${PROJECT_SOURCE_DIR}/include/rotrack/ OUTPUT_VARIABLE single_file_headers)

add_custom_command(
  OUTPUT ${single_files}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUT=${single_file_folder} -DVERSION=${PROJECT_VERSION}
          -P ${CMAKE_CURRENT_LIST_DIR}/single_file/fuse.cmake
  DEPENDS ${single_file_inputs} ${single_file_headers} ${PROJECT_SOURCE_DIR}/LICENSE
          ${CMAKE_CURRENT_LIST_DIR}/single_file/fuse.cmake ${CMAKE_CURRENT_LIST_DIR}/single_file/frame.c.in
  COMMENT "Fusing the runtime into one .c and one .h"
  VERBATIM)
add_custom_target(rotrack-single-file ALL DEPENDS ${single_files})

if(ROTRACK_INSTALL)
  install(FILES ${single_files} DESTINATION ${CMAKE_INSTALL_DATADIR}/rotrack/single_file)
endif()

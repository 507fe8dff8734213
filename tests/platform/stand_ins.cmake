# Gives the suite `name` a child program of its own.
function(rotrack_add_stand_in name)
  add_executable(stand_in_${name} platform/stand_in.c)
  target_link_libraries(stand_in_${name} PRIVATE rotrack_internal)
  target_compile_definitions(stand_in_${name} PRIVATE STAND_IN="$<TARGET_FILE:stand_in_${name}>")
  target_compile_definitions(test_${name} PRIVATE STAND_IN="$<TARGET_FILE:stand_in_${name}>")
  add_dependencies(test_${name} stand_in_${name})
endfunction()

rotrack_add_stand_in(platform_process)
if(WIN32)
  rotrack_add_stand_in(platform_windows_program)
endif()

# The same suites once more, on the paths that macOS takes. Objects go before the library's own.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  rotrack_glob(posix_sources ../src/platform/posix)
  add_library(plain_posix OBJECT ${posix_sources})
  target_include_directories(plain_posix PRIVATE ../include ../src)
  target_compile_definitions(plain_posix PRIVATE RTK_PLAIN_POSIX)
  rotrack_add_suite(platform_plain_posix_file platform/posix/test_file.c)
  rotrack_add_suite(platform_plain_posix_process platform/test_process.c)
  rotrack_add_stand_in(platform_plain_posix_process)
  foreach(target test_platform_plain_posix_file test_platform_plain_posix_process
                 stand_in_platform_plain_posix_process)
    target_link_libraries(${target} PRIVATE plain_posix)
  endforeach()
endif()

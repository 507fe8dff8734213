# Also a project of its own, against an installed rotrack: cmake -S samples -B out
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.21)
  project(rotrack_samples C)
  find_package(rotrack REQUIRED)
endif()

add_executable(rotrack-sample-play play.c)
target_link_libraries(rotrack-sample-play PRIVATE rotrack::runtime)

if(TARGET rotrack::import)
  add_executable(rotrack-sample-compact-keys compact_keys.c)
  target_link_libraries(rotrack-sample-compact-keys PRIVATE rotrack::import)

  # The plugin is loaded, never linked: the host takes only the folder of its header.
  add_executable(rotrack-sample-host plugin_host.c)
  target_include_directories(rotrack-sample-host
    PRIVATE $<TARGET_PROPERTY:rotrack::plugin,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(rotrack-sample-host PRIVATE ${CMAKE_DL_LIBS})
endif()

# It reads its mesh with Assimp, where an engine has a loader of its own.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  find_package(assimp QUIET)
endif()
foreach(assimp rotrack_dependency::assimp assimp::assimp)
  if(TARGET ${assimp} AND TARGET rotrack::math)
    add_executable(rotrack-sample-character character/main.c character/animator.c character/model.c)
    target_link_libraries(rotrack-sample-character PRIVATE rotrack::runtime rotrack::math ${assimp})
    break()
  endif()
endforeach()

# What src/platform needs of the system, as linker flags, so that an installed package has nothing to look for.

set(system_link_flags "")
if(WIN32)
  list(APPEND system_link_flags advapi32 shell32)
  add_compile_definitions(_WIN32_WINNT=0x0A00) # Windows 10
else()
  list(APPEND system_link_flags -pthread ${CMAKE_DL_LIBS})
endif()
if(APPLE)
  list(APPEND system_link_flags iconv)
endif()
if(NOT MSVC)
  list(TRANSFORM system_link_flags PREPEND -l REGEX "^[^-]")
endif()

if(CMAKE_C_COMPILER_ID STREQUAL MSVC)
  add_compile_options(/experimental:c11atomics)
endif()

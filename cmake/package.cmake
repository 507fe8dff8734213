# `cpack` in the build folder makes a .deb.

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The rotrack authors" CACHE STRING "The maintainer named in the .deb")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

if(ROTRACK_RUNTIME_ONLY)
  set(CPACK_PACKAGE_NAME rotrack-runtime)
  set(CPACK_PACKAGE_DESCRIPTION "The library that opens and samples .rtk files, with its headers.")
  set(CPACK_DEBIAN_PACKAGE_CONFLICTS rotrack)
else()
  set(CPACK_PACKAGE_NAME rotrack)
  set(CPACK_PACKAGE_DESCRIPTION "Turns FBX, COLLADA, glTF and BVH animation into .rtk tracks within an error bound.
Holds the program, the libraries and their headers, the importer plugin and
the Blender add-on.")
  # Only for building against the maths library or the static import library.
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS
      "libcglm-dev, libxml2-dev, zlib1g-dev, libdeflate-dev, libminizip-dev")
endif()

# CPack can make these itself, but then warns that the plugin has no soname.
set(control ${PROJECT_BINARY_DIR}/package/debian)
file(WRITE ${control}/triggers "activate-noawait ldconfig\n")
file(WRITE ${control}/shlibs "")
foreach(library rotrack-runtime rotrack-math rotrack-import)
  if(TARGET ${library})
    file(APPEND ${control}/shlibs
         "lib${library} ${PROJECT_VERSION_MAJOR} ${CPACK_PACKAGE_NAME} (>= ${PROJECT_VERSION})\n")
  endif()
endforeach()
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/triggers ${control}/shlibs)
include(CPack)

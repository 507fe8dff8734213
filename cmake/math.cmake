# The maths library. It uses only cglm's headers.

rotrack_require("rotrack's maths library" cglm MODULE cglm PACKAGES cglm TARGETS cglm::cglm HEADER cglm/types.h)
get_target_property(cglm_folder rotrack_dependency::cglm INTERFACE_INCLUDE_DIRECTORIES)

rotrack_glob(math_sources src/math)
rotrack_add_library(math "Stable matrix to quaternion conversion for cglm types"
                    SOURCES ${math_sources} HEADERS quat.h pose.h)
target_link_libraries(rotrack_math_objects PRIVATE rotrack_dependency::cglm)
target_include_directories(rotrack-math SYSTEM INTERFACE $<BUILD_INTERFACE:${cglm_folder}>)
target_include_directories(rotrack-math-static SYSTEM INTERFACE $<BUILD_INTERFACE:${cglm_folder}>)

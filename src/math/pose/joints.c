#include <rotrack/pose.h>

#include "portable/namespace.h"
#include "runtime/container.h"

static int32_t node_of_joint(const rtk_file *file, const char *joint) {
    const char *name = (const char *)rtk_node_array_of(file, RTK_NODE_NAMES);
    const char *bare_joint = rtk_without_namespace(joint);
    int32_t namesake = -1;
    uint32_t namesakes = 0;
    for (uint32_t node = 0; node < file->node_count; node++, name += strlen(name) + 1) {
        if (strcmp(name, joint) == 0) {
            return (int32_t)node;
        }
        if (strcmp(rtk_without_namespace(name), bare_joint) == 0) {
            namesake = (int32_t)node;
            namesakes++;
        }
    }
    return namesakes == 1 ? namesake : -1;
}

size_t rtk_map_joints(const rtk_file *file, const char *const *joint_names, size_t joint_count,
                      int32_t *joint_nodes) {
    size_t missing = 0;
    for (size_t joint = 0; joint < joint_count; joint++) {
        joint_nodes[joint] =
            joint_names[joint] && file->node_count ? node_of_joint(file, joint_names[joint]) : -1;
        missing += joint_nodes[joint] < 0;
    }
    return missing;
}

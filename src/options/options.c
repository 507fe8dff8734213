#include "options/options.h"

#include <string.h>

#define FIELD(name) .offset = offsetof(rtk_import_options, name)
#define SOURCE_FIELD(name) FIELD(name), .source_size = sizeof(((rtk_import_options *)NULL)->name)
#define CLIP_FIELD(name) SOURCE_FIELD(name), .clip_offset = offsetof(rtk_clip_rule, name)
#define NODE_FIELD(name) CLIP_FIELD(name), .node_offset = offsetof(rtk_node_rule, name)
#define CHOICES(...) .kind = RTK_VALUE_CHOICE, .choices = ((const char *const[]){__VA_ARGS__, NULL})
#define MEANING(...) .choice_values = ((const int[]){__VA_ARGS__})
#define VALUE(kind_name, shown_as) .kind = RTK_VALUE_##kind_name, .value_name = (shown_as)

const rtk_option rtk_options[] = {
    {"profile", "Output", CHOICES("runtime", "archive", "raw"),
     MEANING(RTK_PROFILE_RUNTIME, RTK_PROFILE_ARCHIVE, RTK_PROFILE_RAW), CLIP_FIELD(profile),
     .default_text = "runtime",
     .help = "How keys are stored: compressed and sampled in place, smallest on disk, or as floats."},
    {"tracks", "Output", CHOICES("r", "trs"), MEANING(RTK_CHANNELS_R, RTK_CHANNELS_TRS), CLIP_FIELD(channels),
     .default_text = "r", .help = "Store rotations alone, or translations, rotations and scales."},
    {"space", "Output", CHOICES("local", "world"), MEANING(RTK_SPACE_LOCAL, RTK_SPACE_WORLD), FIELD(space),
     .default_text = "local", .help = "Store each node relative to its parent, or to the world."},
    {"floats", "Output", VALUE(PATTERNS, "PATTERNS"), FIELD(floats), .default_text = "",
     .help =
         "Keep the blend shape weights and custom properties that match, as float tracks named NODE.NAME."},
    {"root-motion", "Output", VALUE(NAME, "NODE|none"), CLIP_FIELD(root_motion), .default_text = "none",
     .word = "none",
     .help = "Move this node's travel over the ground, and its turn about the up axis, out of the pose."},
    {"additive", "Output", VALUE(NAME, "first|rest|CLIP|none"), CLIP_FIELD(additive), .default_text = "none",
     .word = "none",
     .help = "Store each clip as its difference from its first frame, the rest pose, or that clip's first "
             "frame."},

    {"merge", "Clips", .kind = RTK_VALUE_SWITCH, FIELD(merge), .default_text = "false",
     .help = "Write one file for all sources; without a skeleton, the first source is the skeleton."},
    {"clip", "Clips", VALUE(PATTERNS, "PATTERNS"), SOURCE_FIELD(clips), .default_text = "",
     .help = "Keep only the clips that match."},
    {"clip-name", "Clips", VALUE(TEMPLATE, "TEMPLATE"), SOURCE_FIELD(clip_name), .default_text = "",
     .help = "Name clips by this text, where {file} is the source's name and {clip} the clip's own."},
    {"range", "Clips", VALUE(RANGES, "NAME=FIRST:LAST[@TAKE]"), FIELD(ranges), .source_size = sizeof(void *),
     .default_text = "",
     .help = "Cut a clip from these frames of the source's timeline, both included; may repeat."},
    {"span", "Clips", CHOICES("auto", "keys", "zero"), MEANING(RTK_SPAN_AUTO, RTK_SPAN_KEYS, RTK_SPAN_ZERO),
     SOURCE_FIELD(span), .default_text = "auto",
     .help = "What a clip covers: the span that the file states, its first key to its last, or time 0 to its "
             "last."},

    {"skeleton", "Nodes", VALUE(FILE, "FILE"), FIELD(skeleton_path), .default_text = "",
     .help = "Take the nodes, their order, the rest pose and the skin from this source or .rtk."},
    {"nodes", "Nodes", VALUE(PATTERNS, "PATTERNS"), FIELD(nodes), .default_text = "",
     .help = "Keep only the nodes that match; each hangs from its nearest kept ancestor."},
    {"subtree", "Nodes", VALUE(PATTERNS, "PATTERNS"), FIELD(subtrees), .default_text = "",
     .help = "Keep only the nodes that match and all below them."},
    {"exclude-nodes", "Nodes", VALUE(PATTERNS, "PATTERNS"), FIELD(excluded_nodes), .default_text = "",
     .help = "Leave out the nodes that match."},
    {"deforming-only", "Nodes", .kind = RTK_VALUE_SWITCH, FIELD(deforming_only), .default_text = "false",
     .help = "Keep only the nodes that move a vertex of a mesh, and their ancestors."},
    {"unmatched", "Nodes", CHOICES("warn", "note"), MEANING(RTK_UNMATCHED_WARN, RTK_UNMATCHED_NOTE),
     FIELD(unmatched), .default_text = "warn",
     .help = "What a pattern that matches no node gets; note suits settings that many files share."},

    {"precision", "Accuracy", VALUE(LENGTH, "LENGTH"), NODE_FIELD(precision), .default_text = "0.1mm",
     .help = "The most that a point on a node's shell may move, in world space."},
    {"shell", "Accuracy", VALUE(LENGTH, "LENGTH|skin"), NODE_FIELD(shell), .default_text = "3cm",
     .word = "skin", .word_value = RTK_SHELL_SKIN,
     .help = "How far from a node the error is measured; skin takes it from the vertices that it moves."},
    {"max-angle", "Accuracy", VALUE(ANGLE, "DEGREES|none"), NODE_FIELD(max_angle), .default_text = "none",
     .word = "none", .help = "A further bound, on the error of each world rotation."},
    {"node-precision", "Accuracy", VALUE(NODE_RULES, "PATTERN=LENGTH"), .node_option = "precision",
     .default_text = "", .help = "The precision of the nodes that match."},
    {"node-shell", "Accuracy", VALUE(NODE_RULES, "PATTERN=LENGTH"), .node_option = "shell",
     .default_text = "", .help = "The shell of the nodes that match."},
    {"node-max-angle", "Accuracy", VALUE(NODE_RULES, "PATTERN=DEGREES"), .node_option = "max-angle",
     .default_text = "", .help = "The angle bound of the nodes that match."},
    {"float-precision", "Accuracy", VALUE(SHARE, "SHARE"), CLIP_FIELD(float_precision),
     .default_text = "0.0005",
     .help = "The most that a float track may be off, as a share of a full blend shape or of a property's "
             "range."},
    {"effort", "Accuracy", VALUE(INTEGER, "N"), .most = RTK_MAX_EFFORT, SOURCE_FIELD(effort),
     .default_text = "1", .help = "From 1 to 3: higher is slower and smaller, within the same bound."},

    {"rate", "Motion", VALUE(RATE, "FPS|auto"), CLIP_FIELD(rate), .default_text = "auto", .word = "auto",
     .help = "Frames a second; auto is the file's own, raised where curves are sparse."},
    {"tween-angle", "Motion", VALUE(ANGLE, "DEGREES"), SOURCE_FIELD(tween_angle), .default_text = "4",
     .help = "The largest resampling error between frames before an automatic rate is raised."},
    {"max-rate", "Motion", VALUE(RATE, "FPS"), SOURCE_FIELD(max_rate), .default_text = "960",
     .help = "The most that an automatic rate is raised to."},
    {"method", "Motion", CHOICES("libelea", "libelea-direct"),
     MEANING(RTK_METHOD_LIBELEA, RTK_METHOD_LIBELEA_DIRECT), FIELD(method), .default_text = "libelea",
     .help = "Take a matrix's nearest rotation, or its normalised columns (right only without shear)."},
    {"curves", "Motion", CHOICES("native", "assimp"), MEANING(RTK_CURVES_NATIVE, RTK_CURVES_ASSIMP),
     SOURCE_FIELD(curves), .default_text = "native",
     .help = "Evaluate FBX and COLLADA curves as authored, or take Assimp's keys."},

    {"up", "Coordinates", CHOICES("file", "x", "y", "z", "-x", "-y", "-z"),
     MEANING(RTK_AXIS_DEFAULT, RTK_AXIS_X, RTK_AXIS_Y, RTK_AXIS_Z, RTK_AXIS_NEGATIVE_X, RTK_AXIS_NEGATIVE_Y,
             RTK_AXIS_NEGATIVE_Z),
     FIELD(up), .default_text = "file", .help = "Convert to this up axis."},
    {"handedness", "Coordinates", CHOICES("file", "right", "left"),
     MEANING(RTK_HANDEDNESS_DEFAULT, RTK_HANDEDNESS_RIGHT, RTK_HANDEDNESS_LEFT), FIELD(handedness),
     .default_text = "file", .help = "Convert to this handedness."},
    {"unit", "Coordinates", VALUE(UNIT, "UNIT|file"), FIELD(metres_per_unit), .default_text = "file",
     .word = "file", .help = "Convert to this unit: m, cm, mm, in, ft, or a length such as 2cm."},

    {"strict", "Running", .kind = RTK_VALUE_SWITCH, FIELD(strict), .default_text = "false",
     .help = "Fail on any warning."},
    {"threads", "Running", VALUE(INTEGER, "N|auto"), .most = 1024, FIELD(threads), .default_text = "auto",
     .word = "auto", .help = "Threads to use; auto is one a core. The output does not depend on it."},
    {"loader", "Running", VALUE(PROGRAM, "PROGRAM"), FIELD(loader_path), .default_text = "",
     .help = "The program that runs Assimp, in place of the installed rotrack-assimp."},
    {"loader-timeout", "Running", VALUE(SECONDS, "SECONDS|auto"), FIELD(limits.loader_seconds),
     .default_text = "auto", .word = "auto",
     .help = "The time after which Assimp counts as hung; auto is 60, and more for a large file."},

    {"max-file-size", "Limits", VALUE(SIZE, "SIZE"), FIELD(limits.file_bytes), .default_text = "8GiB",
     .help = "The largest file to read."},
    {"max-unpacked-size", "Limits", VALUE(SIZE, "SIZE|auto"), FIELD(limits.unpacked_bytes),
     .default_text = "auto", .word = "auto",
     .help = "The most to decompress from one file; auto is 100 times a source's size, from 256MiB to 4GiB, "
             "and 4GiB for a .rtk."},
    {"max-nodes", "Limits", VALUE(COUNT, "N"), FIELD(limits.nodes), .default_text = "65535",
     .help = "The most nodes in a file."},
    {"max-depth", "Limits", VALUE(COUNT, "N"), FIELD(limits.depth), .default_text = "1024",
     .help = "The most levels of nesting."},
    {"max-frames", "Limits", VALUE(COUNT, "N"), FIELD(limits.frames), .default_text = "4000000",
     .help = "The most frames in a clip."},
    {"max-node-frames", "Limits", VALUE(COUNT, "N"), FIELD(limits.node_frames), .default_text = "200000000",
     .help = "The most nodes times frames, over all clips of a file."},
};

const rtk_option *rtk_option_find(const char *name) {
    for (size_t i = 0; i < RTK_OPTION_COUNT; i++) {
        if (strcmp(rtk_options[i].name, name) == 0) {
            return &rtk_options[i];
        }
    }
    return NULL;
}

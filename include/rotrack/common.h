/* Types that every rotrack library shares. Enumerators keep their values in every release. */
#ifndef ROTRACK_COMMON_H
#define ROTRACK_COMMON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RTK_VERSION_MAJOR 1
#define RTK_VERSION_MINOR 1
#define RTK_VERSION_PATCH 0
#define RTK_VERSION_STRING "1.1.0"

/* The DLLs export by a list, so Windows needs nothing here. A host that compiles the sources may define it.
 */
#ifndef RTK_API
#if defined(__GNUC__) && !defined(_WIN32)
#define RTK_API __attribute__((visibility("default")))
#else
#define RTK_API
#endif
#endif

/* Later releases may add values: treat any but RTK_OK as a failure. */
typedef enum rtk_status {
    RTK_OK = 0,
    RTK_ERROR_ARGUMENT = 1,     /* a bad argument or option */
    RTK_ERROR_MEMORY = 2,       /* an allocation failed */
    RTK_ERROR_IO = 3,           /* a file could not be read or written */
    RTK_ERROR_UNSUPPORTED = 4,  /* an unknown format, or a version that this release cannot read */
    RTK_ERROR_MALFORMED = 5,    /* a damaged or self-contradictory file */
    RTK_ERROR_NO_ANIMATION = 6, /* a sound file without a clip */
    RTK_ERROR_LIMIT = 7,        /* past one of rtk_limits */
    RTK_ERROR_NOT_FINITE = 8,   /* NaN or infinity in the input */
    RTK_ERROR_PRECISION = 9,    /* the error bound cannot be met, or was found broken */
    RTK_ERROR_LOADER = 10,      /* Assimp crashed, hung or could not be started */
    RTK_ERROR_STRICT = 11,      /* a warning, under the strict option */
    RTK_ERROR_CANCELLED = 12,   /* the progress callback asked to stop */
    RTK_ERROR_MISMATCH =
        13 /* a .rtk whose nodes or clips are not those of the source it is verified against */
} rtk_status;

/* One line of UTF-8 that names the file, the place, the cause and the remedy. It may quote names from the
 * file, so escape it for wherever it is shown. Every `rtk_error *` parameter may be NULL. */
typedef struct rtk_error {
    rtk_status status;
    char message[1020];
} rtk_error;

typedef enum rtk_profile {
    RTK_PROFILE_DEFAULT = 0, /* in options only: runtime */
    RTK_PROFILE_RUNTIME = 1, /* compressed, sampled in place */
    RTK_PROFILE_ARCHIVE = 2, /* smallest; unpacked once before sampling */
    RTK_PROFILE_RAW = 3      /* float keys */
} rtk_profile;

typedef enum rtk_channels {
    RTK_CHANNELS_DEFAULT = 0, /* in options only: rotations */
    RTK_CHANNELS_R = 1,       /* rotations */
    RTK_CHANNELS_TRS = 2      /* translations, rotations and scales */
} rtk_channels;

typedef enum rtk_space {
    RTK_SPACE_LOCAL = 0, /* tracks and rest pose are relative to the parent */
    RTK_SPACE_WORLD = 1
} rtk_space;

typedef enum rtk_axis {
    RTK_AXIS_NEGATIVE_Z = -3,
    RTK_AXIS_NEGATIVE_Y = -2,
    RTK_AXIS_NEGATIVE_X = -1,
    RTK_AXIS_DEFAULT = 0, /* in options only: the file's own */
    RTK_AXIS_X = 1,
    RTK_AXIS_Y = 2,
    RTK_AXIS_Z = 3
} rtk_axis;

typedef enum rtk_handedness {
    RTK_HANDEDNESS_DEFAULT = 0, /* in options only: the file's own */
    RTK_HANDEDNESS_RIGHT = 1,
    RTK_HANDEDNESS_LEFT = 2
} rtk_handedness;

typedef struct rtk_coordinates {
    double metres_per_unit;
    rtk_axis up;
    rtk_axis front; /* towards the viewer: +Z in a right-handed Y-up scene */
    rtk_handedness handedness;
} rtk_coordinates;

/* How a matrix becomes a quaternion. */
typedef enum rtk_method {
    RTK_METHOD_LIBELEA = 0,       /* of the nearest rotation: right under any shear and scale */
    RTK_METHOD_LIBELEA_DIRECT = 1 /* of the normalised columns: right without shear */
} rtk_method;

#endif

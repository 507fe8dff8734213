#include <rotrack/quat.h>

#include "math/batch.h"
#include "math/rotation.h"
#include "math/two_vectors.h"

static bool convert_by_best_kernel(const rtk_matrix_batch *batch) {
#ifdef RTK_BATCH_AVX2
    if (rtk_batch_suits_avx2(batch)) {
        return rtk_batch_convert_avx2(batch);
    }
#endif
    return rtk_batch_convert_portable(batch, 0, batch->count);
}

static rtk_status convert(const void *matrices, size_t order, size_t count, rtk_method method, float *dest) {
    if (method != RTK_METHOD_LIBELEA && method != RTK_METHOD_LIBELEA_DIRECT) {
        for (size_t i = 0; i < count; i++) {
            rtk_dquat_store(RTK_DQUAT_IDENTITY, dest + 4 * i);
        }
        return RTK_ERROR_ARGUMENT;
    }
    rtk_matrix_batch batch = {matrices, order, count, method, dest};
    return convert_by_best_kernel(&batch) ? RTK_OK : RTK_ERROR_NOT_FINITE;
}

rtk_status rtk_quat_from_mat3(mat3 m, rtk_method method, versor dest) {
    return convert(m, 3, 1, method, dest);
}

rtk_status rtk_quat_from_mat4(mat4 m, rtk_method method, versor dest) {
    return convert(m, 4, 1, method, dest);
}

rtk_status rtk_quat_from_mat3_batch(mat3 *matrices, size_t count, rtk_method method, versor *dest) {
    return convert(matrices, 3, count, method, (float *)dest);
}

rtk_status rtk_quat_from_mat4_batch(mat4 *matrices, size_t count, rtk_method method, versor *dest) {
    return convert(matrices, 4, count, method, (float *)dest);
}

bool rtk_mat3_is_collapsed(mat3 m) {
    rtk_dvec3 axes[3] = {rtk_dvec3_load(m[0]), rtk_dvec3_load(m[1]), rtk_dvec3_load(m[2])};
    rtk_dquat unused;
    return rtk_dquat_from_axes(axes, RTK_METHOD_LIBELEA_DIRECT, &unused) == RTK_MATRIX_COLLAPSED;
}

static rtk_status turn_between(const float from[3], const float to[3],
                               rtk_dquat (*turn)(rtk_dvec3, rtk_dvec3), float dest[4]) {
    rtk_dvec3 s = rtk_dvec3_load(from);
    rtk_dvec3 t = rtk_dvec3_load(to);
    bool finite = isfinite(rtk_dvec3_dot(s, t)); /* products of floats cannot overflow a double */
    rtk_dquat_store(finite ? turn(s, t) : RTK_DQUAT_IDENTITY, dest);
    return finite ? RTK_OK : RTK_ERROR_NOT_FINITE;
}

rtk_status rtk_quat_from_vectors(vec3 from, vec3 to, versor dest) {
    return turn_between(from, to, rtk_dquat_from_vectors, dest);
}

rtk_status rtk_quat_from_unit_vectors(vec3 from, vec3 to, versor dest) {
    return turn_between(from, to, rtk_dquat_from_unit_vectors, dest);
}

size_t rtk_quat_make_continuous(versor *keys, size_t count, const float *reference) {
    rtk_dquat previous = reference ? rtk_dquat_load(reference) : (rtk_dquat){0, 0, 0, 0};
    size_t negated = 0;
    for (size_t i = 0; i < count; i++) {
        rtk_dquat key = rtk_dquat_load(keys[i]);
        if (!isnormal(rtk_dquat_dot(key, key))) {
            continue;
        }
        if (rtk_dquat_dot(key, previous) < 0) {
            key = rtk_dquat_scale(key, -1);
            rtk_dquat_store(key, keys[i]);
            negated++;
        }
        previous = key;
    }
    return negated;
}

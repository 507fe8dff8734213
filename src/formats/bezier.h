/* Cubic Bezier curves, as both FBX and COLLADA use them between keys. */
#ifndef RTK_FORMATS_BEZIER_H
#define RTK_FORMATS_BEZIER_H

#include <math.h>

#define RTK_BEZIER_MOST_STEPS 64

static inline double rtk_bezier(double p0, double p1, double p2, double p3, double t) {
    double s = 1 - t;
    return s * s * (s * p0 + 3 * t * p1) + t * t * (3 * s * p2 + t * p3);
}

/* Where the curve 0, x1, x2, 1 reaches x: Newton's method, kept inside a shrinking bracket. */
static inline double rtk_bezier_parameter(double x1, double x2, double x) {
    double low = 0;
    double high = 1;
    double t = x;
    for (int step = 0; step < RTK_BEZIER_MOST_STEPS; step++) {
        double miss = rtk_bezier(0, x1, x2, 1, t) - x;
        if (fabs(miss) < 1e-15) {
            break;
        }
        *(miss < 0 ? &low : &high) = t;
        double s = 1 - t;
        double speed = 3 * (s * s * x1 + 2 * s * t * (x2 - x1) + t * t * (1 - x2));
        double next = speed > 0 ? t - miss / speed : low;
        t = next > low && next < high ? next : (low + high) / 2;
    }
    return t;
}

#endif

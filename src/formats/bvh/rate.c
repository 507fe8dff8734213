/* A frame time is printed with few digits, so 1 / 0.0333 would drift from the 30 fps that it stands for. This
 * takes the usual or whole rate whose frame time would have been printed so. */
#include "formats/bvh/read.h"

/* The place value of the last digit that is not zero, but no finer than a float holds. */
static double last_place(double number) {
    double finest = number * 2e-7;
    for (int decimals = 0; pow(10, -decimals) > finest; decimals++) {
        double scaled = number * pow(10, decimals);
        if (fabs(scaled - round(scaled)) < scaled * 1e-12) {
            return pow(10, -decimals);
        }
    }
    return finest;
}

static bool could_print_as(double rate, double frame_time, double most_relative_error) {
    double excess = 1 / rate - frame_time;
    double place = last_place(frame_time);
    return excess >= -place / 2 && excess < place && fabs(excess) * rate <= most_relative_error;
}

double rtk_bvh_rate(double frame_time) {
    static const double usual[] = {12, 15,  24,  30,         48,         60,         72,
                                   90, 120, 240, 24 / 1.001, 30 / 1.001, 60 / 1.001, 120 / 1.001};
    for (size_t i = 0; i < RTK_COUNT_OF(usual); i++) {
        if (could_print_as(usual[i], frame_time, 0.011)) { /* as far off as 0.033 */
            return usual[i];
        }
    }
    double whole = round(1 / frame_time);
    return whole > 0 && could_print_as(whole, frame_time, 0.001) ? whole : 1 / frame_time;
}

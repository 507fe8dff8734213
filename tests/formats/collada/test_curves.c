#include "formats/collada/fixture.h"

START_TEST(interpolations_mix_in_one_curve) {
    reading r;
    read_named(&r, "interpolations.dae");
    assert_x(&r, "mixed", -1, 0);
    assert_x(&r, "mixed", 1 - 1e-8, 0);
    assert_x(&r, "mixed", 1, 1);
    assert_x(&r, "mixed", 1.5, 2);
    assert_x(&r, "mixed", 3, 3 + 3 * (3.0 / 9 - 2.0 / 27)); /* flat tangents give 3 s^2 - 2 s^3 */
    assert_x(&r, "mixed", 9, 6);
    assert_x(&r, "twice", 3 - 1e-8, 3);
    assert_x(&r, "twice", 3, 10);
    finish(&r);
}
END_TEST

START_TEST(cubic_spans_follow_known_functions) {
    reading r;
    read_named(&r, "interpolations.dae");
    for (int i = 0; i <= 64; i++) {
        double t = i / 64.0;
        assert_x(&r, "weighted", t, 3 * cbrt(t)); /* time is s^3 and the value 3 s */
        assert_x(&r, "hermite", 2 * t, pow(2 * t, 3));
        assert_x(&r, "cardinal", 2 * t, pow(2 * t, 3));
        assert_vector(pose(&r, "vector", 3 * t).origin, pow(3 * t, 3), pow(3 * t, 2), 3 * t);
    }
    finish(&r);
}
END_TEST

START_TEST(handles_that_would_reverse_time_give_no_jump) {
    reading r;
    read_named(&r, "interpolations.dae");
    for (int i = 0; i < 1000; i++) {
        double rise = pose(&r, "overlong", (i + 1) / 1e3).origin.x - pose(&r, "overlong", i / 1e3).origin.x;
        ck_assert(rise >= 0 && rise < 0.1);
    }
    finish(&r);
}
END_TEST

START_TEST(one_dimensional_tangents_are_read_either_way) {
    file input;
    load(&input, "old_tangents.dae");
    reading r;
    read_cleanly(&r, &input);
    assert_x(&r, "offsets", 2, 104);
    assert_x(&r, "values", 2, 104);
    finish(&r);
    /* As offsets, the control values are 100, 200, 6 and 109. */
    edit(&input, ">none<", ">ColladaMaya v2<");
    read_cleanly(&r, &input);
    assert_x(&r, "values", 1.5, (100 + 3 * 200 + 3 * 6 + 109) / 8.0);
    finish(&r);
}
END_TEST

START_TEST(matrix_keys_keep_their_shear_and_turn_without_collapsing) {
    reading r;
    read_named(&r, "matrix_keys.dae");
    rtk_affine key = pose(&r, "sheared", 1);
    ck_assert(key.axes[1].x == 0.3 && key.axes[0].z == 0.1 && key.axes[2].z == 2 && key.axes[0].x == 1);
    /* A quarter of the way to a turn of 120 degrees and a stretch of 3 along X. */
    rtk_affine turning = pose(&r, "turning", 0.25);
    assert_vector(turning.axes[0], 1.5 * sqrt(0.75), 1.5 * 0.5, 0);
    assert_vector(turning.axes[1], -0.5, sqrt(0.75), 0);
    assert_vector(turning.origin, 2, 0, 0);
    double eased = 2 * RTK_PI / 3 * (3.0 / 16 - 2.0 / 64);
    assert_vector(pose(&r, "eased", 0.25).axes[0], cos(eased), sin(eased), 0);
    finish(&r);
}
END_TEST

START_TEST(mirrored_and_collapsed_keys_do_not_spin) {
    reading r;
    read_named(&r, "matrix_keys.dae");
    assert_vector(pose(&r, "mirrored", 0.5).axes[0], -sqrt(0.5), -sqrt(0.5), 0);
    assert_vector(pose(&r, "mirrored", 0.5).axes[2], 0, 0, 1);
    assert_vector(pose(&r, "flipping", 0.25).axes[0], 0.5, 0, 0);
    assert_vector(pose(&r, "flipping", 0.25).axes[1], 0, 1, 0);
    assert_vector(pose(&r, "growing", 0.25).axes[0], 0, 0.5, 0);
    finish(&r);
}
END_TEST

START_TEST(curves_go_on_beyond_their_keys) {
    static const struct {
        const char *node;
        double before, after; /* at 0.5 s and 3.5 s, for keys from 10 at 1 s to 14 at 3 s */
    } rows[] = {{"constant", 10, 14},      {"gradient", 9, 15},   {"cycle", 13, 11},
                {"cycle_relative", 9, 15}, {"oscillate", 11, 13}, {"maya", 9, 15}};
    reading r;
    read_named(&r, "behaviours.dae");
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        assert_x(&r, rows[i].node, 0.5, rows[i].before);
        assert_x(&r, rows[i].node, 3, 14);
        assert_x(&r, rows[i].node, 3.5, rows[i].after);
    }
    finish(&r);
}
END_TEST

static bool jumps_at(const reading *r, double time) {
    for (size_t node = 0; node < r->scene.nodes.count; node++) {
        if (fabs(world_at(r, 0, node, time).origin.x - world_at(r, 0, node, time - 1e-8).origin.x) > 0.5) {
            return true;
        }
    }
    return false;
}

static void assert_steps(const char *name, const double *expected, size_t count) {
    reading r;
    read_named(&r, name);
    rtk_time_list steps = {0};
    ck_assert(r.scene.list_steps(&r.context, &r.scene, 0, &steps));
    ck_assert_uint_eq(steps.count, count);
    for (size_t i = 0; i < count; i++) {
        bool is_listed = false;
        for (size_t k = 0; k < steps.count; k++) {
            is_listed |= fabs(steps.items[k] - expected[i]) < 1e-12;
        }
        ck_assert_msg(is_listed && jumps_at(&r, expected[i]), "no step at %g", expected[i]);
    }
    rtk_release(&r.context, steps.items);
    finish(&r);
}

START_TEST(steps_are_listed_where_values_jump) {
    assert_steps("interpolations.dae", (const double[]){1, 3}, 2);
    assert_steps("behaviours.dae", (const double[]){-1, 1, 3.0001, 5, -0.25, 0.25, 3.75, 4.25}, 8);
}
END_TEST

START_TEST(curves_are_evaluated_from_the_times_they_register) {
    reading r;
    read_named(&r, "plain.dae");
    rtk_key_times keys = r.scene.clips.items[0].curves.items[0];
    ck_assert(keys.count == 3 && keys.moves);
    keys.times[1] = 0.5;
    assert_x(&r, "Arm", 0.5, 2.5);
    finish(&r);
}
END_TEST

TEST_SUITE("collada curves", interpolations_mix_in_one_curve, cubic_spans_follow_known_functions,
           handles_that_would_reverse_time_give_no_jump, one_dimensional_tangents_are_read_either_way,
           matrix_keys_keep_their_shear_and_turn_without_collapsing, mirrored_and_collapsed_keys_do_not_spin,
           curves_go_on_beyond_their_keys, steps_are_listed_where_values_jump,
           curves_are_evaluated_from_the_times_they_register)

/* A capture long enough to be stored compactly, and for the parser to give back pages of its file. */
#include "formats/collada/fixture.h"

#include "formats/collada/motion.h"

enum {
    KEYS = 60000
};

static void put(rtk_buffer *text, const char *part) {
    rtk_buffer_write(text, part, strlen(part));
}

/* At key k, which is k seconds in, the node is k / 8 along X. Its last row ends in `corner`. */
static void put_animation(rtk_buffer *text, const char *node, int corner) {
    char part[256];
    put(text, "<animation><source id=\"in\"><float_array>");
    for (int key = 0; key < KEYS; key++) {
        snprintf(part, sizeof part, "%d ", key);
        put(text, part);
    }
    put(text, "</float_array></source><source id=\"out\"><float_array>");
    for (int key = 0; key < KEYS; key++) {
        snprintf(part, sizeof part, "1 0 0 %.3f 0 1 0 0 0 0 1 0 0 0 0 %d\n", key / 8.0, corner);
        put(text, part);
    }
    put(text, "</float_array></source><sampler id=\"s\"><input semantic=\"INPUT\" source=\"#in\"/>"
              "<input semantic=\"OUTPUT\" source=\"#out\"/></sampler><channel source=\"#s\" target=\"");
    put(text, node);
    put(text, "/m\"/></animation>");
}

START_TEST(a_long_capture_shares_its_times_and_keeps_its_values) {
    reading r;
    begin(&r);
    rtk_buffer text = {.context = &r.context};
    put(&text, "<COLLADA><library_animations>");
    put_animation(&text, "a", 1);
    put_animation(&text, "b", 0); /* as ColladaMax writes, which needs no warning */
    put(&text, "</library_animations><visual_scene>"
               "<node id=\"a\"><matrix sid=\"m\">1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</matrix></node>"
               "<node id=\"b\"><matrix sid=\"m\">1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</matrix></node>"
               "</visual_scene></COLLADA>");
    ck_assert_uint_gt(text.size, 5 << 20);
    ck_assert_msg(rtk_collada_consume(&r.context, &text, &r.scene, NULL), "%s", r.context.error.message);
    rtk_buffer_release(&text);
    ck_assert(rtk_scene_say_warnings(&r.context, &r.scene, NULL));
    ck_assert_str_eq(r.host.warnings, "");
    const rtk_dae_curve *curves = ((const rtk_dae_motion *)r.scene.motion)->curves.items;
    ck_assert_ptr_eq(curves[0].keys.times, curves[1].keys.times);
    ck_assert_ptr_nonnull(curves[0].narrow_values);
    for (int key = 0; key + 1 < KEYS; key += 997) {
        assert_x(&r, "a", key + 0.5, (key + 0.5) / 8);
        assert_x(&r, "b", key + 0.5, (key + 0.5) / 8);
    }
    finish(&r);
}
END_TEST

TEST_SUITE("collada long", a_long_capture_shares_its_times_and_keeps_its_values)

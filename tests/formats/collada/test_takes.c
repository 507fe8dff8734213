/* Documents without <animation_clip>, written here from a short notation. */
#include "formats/collada/fixture.h"

#include <stdarg.h>

static void append(file *text, const char *format, ...) RTK_PRINTF(2);
static void append(file *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text->size +=
        (size_t)vsnprintf(text->bytes + text->size, sizeof text->bytes - text->size, format, arguments);
    va_end(arguments);
}

/* "[" opens an <animation>, "[Walk:" one with that name, "[#walk:" one with that id, and "]" closes it. "a3"
 * is a channel that moves node a along X at 3 units a second, for 3 seconds. The nodes are a, b and c, under
 * rig. */
static void read_notation(reading *r, const char *notation) {
    static file text;
    text.size = 0;
    append(&text, "<COLLADA><library_animations>");
    for (const char *at = notation; *at; at++) {
        int length = (int)strcspn(at + 1, ":[]");
        int id = (int)(at - notation);
        if (*at == '[' && at[1 + length] == ':') {
            int is_id = at[1] == '#';
            append(&text, "<animation %s=\"%.*s\">", is_id ? "id" : "name", length - is_id, at + 1 + is_id);
            at += length + 1;
        } else if (*at == '[' || *at == ']') {
            append(&text, *at == '[' ? "<animation>" : "</animation>");
        } else {
            int speed = at[1] - '0';
            append(
                &text,
                "<source id=\"i%d\"><float_array>0 %d</float_array></source><source "
                "id=\"o%d\"><float_array>0 "
                "%d</float_array></source><sampler id=\"s%d\"><input semantic=\"INPUT\" "
                "source=\"#i%d\"/><input "
                "semantic=\"OUTPUT\" source=\"#o%d\"/></sampler><channel source=\"#s%d\" target=\"%c/t.X\"/>",
                id, speed, id, speed * speed, id, id, id, id, *at);
            at++;
        }
    }
    append(&text, "</library_animations><visual_scene><node id=\"rig\">");
    for (int node = 'a'; node <= 'c'; node++) {
        append(&text, "<node id=\"%c\"><translate sid=\"t\">0 0 0</translate></node>", node);
    }
    append(&text, "</node></visual_scene></COLLADA>");
    read_with_warnings(r, &text);
}

/* `expected` has, for each clip, its name, its length, and the speeds of a, b and c. */
static void assert_takes(const char *notation, const char *expected, const char *warning) {
    static file found;
    reading r;
    read_notation(&r, notation);
    found.size = 0;
    for (size_t clip = 0; clip < r.scene.clips.count; clip++) {
        append(&found, "%s %gs %g%g%g;", r.scene.clips.items[clip].name, r.scene.clips.items[clip].end,
               world_at(&r, clip, 1, 1).origin.x, world_at(&r, clip, 2, 1).origin.x,
               world_at(&r, clip, 3, 1).origin.x);
    }
    ck_assert_str_eq(found.bytes, expected);
    ck_assert_uint_eq(r.context.warning_count, *warning != 0);
    assert_contains(r.host.warnings, warning);
    finish(&r);
}

START_TEST(animations_that_do_not_clash_are_one_take) {
    assert_takes("[Walk:a1b1][Wave:c2]", "default 2s 112;", "");
}
END_TEST

START_TEST(whole_animations_that_clash_are_takes) {
    assert_takes("[Walk:a1][Wave:a2]", "Walk 1s 100;Wave 2s 200;", "");
    assert_takes("[Walk:a1b1][Wave:c2][Run:a3]", "Walk 1s 110;Wave 2s 002;Run 3s 300;", "");
    assert_takes("[#walk:[a1][b1]][#run:[a3][c3]]", "walk 1s 110;run 3s 303;", "");
    assert_takes("[All:[Walk:a1b1][Run:a3b3]]", "Walk 1s 110;Run 3s 330;", "");
}
END_TEST

START_TEST(parts_are_grouped_by_their_order) {
    assert_takes("[a1][b1][a2][b2]", "take1 1s 110;take2 2s 220;", "");
    assert_takes("[a:a1][a:a2][b:b1][b:b2]", "take1 1s 110;take2 2s 220;", "");
    assert_takes("[rig:[#rig_Walk_a:a1][#rig_Walk_b:b1]][rig:[#rig_Wave_a:a2][#rig_Wave_b:b2]]",
                 "rig_Walk 1s 110;rig_Wave 2s 220;", "");
    assert_takes("[a1][b1][c1][a2][b2]", "take1 1s 111;take2 2s 220;", "guessed from their order");
}
END_TEST

START_TEST(one_channel_written_twice_is_no_take) {
    assert_takes("[a1][b1][c1][a2]", "default 2s 211;", "the last wins");
    assert_takes("[Walk:a1a2]", "default 2s 200;", "the last wins");
}
END_TEST

TEST_SUITE("collada takes", animations_that_do_not_clash_are_one_take, whole_animations_that_clash_are_takes,
           parts_are_grouped_by_their_order, one_channel_written_twice_is_no_take)

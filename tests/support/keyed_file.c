#include "support/keyed_file.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>

#define PUT(out, ...) ck_assert_int_gt(fprintf(out, __VA_ARGS__), 0)

/* Of `numbers`, or else of `word` repeated. */
static void write_source(FILE *out, char role, size_t id, size_t count, const double *numbers,
                         const char *word) {
    const char *kind = numbers ? "float" : "Name";
    PUT(out, "<source id='%c%zu'><%s_array id='%ca%zu' count='%zu'>", role, id, kind, role, id, count);
    for (size_t key = 0; key < count; key++) {
        if (numbers) {
            PUT(out, "%.17g ", numbers[key]);
        } else {
            PUT(out, "%s ", word);
        }
    }
    PUT(out,
        "</%s_array><technique_common><accessor source='#%ca%zu' count='%zu'><param name='X' "
        "type='%s'/></accessor></technique_common></source>",
        kind, role, id, count, kind);
}

static void write_curve(FILE *out, size_t id, const test_curve *curve) {
    write_source(out, 't', id, curve->count, curve->times, "");
    write_source(out, 'v', id, curve->count, curve->values, "");
    write_source(out, 'i', id, curve->count, NULL, curve->interpolation ? curve->interpolation : "LINEAR");
    PUT(out,
        "<sampler id='s%zu'><input semantic='INPUT' source='#t%zu'/><input semantic='OUTPUT' "
        "source='#v%zu'/><input semantic='INTERPOLATION' source='#i%zu'/></sampler><channel source='#s%zu' "
        "target='%s'/>",
        id, id, id, id, id, curve->target);
}

keyed_file write_keyed_file(const test_curve *curves, size_t curve_count, int clip_count) {
    keyed_file file = {"/tmp/rotrack-keyed-XXXXXX"};
    int descriptor = mkstemp(file.path);
    ck_assert_int_ge(descriptor, 0);
    FILE *out = fdopen(descriptor, "w");
    ck_assert_ptr_nonnull(out);
    PUT(out, "<?xml version='1.0'?><COLLADA xmlns='http://www.collada.org/2005/11/COLLADASchema' "
             "version='1.4.1'><asset><unit meter='0.01'/></asset><library_animations><animation id='all'>");
    for (size_t i = 0; i < curve_count; i++) {
        write_curve(out, i, &curves[i]);
    }
    PUT(out, "</animation></library_animations><library_animation_clips>");
    for (int clip = 0; clip < clip_count; clip++) {
        PUT(out,
            "<animation_clip id='clip%d' start='0' end='1'><instance_animation url='#all'/></animation_clip>",
            clip);
    }
    PUT(out, "</library_animation_clips><library_visual_scenes><visual_scene id='scene'>");
    for (int node = 0; node < 2; node++) {
        PUT(out,
            "<node id='%s'><translate sid='t'>0 0 0</translate><rotate sid='z'>0 0 1 0</rotate><rotate "
            "sid='y'>0 1 0 0</rotate><rotate sid='x'>1 "
            "0 0 0</rotate><scale sid='s'>1 1 1</scale></node>",
            node ? "prop" : "body");
    }
    PUT(out, "</visual_scene></library_visual_scenes><scene><instance_visual_scene "
             "url='#scene'/></scene></COLLADA>");
    ck_assert_int_eq(fclose(out), 0);
    return file;
}

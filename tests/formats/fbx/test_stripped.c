#include "formats/fbx/stripped.h"
#include "support/suite.h"
#include "support/test_host.h"

#include <stdio.h>

#define HEAD "FBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n"
#define GEOMETRY "Geometry: 1, \"Geometry::}\", \"Mesh\" {\nVertices: *3 {\na: 0,1,2\n}\n}\n"
#define CURVE "AnimationCurve: 2, \"AnimCurve::\", \"\" {\nKeyTime: *1 {\na: 0\n}\n}\n"
#define MODEL "Model: 3, \"Model::arm\", \"Null\" {\n}\n}\nConnections: {\n"
#define TO_PROPERTY "C: \"OP\",2,3, \"Lcl Rotation\"\n"
#define TO_COLOUR "C: \"OP\",4,5, \"DiffuseColor\"\n"
#define TAIL "C: \"OO\",3,0\n}\n"

static void assert_stripped(const char *source, rtk_fbx_wanted wanted, const char *expected) {
    test_host host = {0};
    rtk_context context = test_host_context(&host);
    rtk_buffer stripped = {.context = &context};
    ck_assert(!rtk_fbx_strip_binary((const uint8_t *)source, strlen(source), wanted, &stripped));
    ck_assert(!rtk_fbx_strip_ascii((const uint8_t *)source, strlen(source) / 2, wanted, &stripped));
    ck_assert(rtk_fbx_strip_ascii((const uint8_t *)source, strlen(source), wanted, &stripped));
    rtk_buffer_write_u8(&stripped, 0);
    ck_assert_str_eq((const char *)stripped.data, expected);
    ck_assert_int_eq(context.error.status, RTK_OK);
    rtk_buffer_release(&stripped);
    ck_assert_int_eq(host.live_blocks, 0);
}

START_TEST(ascii_loses_its_curves) {
    assert_stripped("\xEF\xBB\xBF" HEAD GEOMETRY CURVE MODEL TO_PROPERTY TAIL, RTK_FBX_WANTS_SKINS,
                    HEAD GEOMETRY MODEL TAIL);
}
END_TEST

START_TEST(a_model_keeps_its_textures_and_gets_labels_for_names) {
    char expected[256];
    (void)snprintf(expected, sizeof expected,
                   HEAD "Model: 3, \"Model::#%zu;\", \"Null\" {\n}\n}\nConnections: {\n" TO_COLOUR TAIL,
                   strlen(HEAD CURVE));
    assert_stripped(HEAD CURVE MODEL TO_PROPERTY TO_COLOUR TAIL, RTK_FBX_WANTS_MODEL, expected);
}
END_TEST

TEST_SUITE("stripped FBX", ascii_loses_its_curves, a_model_keeps_its_textures_and_gets_labels_for_names)

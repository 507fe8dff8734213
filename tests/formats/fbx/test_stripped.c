#include "formats/fbx/stripped.h"
#include "support/suite.h"
#include "support/test_host.h"

#define HEAD "FBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n"
#define GEOMETRY "Geometry: 1, \"Geometry::}\", \"Mesh\" {\nVertices: *3 {\na: 0,1,2\n}\n}\n"
#define CURVE "AnimationCurve: 2, \"AnimCurve::\", \"\" {\nKeyTime: *1 {\na: 0\n}\n}\n"
#define MODEL "Model: 3, \"Model::arm\", \"Null\" {\n}\n}\nConnections: {\n"
#define TO_PROPERTY "C: \"OP\",2,3, \"Lcl Rotation\"\n"
#define TAIL "C: \"OO\",3,0\n}\n"

START_TEST(ascii_loses_its_curves_and_unwanted_geometry) {
    const char source[] = "\xEF\xBB\xBF" HEAD GEOMETRY CURVE MODEL TO_PROPERTY TAIL;
    const char *expected[] = {HEAD MODEL TAIL, HEAD GEOMETRY MODEL TAIL};
    for (int keeps_geometry = 0; keeps_geometry < 2; keeps_geometry++) {
        test_host host = {0};
        rtk_context context = test_host_context(&host);
        rtk_buffer stripped = {.context = &context};
        ck_assert(!rtk_fbx_strip_binary((const uint8_t *)source, strlen(source), keeps_geometry, &stripped));
        ck_assert(
            !rtk_fbx_strip_ascii((const uint8_t *)source, strlen(source) / 2, keeps_geometry, &stripped));
        ck_assert(rtk_fbx_strip_ascii((const uint8_t *)source, strlen(source), keeps_geometry, &stripped));
        rtk_buffer_write_u8(&stripped, 0);
        ck_assert_str_eq((const char *)stripped.data, expected[keeps_geometry]);
        ck_assert_int_eq(context.error.status, RTK_OK);
        rtk_buffer_release(&stripped);
        ck_assert_int_eq(host.live_blocks, 0);
    }
}
END_TEST

TEST_SUITE("stripped FBX", ascii_loses_its_curves_and_unwanted_geometry)

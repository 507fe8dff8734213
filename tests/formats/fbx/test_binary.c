#include "formats/fbx/binary_writer.h"
#include "formats/fbx/fbx.h"
#include "support/fbx_fixture.h"
#include "support/suite.h"

#define TICKS_PER_SECOND 46186158000.0

enum {
    MODEL = 1,
    TAKE,
    LAYER,
    CURVE_NODE,
    CURVE,
    GEOMETRY
};

/* Where the arrays' counts are. */
typedef struct count_offsets {
    size_t times, values, vertices;
} count_offsets;

static void begin_object(binary_writer *writer, const char *kind, int id, const char *name) {
    begin_record(writer, kind);
    put_number(writer, 'l', id);
    put_string(writer, name);
    put_string(writer, "");
    end_values(writer, 3);
}

static void put_object(binary_writer *writer, const char *kind, int id, const char *name,
                       const char *property, char type, const double *numbers, size_t count) {
    begin_object(writer, kind, id, name);
    begin_record(writer, "Properties70");
    begin_record(writer, "P");
    put_string(writer, property);
    for (int i = 0; i < 3; i++) {
        put_string(writer, "");
    }
    for (size_t i = 0; i < count; i++) {
        put_number(writer, type, numbers[i]);
    }
    end_values(writer, 4 + count);
    end_record(writer, false);
    end_record(writer, true);
    end_record(writer, true);
}

static void put_connection(binary_writer *writer, int source, int target, const char *property) {
    begin_record(writer, "C");
    put_string(writer, property ? "OP" : "OO");
    put_number(writer, 'l', source);
    put_number(writer, 'l', target);
    if (property) {
        put_string(writer, property);
    }
    end_values(writer, property ? 4 : 3);
    end_record(writer, false);
}

/* The node "a::b" is turned about Z, and moves along X from 1 to 5 in 2 s, with slopes of 6 and -2. */
static count_offsets write_scene(binary_writer *writer, char value_type) {
    count_offsets offsets;
    put_file_header(writer);
    begin_record(writer, "Objects");
    put_object(writer, "Model", MODEL, "a::b~Model", "Lcl Rotation", 'd', (double[]){0, 0, 30}, 3);
    put_object(writer, "AnimationStack", TAKE, "take~AnimStack", "LocalStop", 'l',
               (double[]){2 * TICKS_PER_SECOND}, 1);
    put_object(writer, "AnimationLayer", LAYER, "Base~AnimLayer", "Mute", 'i', (double[]){0}, 1);
    put_object(writer, "AnimationCurveNode", CURVE_NODE, "T~AnimCurveNode", "d|Y", 'f', (double[]){-7}, 1);
    begin_object(writer, "AnimationCurve", CURVE, "~AnimCurve");
    offsets.times = put_array(writer, "KeyTime", 'l', (double[]){0, 2 * TICKS_PER_SECOND}, 2);
    offsets.values = put_array(writer, "KeyValueFloat", value_type, (double[]){1, 5}, 2);
    put_array(writer, "KeyAttrFlags", 'i', (double[]){0x408}, 1);
    put_array(writer, "KeyAttrDataFloat", 'f', (double[]){6, -2, 0, 0}, 4);
    put_array(writer, "KeyAttrRefCount", 'i', (double[]){2}, 1);
    end_record(writer, true);
    begin_object(writer, "Geometry", GEOMETRY, "~Geometry");
    offsets.vertices = put_array(writer, "Vertices", 'd', (double[]){1, 2, 3}, 3);
    end_record(writer, true);
    end_record(writer, true);
    begin_record(writer, "Connections");
    put_connection(writer, MODEL, 0, NULL);
    put_connection(writer, LAYER, TAKE, NULL);
    put_connection(writer, CURVE_NODE, LAYER, NULL);
    put_connection(writer, CURVE_NODE, MODEL, "Lcl Translation");
    put_connection(writer, CURVE, CURVE_NODE, "d|X");
    end_record(writer, true);
    put_record_header(writer, "");
    return offsets;
}

/* The host's allocator decides which decompressor runs. */
static rtk_status read_written(fbx_fixture *file, const binary_writer *writer, bool has_allocator) {
    fbx_start(file);
    if (!has_allocator) {
        file->context.host.allocate = NULL;
        file->context.host.release = NULL;
    }
    return fbx_read_bytes(file, writer->bytes, writer->size);
}

static void assert_refused(const binary_writer *writer, rtk_status status, const char *message) {
    for (int has_allocator = 0; has_allocator < 2; has_allocator++) {
        fbx_fixture file;
        ck_assert_int_eq(read_written(&file, writer, has_allocator), status);
        assert_contains(file.context.error.message, message);
        fbx_close(&file);
    }
}

START_TEST(every_encoding_gives_the_same_pose) {
    for (unsigned variant = 0; variant < 32; variant++) {
        binary_writer writer = {
            .version = variant & 1U ? 7500 : 7400, .is_big_endian = variant & 2U, .compresses = variant & 4U};
        count_offsets offsets = write_scene(&writer, variant & 8U ? 'd' : 'f');
        store(&writer, writer.bytes + offsets.vertices, UINT32_MAX, 4); /* geometry is never looked at */
        ck_assert(rtk_fbx_probe(writer.bytes, 32));
        fbx_fixture file;
        ck_assert_int_eq(read_written(&file, &writer, variant & 16U), RTK_OK);
        assert_same_matrix(fbx_world(&file, "take", "a::b", 1),
                           MATRIX_PRODUCT(matrix_move(3 + 2 * (6 + 2) / 8.0, -7, 0), matrix_turn('Z', 30)));
        ck_assert_double_eq(file.scene.clips.items[0].end, 2);
        ck_assert_str_eq(file.host.warnings, "");
        fbx_close(&file);
    }
}
END_TEST

START_TEST(old_versions_are_told_to_re_export) {
    binary_writer writer = {.version = 5800};
    write_scene(&writer, 'f');
    assert_refused(&writer, RTK_ERROR_UNSUPPORTED,
                   "FBX 5.8 (version 5800), and only FBX 6 and 7 are read; re-export");
}
END_TEST

START_TEST(false_counts_and_bombs_are_refused) {
    const struct {
        bool compresses;
        uint32_t count;
        rtk_status status;
        const char *message;
    } rows[] = {{false, 3, RTK_ERROR_MALFORMED, "has a count that disagrees with its size"},
                {true, 1, RTK_ERROR_MALFORMED, "does not decompress to its stated count"},
                {true, 3, RTK_ERROR_MALFORMED, "does not decompress to its stated count"},
                {true, 1U << 24, RTK_ERROR_MALFORMED, "compressed bytes can hold"},
                {true, UINT32_MAX, RTK_ERROR_LIMIT, "--max-unpacked-size"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        binary_writer writer = {.version = 7400, .compresses = rows[i].compresses};
        count_offsets offsets = write_scene(&writer, 'f');
        store(&writer, writer.bytes + offsets.times, rows[i].count, 4);
        store(&writer, writer.bytes + offsets.values, rows[i].count, 4);
        assert_refused(&writer, rows[i].status, rows[i].message);
    }
}
END_TEST

START_TEST(the_unpacked_limit_counts_all_arrays) {
    binary_writer writer = {.version = 7400, .compresses = true};
    write_scene(&writer, 'f');
    const uint64_t needed = 16 + 8 + 4 + 16 + 4;
    for (uint64_t limit = needed - 1; limit <= needed; limit++) {
        fbx_fixture file;
        fbx_start(&file);
        file.context.limits.unpacked_bytes = limit;
        ck_assert_int_eq(fbx_read_bytes(&file, writer.bytes, writer.size),
                         limit < needed ? RTK_ERROR_LIMIT : RTK_OK);
        fbx_close(&file);
    }
}
END_TEST

START_TEST(every_truncation_is_refused) {
    binary_writer writer = {.version = 7500};
    write_scene(&writer, 'f');
    size_t last_record_end = writer.size - (3 * field_size(&writer) + 1);
    for (writer.size = strlen("Kaydara FBX Binary"); writer.size < last_record_end; writer.size++) {
        assert_refused(&writer, RTK_ERROR_MALFORMED, "truncated");
    }
}
END_TEST

static rtk_status read_only(test_host *host, const void *input) {
    const binary_writer *writer = input;
    rtk_context context = test_host_context(host);
    rtk_scene scene = {0};
    bool ok = rtk_fbx_read(&context, writer->bytes, writer->size, &scene);
    ck_assert(ok == (context.error.status == RTK_OK));
    rtk_scene_release(&context, &scene);
    return context.error.status;
}

START_TEST(each_allocation_may_fail) {
    binary_writer writer = {.version = 7400, .compresses = true};
    write_scene(&writer, 'd');
    fail_each_allocation(read_only, &writer);
}
END_TEST

TEST_SUITE("fbx binary", every_encoding_gives_the_same_pose, old_versions_are_told_to_re_export,
           false_counts_and_bombs_are_refused, the_unpacked_limit_counts_all_arrays,
           every_truncation_is_refused, each_allocation_may_fail)

#include "formats/collada/fixture.h"
#include "formats/collada/zae.h"

#include <minizip/zip.h>
#include <unistd.h>

/* `entries` are names and texts in turn, up to a NULL. */
static void pack(file *out, const char *const *entries) {
    char path[] = BUILD_DIR "/collada-XXXXXX";
    close(mkstemp(path));
    zipFile zip = zipOpen(path, APPEND_STATUS_CREATE);
    for (; *entries; entries += 2) {
        ck_assert_int_eq(zipOpenNewFileInZip(zip, entries[0], NULL, NULL, 0, NULL, 0, NULL, Z_DEFLATED, 9),
                         ZIP_OK);
        zipWriteInFileInZip(zip, entries[1], (unsigned)strlen(entries[1]));
        zipCloseFileInZip(zip);
    }
    ck_assert_int_eq(zipClose(zip, NULL), ZIP_OK);
    load(out, path);
    remove(path);
}

START_TEST(the_manifest_chooses_the_document) {
    reading r;
    read_named(&r, "plain.zae");
    assert_plain(&r);
    finish(&r);
}
END_TEST

START_TEST(without_a_manifest_there_must_be_one_document) {
    file plain;
    file archive;
    load(&plain, "plain.dae");
    pack(&archive, (const char *[]){"skin.png", "", "__MACOSX/._ARM.DAE", "", "ARM.DAE", plain.bytes, NULL});
    reading r;
    read_cleanly(&r, &archive);
    assert_plain(&r);
    finish(&r);
    pack(&archive, (const char *[]){"a.dae", plain.bytes, "b.dae", plain.bytes, NULL});
    assert_refused(&archive, RTK_ERROR_UNSUPPORTED, "holds 2 .dae files");
    pack(&archive,
         (const char *[]){"a.dae", plain.bytes, "manifest.xml", "<dae_root>../b.dae</dae_root>", NULL});
    assert_refused(&archive, RTK_ERROR_MALFORMED, "'../b.dae', which is not in the archive");
}
END_TEST

START_TEST(another_entry_is_found_by_its_last_name) {
    file archive;
    pack(&archive, (const char *[]){"arm.dae", "", "maps\\Skin.PNG", "pixels", NULL});
    reading r;
    begin(&r);
    rtk_buffer found = {.context = &r.context};
    ck_assert(
        rtk_zae_unpack_file(&r.context, (const uint8_t *)archive.bytes, archive.size, "kin.png", &found));
    ck_assert_uint_eq(found.size, 0);
    ck_assert(
        rtk_zae_unpack_file(&r.context, (const uint8_t *)archive.bytes, archive.size, "skin.png", &found));
    ck_assert_uint_eq(found.size, strlen("pixels"));
    ck_assert_mem_eq(found.data, "pixels", found.size);
    rtk_buffer_release(&found);
    finish(&r);
}
END_TEST

START_TEST(a_document_past_the_limit_is_not_unpacked) {
    file archive;
    load(&archive, "plain.zae");
    reading r;
    begin(&r);
    r.context.limits.unpacked_bytes = 1000;
    ck_assert_int_eq(attempt(&r, &archive), RTK_ERROR_LIMIT);
    assert_contains(r.context.error.message, "--max-unpacked-size");
    finish(&r);
}
END_TEST

static void assert_claim_refused(uint32_t size, uint64_t own_limit, rtk_status status, const char *part) {
    enum {
        SIZE_IN_DIRECTORY = 24
    };
    file archive;
    pack(&archive, (const char *[]){"a.dae", "<COLLADA/>", NULL});
    char *directory = (char *)archive.bytes;
    while (memcmp(directory, "PK\1\2", 4) != 0) {
        ck_assert(++directory + 4 <= (char *)archive.bytes + archive.size);
    }
    memcpy(directory + SIZE_IN_DIRECTORY, &size, sizeof size);
    rtk_error error;
    const rtk_import_options options = {.limits.unpacked_bytes = own_limit};
    ck_assert_int_eq(rtk_import_memory(archive.bytes, archive.size, NULL, &options, NULL, &error), status);
    assert_contains(error.message, part);
}

START_TEST(a_small_archive_may_claim_only_so_much) {
    assert_claim_refused(1U << 30, 0, RTK_ERROR_LIMIT, "--max-unpacked-size");
    assert_claim_refused(1U << 30, 1U << 30, RTK_ERROR_MALFORMED, "damaged");
    assert_claim_refused(UINT32_MAX, UINT64_MAX, RTK_ERROR_UNSUPPORTED, "4 GiB or more");
}
END_TEST

static bool is_refused(const file *archive) {
    reading r;
    begin(&r);
    bool is_read = attempt(&r, archive) == RTK_OK;
    if (is_read) {
        assert_plain(&r);
    }
    finish(&r);
    return !is_read;
}

START_TEST(a_damaged_archive_is_refused_or_read_right) {
    file archive;
    load(&archive, "plain.zae");
    const size_t size = archive.size;
    size_t refusals = 0;
    for (size_t i = 0; i < size; i++) {
        archive.bytes[i] ^= 0x10;
        refusals += is_refused(&archive);
        archive.bytes[i] ^= 0x10;
    }
    ck_assert_uint_gt(refusals, size / 2);
    while (archive.size--) {
        ck_assert(is_refused(&archive) || archive.size >= size - 4); /* the last bytes are only zeros */
    }
}
END_TEST

TEST_SUITE("collada archives", the_manifest_chooses_the_document,
           without_a_manifest_there_must_be_one_document, another_entry_is_found_by_its_last_name,
           a_document_past_the_limit_is_not_unpacked, a_small_archive_may_claim_only_so_much,
           a_damaged_archive_is_refused_or_read_right)

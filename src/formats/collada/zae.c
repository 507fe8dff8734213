#include "formats/collada/zae.h"

#include "formats/collada/parse.h"
#include "formats/collada/words.h"

#include <minizip/unzip.h>

enum {
    LONGEST_NAME = 1024,
    LARGEST_MANIFEST = 1 << 20,
    PROBED_BYTES = 1 << 20,
    PIECE_BYTES = 1 << 20,
    ENCRYPTED_FLAG = 1
};

bool rtk_zae_is_archive(const uint8_t *data, size_t size) {
    return size >= 4 && memcmp(data, "PK\3\4", 4) == 0;
}

static bool mentions_document(const char *text, size_t size) {
    for (size_t at = 0; at + 4 <= size; at++) {
        if (text[at] == '.' && rtk_dae_spells(text + at, 4, ".dae")) {
            return true;
        }
        if (text[at] == 'm' && size - at >= 12 && memcmp(text + at, "manifest.xml", 12) == 0) {
            return true;
        }
    }
    return false;
}

bool rtk_zae_mentions_document(const uint8_t *data, size_t size) {
    size_t span = size < PROBED_BYTES ? size : PROBED_BYTES;
    return mentions_document((const char *)data, span) ||
           mentions_document((const char *)data + size - span, span);
}

/* The archive, as the file that minizip reads. */
typedef struct memory_file {
    const uint8_t *data;
    size_t size, at;
} memory_file;

static voidpf open_memory(voidpf file, const void *name, int mode) {
    (void)name, (void)mode;
    return file;
}

static uLong read_memory(voidpf user, voidpf stream, void *out, uLong wanted) {
    (void)user;
    memory_file *file = stream;
    size_t count = wanted < file->size - file->at ? wanted : file->size - file->at;
    memcpy(out, file->data + file->at, count);
    file->at += count;
    return (uLong)count;
}

static ZPOS64_T tell_memory(voidpf user, voidpf stream) {
    (void)user;
    return ((memory_file *)stream)->at;
}

static long seek_memory(voidpf user, voidpf stream, ZPOS64_T offset, int origin) {
    (void)user;
    memory_file *file = stream;
    size_t base = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                  : origin == ZLIB_FILEFUNC_SEEK_CUR ? file->at
                                                     : file->size;
    if (offset > file->size - base) {
        return -1;
    }
    file->at = base + (size_t)offset;
    return 0;
}

static int always_succeed(voidpf user, voidpf stream) {
    (void)user, (void)stream;
    return 0;
}

static bool fail_damaged(rtk_context *context) {
    return rtk_fail(context, RTK_ERROR_MALFORMED,
                    "the ZIP archive is damaged or cut short; copy or pack it again");
}

/* A NULL `wanted` matches any document but the resource forks that macOS adds. */
static bool is_match(const char *name, const char *wanted) {
    size_t length = strlen(name);
    if (wanted) {
        return rtk_dae_spells(name, length, wanted);
    }
    return length >= 4 && rtk_dae_spells(name + length - 4, 4, ".dae") && strncmp(name, "__MACOSX/", 9) != 0;
}

static void use_forward_slashes(char *path) {
    for (char *slash = strchr(path, '\\'); slash; slash = strchr(slash, '\\')) {
        *slash = '/';
    }
}

/* Counts the entries that match, and makes the first of them the current one. */
static bool select_entry(rtk_context *context, unzFile zip, const char *wanted, bool in_any_folder,
                         size_t *matches) {
    unz64_file_pos first = {0};
    int status = unzGoToFirstFile(zip);
    for (*matches = 0; status == UNZ_OK; status = unzGoToNextFile(zip)) {
        char name[LONGEST_NAME + 1] = {0};
        if (unzGetCurrentFileInfo64(zip, NULL, name, LONGEST_NAME, NULL, 0, NULL, 0) != UNZ_OK) {
            return fail_damaged(context);
        }
        use_forward_slashes(name);
        const char *slash = in_any_folder ? strrchr(name, '/') : NULL;
        if (is_match(slash ? slash + 1 : name, wanted) && ++*matches == 1) {
            unzGetFilePos64(zip, &first);
        }
    }
    return (status == UNZ_END_OF_LIST_OF_FILE && (!*matches || unzGoToFilePos64(zip, &first) == UNZ_OK)) ||
           fail_damaged(context);
}

/* The buffer grows with what really arrives, so a forged size costs nothing. */
static bool read_pieces(rtk_context *context, unzFile zip, uint64_t size, rtk_buffer *out) {
    while (out->size < size) {
        unsigned piece = size - out->size < PIECE_BYTES ? (unsigned)(size - out->size) : PIECE_BYTES;
        uint8_t *room = rtk_buffer_extend(out, piece);
        if (!room || !rtk_keep_going(context)) {
            return false;
        }
        if (unzReadCurrentFile(zip, room, piece) != (int)piece) {
            return fail_damaged(context);
        }
    }
    return true;
}

static bool unpack_entry(rtk_context *context, unzFile zip, uint64_t most, rtk_buffer *out) {
    unz_file_info64 entry;
    if (unzGetCurrentFileInfo64(zip, &entry, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK ||
        entry.uncompressed_size > most) {
        return fail_damaged(context);
    }
    if (entry.flag & ENCRYPTED_FLAG || (entry.compression_method && entry.compression_method != Z_DEFLATED)) {
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "the ZIP archive is encrypted, or compressed by another method than deflate; unpack "
                        "it and import the .dae");
    }
    if (!rtk_within_limit(context, RTK_LIMIT_UNPACKED_BYTES, (double)entry.uncompressed_size,
                          "the ZIP archive")) {
        return false;
    }
    if (entry.uncompressed_size >= UINT32_MAX) { /* minizip 1.1 misreads larger sizes */
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "the ZIP archive holds a document of 4 GiB or more; unpack it and import the .dae");
    }
    if (unzOpenCurrentFile(zip) != UNZ_OK) {
        return fail_damaged(context);
    }
    bool is_read = read_pieces(context, zip, entry.uncompressed_size, out);
    bool has_right_checksum = unzCloseCurrentFile(zip) == UNZ_OK;
    return is_read && (has_right_checksum || fail_damaged(context));
}

/* Leaves `path` empty if the manifest names no document. */
static bool read_manifest(rtk_context *context, unzFile zip, char path[LONGEST_NAME + 1]) {
    rtk_buffer text = {.context = context};
    rtk_dae_document manifest = {0};
    bool is_read = unpack_entry(context, zip, LARGEST_MANIFEST, &text) &&
                   rtk_dae_parse(context, (rtk_xml_input){text.data, text.size, false}, &manifest.arena,
                                 &manifest, NULL);
    const rtk_dae_element *root =
        rtk_dae_is(manifest.root, "dae_root") ? manifest.root : rtk_dae_descendant(manifest.root, "dae_root");
    if (is_read && root && root->text) {
        const char *url = root->text + (strncmp(root->text, "./", 2) == 0 ? 2 : *root->text == '/');
        size_t length = strcspn(url, "#");
        memcpy(path, url, length < LONGEST_NAME ? length : LONGEST_NAME);
        rtk_dae_decode_url(path);
        use_forward_slashes(path);
    }
    rtk_arena_release(context, &manifest.arena);
    rtk_buffer_release(&text);
    return is_read;
}

static bool select_document(rtk_context *context, unzFile zip) {
    char path[LONGEST_NAME + 1] = {0};
    size_t matches = 0;
    if (!select_entry(context, zip, "manifest.xml", false, &matches) ||
        (matches && !read_manifest(context, zip, path)) ||
        !select_entry(context, zip, *path ? path : NULL, false, &matches)) {
        return false;
    }
    if (*path) {
        return matches ||
               rtk_fail(context, RTK_ERROR_MALFORMED,
                        "manifest.xml names '%s', which is not in the archive; pack it again", path);
    }
    return matches == 1 ||
           rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                    "the ZIP archive holds %zu .dae files and no manifest.xml that names one; unpack it and "
                    "import the file you want",
                    matches);
}

/* A NULL `name` stands for the document. */
static bool unpack(rtk_context *context, const uint8_t *data, size_t size, const char *name,
                   rtk_buffer *out) {
    memory_file file = {data, size, 0};
    zlib_filefunc64_def functions = {.zopen64_file = open_memory,
                                     .zread_file = read_memory,
                                     .ztell64_file = tell_memory,
                                     .zseek64_file = seek_memory,
                                     .zclose_file = always_succeed,
                                     .zerror_file = always_succeed,
                                     .opaque = &file};
    unzFile zip = unzOpen2_64("", &functions);
    if (!zip) {
        return fail_damaged(context);
    }
    size_t matches = 1;
    bool is_unpacked =
        (name ? select_entry(context, zip, name, true, &matches) : select_document(context, zip)) &&
        (!matches || unpack_entry(context, zip, UINT64_MAX, out));
    unzClose(zip);
    return is_unpacked;
}

bool rtk_zae_unpack(rtk_context *context, const uint8_t *data, size_t size, rtk_buffer *document) {
    return unpack(context, data, size, NULL, document);
}

bool rtk_zae_unpack_file(rtk_context *context, const uint8_t *data, size_t size, const char *name,
                         rtk_buffer *out) {
    return unpack(context, data, size, name, out);
}

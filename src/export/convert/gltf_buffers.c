/* Moves a glTF source's buffers and images into one binary chunk, without the bytes of its old animations. */
#include "export/convert/gltf_source.h"
#include "formats/images.h"

#include <string.h>

static const char *const compressions[] = {"EXT_meshopt_compression", "KHR_meshopt_compression"};

/* What refers to a buffer view. */
typedef struct view_use {
    bool had_keys;
    size_t references;   /* that remain */
    size_t by_accessors; /* those of them that lie within `start` and `end` */
    size_t start, end;
} view_use;

typedef struct packer {
    rtk_gltf *gltf;
    rtk_context *context;
    rtk_glb *glb;
    bool *is_spare;
    view_use *uses;
    size_t fallback_size; /* of the buffer that stands for compressed views once they are decoded */
    const char *compression;
} packer;

static void keep_accessor(const packer *self, const cJSON *reference) {
    size_t index = rtk_gltf_whole(reference, RTK_GLTF_NONE);
    if (index < self->gltf->accessors.count) {
        self->is_spare[index] = false;
    }
}

static void keep_attributes(const packer *self, const cJSON *attributes) {
    for (const cJSON *item = attributes ? attributes->child : NULL; item; item = item->next) {
        keep_accessor(self, item);
    }
}

static void keep_shared_accessors(const packer *self) {
    const cJSON *root = self->gltf->root;
    for (const cJSON *mesh = rtk_gltf_first(root, "meshes"); mesh; mesh = mesh->next) {
        for (const cJSON *part = rtk_gltf_first(mesh, "primitives"); part; part = part->next) {
            keep_accessor(self, rtk_gltf_member(part, "indices"));
            keep_attributes(self, rtk_gltf_member(part, "attributes"));
            for (const cJSON *target = rtk_gltf_first(part, "targets"); target; target = target->next) {
                keep_attributes(self, target);
            }
        }
    }
    for (const cJSON *skin = rtk_gltf_first(root, "skins"); skin; skin = skin->next) {
        keep_accessor(self, rtk_gltf_member(skin, "inverseBindMatrices"));
    }
    for (const cJSON *node = rtk_gltf_first(root, "nodes"); node; node = node->next) {
        const cJSON *instancing =
            rtk_gltf_member(rtk_gltf_member(node, "extensions"), "EXT_mesh_gpu_instancing");
        keep_attributes(self, rtk_gltf_member(instancing, "attributes"));
    }
}

/* Extensions name views as the core does. cJSON limits the depth. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void count_references(const packer *self, const cJSON *item, bool is_spare) {
    size_t view = item->string && strcmp(item->string, "bufferView") == 0
                      ? rtk_gltf_whole(item, RTK_GLTF_NONE)
                      : RTK_GLTF_NONE;
    if (view < self->gltf->views.count) {
        self->uses[view].had_keys |= is_spare;
        self->uses[view].references += is_spare ? SIZE_MAX : 1; /* the whole document is counted too */
    }
    for (const cJSON *child = item->child; child; child = child->next) {
        count_references(self, child, is_spare);
    }
}

/* Of the types that share views with keys; 0 for any other. */
static size_t size_of_floats(const cJSON *accessor) {
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4", "MAT4"};
    static const size_t widths[] = {1, 2, 3, 4, 16, 0};
    size_t count = rtk_gltf_whole_member(accessor, "count", 0);
    bool is_plain =
        rtk_gltf_whole_member(accessor, "componentType", 0) == RTK_GLB_FLOAT && count <= UINT32_MAX / 64;
    return is_plain
               ? count * sizeof(float) *
                     widths[rtk_gltf_find_name(rtk_gltf_text(accessor, "type"), types, RTK_COUNT_OF(types))]
               : 0;
}

static bool survey_views(const packer *self) {
    const rtk_gltf_array *accessors = &self->gltf->accessors;
    count_references(self, self->gltf->root, false);
    for (size_t i = 0; i < accessors->count; i++) {
        const cJSON *accessor = accessors->items[i].json;
        size_t view = rtk_gltf_whole_member(accessor, "bufferView", RTK_GLTF_NONE);
        size_t start = rtk_gltf_whole_member(accessor, "byteOffset", 0);
        if (self->is_spare[i]) {
            count_references(self, accessor, true);
            if (!RTK_PUSH(self->context, &self->glb->arena, &self->glb->accessors.spare, i)) {
                return false;
            }
        } else if (view < self->gltf->views.count && start <= UINT32_MAX / 2 && size_of_floats(accessor)) {
            view_use *use = &self->uses[view];
            size_t end = start + size_of_floats(accessor);
            use->start = use->by_accessors++ == 0 || start < use->start ? start : use->start;
            use->end = end > use->end ? end : use->end;
        }
    }
    return true;
}

static bool set_number(const packer *self, const cJSON *object, const char *name, size_t number) {
    return rtk_gltf_set(self->context, (cJSON *)object, name, cJSON_CreateNumber((double)number));
}

/* `holder` is the view, or its extension. A view that held keys shrinks to the accessors that remain. */
static bool move_range(const packer *self, size_t view, const cJSON *holder, bool may_shrink) {
    view_use *use = &self->uses[view];
    rtk_gltf_bytes bytes;
    if (!rtk_gltf_find_range(self->gltf, view, holder, &bytes)) {
        return false;
    }
    if (may_shrink && use->had_keys && use->by_accessors == use->references && use->end <= bytes.size) {
        bytes = (rtk_gltf_bytes){bytes.data + use->start, use->end - use->start};
    } else {
        use->start = 0;
    }
    return set_number(self, holder, "buffer", 0) && set_number(self, holder, "byteLength", bytes.size) &&
           set_number(self, holder, "byteOffset", rtk_glb_append(self->glb, bytes.data, bytes.size));
}

static bool move_view(packer *self, size_t index) {
    const cJSON *view = self->gltf->views.items[index].json;
    for (size_t i = 0; i < RTK_COUNT_OF(compressions); i++) {
        const cJSON *extension = rtk_gltf_member(rtk_gltf_member(view, "extensions"), compressions[i]);
        size_t buffer = rtk_gltf_whole_member(view, "buffer", RTK_GLTF_NONE);
        if (!extension) {
            continue;
        }
        if (buffer < self->gltf->buffers.count &&
            rtk_gltf_text(self->gltf->buffers.items[buffer].json, "uri")) {
            return move_range(self, index, extension, false) && move_range(self, index, view, false);
        }
        size_t offset = self->fallback_size;
        self->fallback_size += (rtk_gltf_whole_member(view, "byteLength", 0) + 3) / 4 * 4;
        self->compression = compressions[i];
        return move_range(self, index, extension, false) && set_number(self, view, "buffer", 1) &&
               set_number(self, view, "byteOffset", offset);
    }
    return move_range(self, index, view, !rtk_gltf_member(view, "byteStride"));
}

static bool move_views(packer *self) {
    const rtk_gltf *gltf = self->gltf;
    bool done = true;
    for (size_t i = 0; done && i < gltf->views.count; i++) {
        done = self->uses[i].had_keys && !self->uses[i].references
                   ? RTK_PUSH(self->context, &self->glb->arena, &self->glb->views.spare, i)
                   : move_view(self, i);
    }
    for (size_t i = 0; done && i < gltf->accessors.count; i++) {
        const cJSON *accessor = gltf->accessors.items[i].json;
        size_t view = rtk_gltf_whole_member(accessor, "bufferView", RTK_GLTF_NONE);
        if (!self->is_spare[i] && view < gltf->views.count && self->uses[view].start) {
            done = set_number(self, accessor, "byteOffset",
                              rtk_gltf_whole_member(accessor, "byteOffset", 0) - self->uses[view].start);
        }
    }
    return done;
}

/* Leaves `contents` empty unless the URI leads to an image. */
static const char *read_image(const packer *self, const char *uri, rtk_buffer *contents) {
    rtk_context attempt = *self->context;
    const char *path = strstr(uri, "://") ? NULL : rtk_gltf_path_of(self->gltf, uri);
    bool is_read =
        path && rtk_is_image_file(path) && self->gltf->read_file(&attempt, self->gltf->user, path, contents);
    return is_read ? rtk_image_media_type(contents->data, contents->size, true) : NULL;
}

static bool embed_images(const packer *self) {
    const char *first_missing = NULL;
    size_t missing = 0;
    bool done = true;
    for (const cJSON *image = rtk_gltf_first(self->gltf->root, "images"); done && image;
         image = image->next) {
        const char *uri = rtk_gltf_text(image, "uri");
        if (!uri || strncmp(uri, "data:", strlen("data:")) == 0) {
            continue;
        }
        rtk_buffer contents = {.context = self->context};
        const char *type = read_image(self, uri, &contents);
        if (type) {
            cJSON_DeleteItemFromObjectCaseSensitive((cJSON *)image, "uri");
            done = set_number(self, image, "bufferView",
                              rtk_glb_add_view(self->glb, contents.data, contents.size, RTK_GLB_OTHER)) &&
                   rtk_gltf_set(self->context, (cJSON *)image, "mimeType", cJSON_CreateString(type));
        } else if (missing++ == 0) {
            first_missing = uri;
        }
        rtk_buffer_release(&contents);
    }
    if (missing) {
        rtk_warn(self->context,
                 "texture '%.200s' (%zu in all) was not found or is no image, so it is not embedded, and "
                 "keeps its "
                 "URI; put it where the source says",
                 first_missing, missing);
    }
    return done;
}

static bool list_buffers(const packer *self) {
    cJSON *buffers = cJSON_Parse(self->compression ? "[{},{\"extensions\":{}}]" : "[{}]");
    if (!rtk_gltf_set(self->context, self->gltf->root, "buffers", buffers)) {
        return false;
    }
    cJSON *fallback = buffers->child->next;
    return !fallback || (set_number(self, fallback, "byteLength", self->fallback_size) &&
                         rtk_gltf_set(self->context, fallback->child, self->compression,
                                      cJSON_Parse("{\"fallback\":true}")));
}

bool rtk_gltf_source_repack(rtk_gltf_source *source, bool *is_spare, rtk_glb *glb) {
    rtk_gltf *gltf = &source->gltf;
    packer self = {gltf, glb->context, glb,
                   .uses =
                       rtk_arena_allocate(glb->context, &glb->arena, gltf->views.count, sizeof(view_use))};
    self.is_spare = is_spare;
    glb->accessors.first_new = gltf->accessors.count;
    glb->views.first_new = gltf->views.count;
    keep_shared_accessors(&self);
    return self.uses && survey_views(&self) && move_views(&self) && embed_images(&self) &&
           list_buffers(&self);
}

/* Spare places that were not filled are cut from the end, and elsewhere hold `filler`: indices must stay. */
static bool merge_table(const rtk_gltf *gltf, const rtk_gltf_array *old, const rtk_glb_table *table,
                        const char *filler) {
    rtk_context *context = gltf->context;
    cJSON *added = rtk_gltf_parse_written(&table->json, "[]");
    cJSON *kept = rtk_gltf_editable(gltf->root, old->name);
    cJSON *merged = cJSON_CreateArray();
    size_t length = old->count + (table->count > table->spare.count ? table->count - table->spare.count : 0);
    for (size_t left = table->spare.count; left > table->count && table->spare.items[left - 1] + 1 == length;
         left--) {
        length--;
    }
    bool done = added && merged;
    for (size_t index = 0, place = 0; done && index < length; index++) {
        cJSON *item = index < old->count ? cJSON_DetachItemFromArray(kept, 0) : NULL;
        if (index == rtk_glb_index(table, place)) {
            cJSON_Delete(item);
            item = place++ < table->count ? cJSON_DetachItemFromArray(added, 0) : cJSON_Parse(filler);
        }
        done = item && cJSON_AddItemToArray(merged, item);
    }
    cJSON_Delete(added);
    if (done && length) {
        return rtk_gltf_set(context, gltf->root, old->name, merged);
    }
    cJSON_Delete(merged);
    cJSON_DeleteItemFromObjectCaseSensitive(gltf->root, old->name);
    return done || rtk_fail(context, RTK_ERROR_MEMORY, "out of memory");
}

bool rtk_gltf_source_merge_tables(rtk_gltf_source *source, rtk_glb *glb) {
    const rtk_gltf *gltf = &source->gltf;
    rtk_glb_close_keys(glb);
    if (!glb->binary.size) {
        cJSON_DeleteItemFromObjectCaseSensitive(gltf->root, "buffers");
    }
    return merge_table(gltf, &gltf->accessors, &glb->accessors,
                       "{\"componentType\":5126,\"count\":1,\"type\":\"SCALAR\"}") &&
           merge_table(gltf, &gltf->views, &glb->views, "{\"buffer\":0,\"byteLength\":4}") &&
           rtk_gltf_set(glb->context, (cJSON *)rtk_gltf_first(gltf->root, "buffers"), "byteLength",
                        cJSON_CreateNumber((double)glb->binary.size));
}

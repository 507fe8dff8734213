#include "assimp/program/model/pictures.h"

#include "formats/collada/zae.h"
#include "formats/images.h"
#include "text/print.h"

#include <stdlib.h>
#include <string.h>

enum {
    RED,
    GREEN,
    BLUE,
    ALPHA
};

static rtk_picture *known_picture(const rtk_model_builder *builder, const char *reference) {
    for (size_t i = 0; i < builder->pictures.count; i++) {
        if (strcmp(builder->pictures.items[i]->reference, reference) == 0) {
            return builder->pictures.items[i];
        }
    }
    return NULL;
}

static rtk_picture *add_picture(rtk_model_builder *builder, const char *reference) {
    rtk_picture *picture = rtk_arena_allocate(builder->context, builder->arena, 1, sizeof *picture);
    const char *copy = rtk_arena_copy_text(builder->context, builder->arena, reference, strlen(reference));
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the list is of pointers */
    if (!picture || !copy || !RTK_PUSH(builder->context, builder->arena, &builder->pictures, picture)) {
        return NULL;
    }
    *picture = (rtk_picture){.reference = copy,
                             .name = rtk_texture_file_name(copy),
                             .file.context = builder->context,
                             .image = RTK_MODEL_NONE};
    return picture;
}

/* "*3" is Assimp's own name for one. An FBX file embeds each image once, however many textures name it. */
static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *reference) {
    if (reference[0] == '*') {
        unsigned long index = strtoul(reference + 1, NULL, 10);
        return index < scene->mNumTextures ? scene->mTextures[index] : NULL;
    }
    const struct aiTexture *found = NULL;
    for (unsigned i = 0; i < scene->mNumTextures; i++) {
        const char *name = scene->mTextures[i]->mFilename.data;
        if (strcmp(name, reference) == 0 ||
            (!found && strcmp(rtk_texture_file_name(name), rtk_texture_file_name(reference)) == 0)) {
            found = scene->mTextures[i];
        }
    }
    return found;
}

/* Without a height, it is a whole file. */
static void take_embedded(const struct aiTexture *texture, rtk_picture *picture) {
    rtk_pixels pixels;
    picture->name =
        texture->mFilename.length ? rtk_texture_file_name(texture->mFilename.data) : picture->name;
    if (!texture->mHeight) {
        rtk_buffer_write(&picture->file, texture->pcData, texture->pcData ? texture->mWidth : 0);
    } else if (rtk_pixels_make(picture->file.context, texture->mWidth, texture->mHeight, &pixels)) {
        for (size_t i = 0; i < pixels.width * pixels.height; i++) {
            const struct aiTexel *texel = &texture->pcData[i];
            memcpy(pixels.rgba + 4 * i, (uint8_t[]){texel->r, texel->g, texel->b, texel->a}, 4);
        }
        pixels.has_alpha = true;
        (void)rtk_pixels_encode(&pixels, &picture->file);
        rtk_pixels_release(&pixels);
    }
}

/* Returns why not, or RTK_LOSS_COUNT. */
static rtk_loss fetch(rtk_model_builder *builder, rtk_picture *picture) {
    rtk_context attempt = *builder->context;
    const struct aiTexture *embedded = find_embedded(builder->nodes.scene, picture->reference);
    if (embedded) {
        take_embedded(embedded, picture);
        return RTK_LOSS_COUNT;
    }
    if (!rtk_is_image_name(picture->name)) {
        return RTK_LOSS_NOT_AN_IMAGE;
    }
    if (builder->archive &&
        rtk_zae_unpack_file(&attempt, builder->archive, builder->archive_size, picture->name,
                            &picture->file) &&
        picture->file.size) {
        return RTK_LOSS_COUNT;
    }
    picture->file.size = 0;
    const char *path = rtk_find_texture_file(builder, picture->reference);
    if (path && !rtk_files_read(&attempt, builder->files, path, &picture->file)) {
        picture->file.size = 0;
    }
    return path ? RTK_LOSS_COUNT : RTK_LOSS_MISSING_TEXTURE;
}

static rtk_picture *lose(rtk_model_builder *builder, rtk_picture *picture, rtk_loss loss) {
    rtk_model_lose(builder, loss, picture->reference[0] == '*' ? picture->name : picture->reference);
    rtk_buffer_release(&picture->file);
    return NULL;
}

rtk_picture *rtk_picture_find(rtk_model_builder *builder, const char *reference) {
    rtk_picture *picture = known_picture(builder, reference);
    if (picture) {
        return picture->file.size ? picture : NULL;
    }
    picture = add_picture(builder, reference);
    if (!picture) {
        return NULL;
    }
    rtk_loss loss = fetch(builder, picture);
    rtk_pixels header;
    if (loss != RTK_LOSS_COUNT || !picture->file.size ||
        !rtk_pixels_probe(picture->file.data, picture->file.size, &header)) {
        return lose(builder, picture, loss == RTK_LOSS_COUNT ? RTK_LOSS_UNREADABLE_IMAGE : loss);
    }
    picture->has_alpha = header.has_alpha;
    for (size_t i = 0; i + 1 < builder->pictures.count; i++) { /* one file under two names */
        rtk_picture *other = builder->pictures.items[i];
        if (other->file.size == picture->file.size &&
            memcmp(other->file.data, picture->file.data, other->file.size) == 0) {
            rtk_buffer_release(&picture->file);
            builder->pictures.count--;
            return other;
        }
    }
    return picture;
}

static bool decode(rtk_model_builder *builder, rtk_picture *picture, rtk_pixels *pixels) {
    *pixels = (rtk_pixels){0};
    if (!picture || !picture->file.size) {
        return false;
    }
    if (!rtk_pixels_decode(picture->file.data, picture->file.size, pixels)) {
        rtk_model_lose(builder, RTK_LOSS_UNREADABLE_IMAGE, picture->name);
        return false;
    }
    return true;
}

static rtk_model_alpha alpha_mode_of(const rtk_pixels *pixels) {
    enum {
        MARGIN = 16, /* nearer than this to clear or opaque counts as that */
        BLENDED_ONE_IN = 10
    };
    size_t count = pixels->width * pixels->height;
    size_t clear = 0;
    size_t translucent = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t alpha = pixels->rgba[4 * i + ALPHA];
        clear += alpha < MARGIN;
        translucent += alpha >= MARGIN && alpha <= UINT8_MAX - MARGIN;
    }
    return translucent * BLENDED_ONE_IN > count - clear ? RTK_ALPHA_BLEND
           : clear + translucent                        ? RTK_ALPHA_MASK
                                                        : RTK_ALPHA_OPAQUE;
}

rtk_model_alpha rtk_picture_alpha_mode(rtk_model_builder *builder, rtk_picture *picture) {
    rtk_pixels pixels;
    if (!picture->knows_alpha_mode && picture->has_alpha && decode(builder, picture, &pixels)) {
        picture->alpha_mode = alpha_mode_of(&pixels);
        rtk_pixels_release(&pixels);
    }
    picture->knows_alpha_mode = true;
    return picture->alpha_mode;
}

int32_t rtk_picture_image(rtk_model_builder *builder, rtk_picture *picture) {
    if (!picture || picture->image != RTK_MODEL_NONE) {
        return picture ? picture->image : RTK_MODEL_NONE;
    }
    if (!rtk_image_media_type(picture->file.data, picture->file.size, false)) {
        rtk_pixels pixels;
        if (!decode(builder, picture, &pixels)) {
            return RTK_MODEL_NONE;
        }
        rtk_buffer_release(&picture->file);
        bool is_encoded = rtk_pixels_encode(&pixels, &picture->file);
        rtk_pixels_release(&pixels);
        if (!is_encoded) {
            return RTK_MODEL_NONE;
        }
    }
    const rtk_model_image image = {picture->name, picture->file.data, picture->file.size};
    if (RTK_PUSH(builder->context, builder->arena, &builder->model->images, image)) {
        picture->image = (int32_t)builder->model->images.count - 1;
    }
    return picture->image;
}

/* Takes the nearest pixel, where the sizes differ. */
static void copy_channel(const rtk_pixels *from, size_t from_channel, const rtk_pixels *to,
                         size_t to_channel) {
    for (size_t y = 0; from->rgba && y < to->height; y++) {
        const uint8_t *row = from->rgba + 4 * (y * from->height / to->height * from->width);
        for (size_t x = 0; x < to->width; x++) {
            to->rgba[4 * (y * to->width + x) + to_channel] =
                row[4 * (x * from->width / to->width) + from_channel];
        }
    }
}

typedef void channel_mixer(const rtk_pixels sources[2], rtk_pixels *mixed);

static void mix_opacity(const rtk_pixels sources[2], rtk_pixels *mixed) {
    for (size_t channel = RED; channel <= BLUE; channel++) {
        copy_channel(&sources[0], channel, mixed, channel);
    }
    bool uses_alpha = sources[1].rgba && alpha_mode_of(&sources[1]) != RTK_ALPHA_OPAQUE;
    copy_channel(&sources[1], uses_alpha ? ALPHA : GREEN, mixed, ALPHA);
    mixed->has_alpha = true;
}

static void mix_metal_roughness(const rtk_pixels sources[2], rtk_pixels *mixed) {
    copy_channel(&sources[0], BLUE, mixed, BLUE);
    copy_channel(&sources[1], GREEN, mixed, GREEN);
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static rtk_picture *combine(rtk_model_builder *builder, const char *purpose, rtk_picture *first,
                            rtk_picture *second, channel_mixer *mix) {
    const char *reference = rtk_format(builder->context, builder->arena, "%s|%s|%s", purpose,
                                       first ? first->reference : "", second ? second->reference : "");
    rtk_picture *picture = reference && (first || second) ? known_picture(builder, reference) : NULL;
    if (!reference || !(first || second) || picture) {
        return picture && picture->file.size ? picture : NULL;
    }
    rtk_pixels sources[2];
    rtk_pixels mixed = {0};
    bool has_first = decode(builder, first, &sources[0]);
    bool has_second = decode(builder, second, &sources[1]);
    picture = add_picture(builder, reference);
    if (picture && (has_first || has_second) &&
        rtk_pixels_make(builder->context, larger(sources[0].width, sources[1].width),
                        larger(sources[0].height, sources[1].height), &mixed)) {
        mix(sources, &mixed);
        picture->name = (first ? first : second)->name;
        picture->alpha_mode = alpha_mode_of(&mixed);
        picture->knows_alpha_mode = true;
        (void)rtk_pixels_encode(&mixed, &picture->file);
    }
    rtk_pixels_release(&mixed);
    rtk_pixels_release(&sources[0]);
    rtk_pixels_release(&sources[1]);
    return picture && picture->file.size ? picture : NULL;
}

rtk_picture *rtk_picture_with_opacity(rtk_model_builder *builder, rtk_picture *colour, rtk_picture *opacity) {
    return colour == opacity ? colour : combine(builder, "opacity", colour, opacity, mix_opacity);
}

rtk_picture *rtk_picture_metal_roughness(rtk_model_builder *builder, rtk_picture *metalness,
                                         rtk_picture *roughness) {
    return metalness == roughness ? metalness
                                  : combine(builder, "metal", metalness, roughness, mix_metal_roughness);
}

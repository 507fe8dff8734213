/* The images that materials name: embedded, in an archive, or in files near the source. */
#ifndef RTK_ASSIMP_PROGRAM_MODEL_PICTURES_H
#define RTK_ASSIMP_PROGRAM_MODEL_PICTURES_H

#include "assimp/program/model/builder.h"
#include "assimp/program/model/pixels.h"

typedef struct rtk_picture {
    const char *reference; /* as the source spells it */
    const char *name;      /* of its file */
    rtk_buffer file;       /* empty if it could not be had, of which a warning tells */
    bool has_alpha;
    int32_t image; /* in the model, once it is there */
    bool knows_alpha_mode;
    rtk_model_alpha alpha_mode;
} rtk_picture;

/* NULL if it is missing or unreadable, which is a warning, or after a failure, which is in the context. */
rtk_picture *rtk_picture_find(rtk_model_builder *builder, const char *reference);

/* These three take NULL for a picture, and give NULL or RTK_MODEL_NONE in the same cases. */

/* The model's image, as a PNG unless it is one or a JPEG already. */
int32_t rtk_picture_image(rtk_model_builder *builder, rtk_picture *picture);
/* The colour, or white, with the opacity map's alpha, or else its brightness. */
rtk_picture *rtk_picture_with_opacity(rtk_model_builder *builder, rtk_picture *colour, rtk_picture *opacity);
/* Roughness in green and metalness in blue, as glTF has them. */
rtk_picture *rtk_picture_metal_roughness(rtk_model_builder *builder, rtk_picture *metalness,
                                         rtk_picture *roughness);

/* Blending sorts badly, so it is only for pictures with much that is translucent. */
rtk_model_alpha rtk_picture_alpha_mode(rtk_model_builder *builder, rtk_picture *picture);

/* The path of the image file that a reference means, in the model's arena; NULL if there is none. */
const char *rtk_find_texture_file(rtk_model_builder *builder, const char *reference);

/* After the last slash of either kind. */
const char *rtk_texture_file_name(const char *reference);

#endif

#include "assimp/program/model/builder.h"

#include <string.h>

static const struct {
    const char *subject, *trouble;
} losses[RTK_LOSS_COUNT] = {
    [RTK_LOSS_MISSING_TEXTURE] = {"texture", "was not found, so it is left out; put it beside the source, or "
                                             "export with media embedded"},
    [RTK_LOSS_NOT_AN_IMAGE] = {"texture",
                               "is not named as an image, so it was not opened; use a PNG or JPEG"},
    [RTK_LOSS_UNREADABLE_IMAGE] = {"texture",
                                   "is no sound PNG, JPEG, TGA, BMP, PSD or GIF image, so it is left "
                                   "out; put a PNG of the same name beside it"},
    [RTK_LOSS_MAP] = {"material", "has a specular, gloss, bump, reflection or other map that glTF cannot "
                                  "express, which is left out; use roughness, metalness and normal maps"},
    [RTK_LOSS_TEXTURE_LAYERS] = {"material",
                                 "has layered textures, of which glTF takes the first; flatten them"},
    [RTK_LOSS_TEXTURE_ROTATION] = {"material",
                                   "turns a texture, which is left unturned; turn the UVs instead"},
    [RTK_LOSS_TEXTURE_WITHOUT_UVS] = {"material",
                                      "is on a mesh without UVs, where its textures are left out; "
                                      "unwrap the mesh"},
    [RTK_LOSS_INSTANCE_MATERIAL] = {"material",
                                    "is only on a second instance of a mesh, where Assimp does not read "
                                    "it, so the first instance's stands in; make the instance a copy"},
    [RTK_LOSS_MESH] = {"mesh", "could not be read by Assimp, so it is left out; export it again as polygons"},
    [RTK_LOSS_SURFACE] = {"surface", "is NURBS or a patch, which glTF cannot express, so it is left out; "
                                     "convert it to polygons"},
    [RTK_LOSS_SHAPE] = {"blend shape",
                        "does not fit its mesh, so it moves nothing; give both the same faces"},
    [RTK_LOSS_JOINT] = {"joint", "of a skin is no node of the scene, so its vertices follow the mesh's node; "
                                 "export the whole skeleton"},
    [RTK_LOSS_BIND_POSE] =
        {"mesh", "has a joint without a bind pose, whose weights are left out; bind the skin again"},
    [RTK_LOSS_NEGATIVE_WEIGHT] = {"mesh", "has negative skin weights, which glTF cannot express, so they are "
                                          "left out; normalise the weights"},
    [RTK_LOSS_SKIN_KIND] = {"mesh",
                            "has a dual quaternion skin, which glTF cannot express, so its joints blend "
                            "linearly and lose volume; use a linear skin"},
    [RTK_LOSS_DEFORMER] = {"mesh",
                           "has a vertex cache or a second skin, which glTF cannot express, so that is "
                           "left out; use one skin and blend shapes"},
    [RTK_LOSS_HIDDEN] = {"mesh",
                         "is hidden, which glTF cannot express, so it shows; leave it out of the export, "
                         "or hide it in the engine"},
    [RTK_LOSS_CURVE] = {"curve", "is no mesh, so only its node is written"},
    [RTK_LOSS_CAMERA] = {"camera or light", "is written as a plain node"},
};

void rtk_model_lose(rtk_model_builder *builder, rtk_loss loss, const char *name) {
    for (size_t i = 0; i < builder->losses[loss].count; i++) {
        if (strcmp(builder->losses[loss].items[i], name) == 0) {
            return;
        }
    }
    const char *copy = rtk_arena_copy_text(builder->context, builder->arena, name, strlen(name));
    (void)(copy && RTK_PUSH(builder->context, builder->arena, &builder->losses[loss], copy));
}

void rtk_model_warn_of_losses(const rtk_model_builder *builder) {
    for (size_t loss = 0; loss < RTK_LOSS_COUNT; loss++) {
        if (builder->losses[loss].count) {
            (loss < RTK_LOSS_CURVE ? rtk_warn : rtk_note)(
                builder->context, "%s '%.200s' (%zu in all) %s", losses[loss].subject,
                builder->losses[loss].items[0], builder->losses[loss].count, losses[loss].trouble);
        }
    }
}

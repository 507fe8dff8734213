/* A copy of an FBX file for Assimp, without its curves, its blend shapes and whatever else is not wanted.
 * Assimp spends most of its time and memory on those even when told not to read them. */
#ifndef RTK_FORMATS_FBX_STRIPPED_H
#define RTK_FORMATS_FBX_STRIPPED_H

#include "base/buffer.h"
#include "formats/fbx/document.h"

typedef enum rtk_fbx_wanted {
    RTK_FBX_WANTS_SKINS,
    /* Textures too. Assimp knows objects only by names, which repeat, so it is given labels in their place:
     * "#OFFSET;", from where the record's name stands in the original file. */
    RTK_FBX_WANTS_MODEL
} rtk_fbx_wanted;

/* Both return false for the other encoding, or a damaged file. */
bool rtk_fbx_strip_binary(const uint8_t *data, size_t size, rtk_fbx_wanted wanted, rtk_buffer *stripped);
bool rtk_fbx_strip_ascii(const uint8_t *data, size_t size, rtk_fbx_wanted wanted, rtk_buffer *stripped);

/* What becomes of one child of a section. */
typedef struct rtk_fbx_edit {
    bool drops;
    rtk_fbx_text old_name; /* the contents of the string to replace; NULL: none */
    char new_name[48];
    size_t new_length;
} rtk_fbx_edit;

rtk_fbx_edit rtk_fbx_choose_edit(const rtk_fbx_document *document, rtk_fbx_text section,
                                 const rtk_fbx_record *record, rtk_fbx_wanted wanted);

#endif

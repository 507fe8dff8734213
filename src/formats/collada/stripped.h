/* Writes a document again for Assimp, with only its nodes, meshes and skins, and its materials if asked. */
#ifndef RTK_FORMATS_COLLADA_STRIPPED_H
#define RTK_FORMATS_COLLADA_STRIPPED_H

#include "base/buffer.h"
#include "formats/collada/xml.h"

/* Start with `{.out = buffer}`. With a NULL buffer nothing is written. */
typedef struct rtk_dae_stripped {
    rtk_buffer *out;
    bool keeps_materials;
    bool is_in_materials;
    size_t depth;
    size_t dropped_depth; /* of the element being left out; 0: none */
    bool has_word, owes_space;
} rtk_dae_stripped;

/* False once memory has run out. */
bool rtk_dae_stripped_open(rtk_dae_stripped *stripped, const rtk_xml_tag *tag);
bool rtk_dae_stripped_text(rtk_dae_stripped *stripped, const char *text, size_t length);
bool rtk_dae_stripped_close(rtk_dae_stripped *stripped, const char *name);

#endif

/* Calls Assimp, with the settings that each format needs. Its scenes are never freed: the process ends. */
#ifndef RTK_ASSIMP_PROGRAM_IMPORT_H
#define RTK_ASSIMP_PROGRAM_IMPORT_H

#include "assimp/program/files.h"

#include <assimp/scene.h>

typedef enum rtk_collada_naming {
    RTK_COLLADA_BY_NAME,
    RTK_COLLADA_BY_ID
} rtk_collada_naming;

/* Passes on those of Assimp's warnings that bear on what was asked for. */
const struct aiScene *rtk_assimp_import(rtk_files *files, rtk_collada_naming naming);

#endif

#ifndef RTK_IMPORT_SKELETON_PROPORTIONS_H
#define RTK_IMPORT_SKELETON_PROPORTIONS_H

#include "import/skeleton/fitted_scene.h"

/* For a clip whose translations are stored: warns if it was made for another body than the skeleton's. */
bool rtk_remark_on_proportions(rtk_context *context, const rtk_fitted_scene *fitted, size_t clip);

#endif

/* Makes a curve from a <sampler>. */
#ifndef RTK_FORMATS_COLLADA_SAMPLER_H
#define RTK_FORMATS_COLLADA_SAMPLER_H

#include "formats/collada/reader.h"

typedef struct rtk_dae_sampling {
    rtk_dae_reader *reader;
    const rtk_dae_element *sampler;
    rtk_dae_element *node;
    const rtk_dae_kind *kind; /* of the transform that is driven */
    rtk_dae_curve curve;
} rtk_dae_sampling;

/* A curve whose input is another value, such as a driven key of Maya's, has no times of its own. */
bool rtk_dae_is_driven(const rtk_dae_element *sampler);

/* Fills the curve, leaving it without keys if the sampler has none. On entry its width is 1 if the channel
 * selects one value, and 0 if it drives the whole transform. */
bool rtk_dae_read_sampler(rtk_dae_sampling *sampling);

/* spans.c: the interpolations and tangents of a curve whose keys have been read. */
bool rtk_dae_read_spans(rtk_dae_sampling *sampling);

#endif

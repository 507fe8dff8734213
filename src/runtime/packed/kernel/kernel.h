/* The sampler's kernel. A file in simd/ defines a vector layer and then includes this.
 *
 * A track takes one lane, so a vector holds one channel of a *batch* of VEC_LANES tracks: a group, or half of
 * one. Integer sums are exact, and floats go through the operations of rotation.h and record.h in the same
 * order and without fused multiply-add. That is why every layer gives the same bits.
 *
 * simd/portable.c says what each of a layer's operations does. */
#include "runtime/packed/kernel/node.h"
#include "runtime/packed/kernel/pose.h"

const rtk_kernel VEC_KERNEL = {sample_bundle, sample_node};

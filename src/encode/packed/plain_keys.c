/* Plain keys meet any goal that floats can, and keep a held pose exactly still. */
#include "encode/packed/anchors.h"
#include "encode/packed/records.h"

static void round_keys(const rtk_piece_task *task, const rtk_lane_values *wanted, uint32_t holds, int octave,
                       rtk_piece *piece, rtk_lane_values *values) {
    *piece = (rtk_piece){.is_plain = true,
                         .segment_scale = (uint8_t)(RTK_POWER_OF_ONE + octave * RTK_POWERS_AN_OCTAVE)};
    *values = task->batch->goal.exact;
    float segment_scale = rtk_power(piece->segment_scale);
    for (uint32_t c = 0; c < task->batch->track->channel_count; c++) {
        int32_t *fields = piece->fields[c];
        for (uint32_t l = 0; l + 1 < task->span; l++) {
            bool holds_to_end = holds >> (l + 1) == (1U << (task->span - l - 1)) - 1;
            double steps =
                holds_to_end ? task->to[c] : wanted->channels[c][l] / (double)task->quantiser_steps[c];
            if (holds >> l & 1) {
                fields[l] = l ? fields[l - 1] : 0;
            } else {
                fields[l] = rtk_round_to_int((steps - task->from[c]) / segment_scale);
            }
            values->channels[c][l] =
                rtk_plain_value(task->from[c], fields[l], segment_scale) * task->quantiser_steps[c];
        }
    }
}

static bool try_grids(const rtk_piece_task *task, uint32_t holds, rtk_piece *piece) {
    rtk_key_batch *batch = task->batch;
    const rtk_track_plan *track = batch->track;
    /* On a grid that both anchors lie on, a hold can join either exactly. */
    uint32_t coarsest = track->octaves_above < 15 ? track->octaves_above : 15;
    coarsest = rtk_shared_zeros(task->to, 4, rtk_shared_zeros(task->from, 4, coarsest));
    for (int octave = (int)coarsest; octave > -(int)track->octaves_below; octave--) {
        rtk_lane_values values;
        round_keys(task, &batch->goal.aim, holds, octave, piece, &values);
        if (!rtk_goal_misses(&batch->goal, &values) &&
            !rtk_key_batch_adopt(batch, &values, batch->goal.lanes)) {
            return true;
        }
    }
    return false;
}

/* A rotation may have to leave its hold, to take back the error of a translation above it that moves. */
void rtk_fit_plain_keys(const rtk_piece_task *task, rtk_piece *piece) {
    if (try_grids(task, task->holds, piece) || (task->holds && try_grids(task, 0, piece))) {
        return;
    }
    rtk_key_batch *batch = task->batch;
    rtk_lane_values values;
    round_keys(task, &batch->goal.exact, 0, -(int)batch->track->octaves_below, piece, &values);
    rtk_key_batch_adopt(batch, &values, batch->goal.lanes);
}

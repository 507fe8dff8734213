/* Adds the takes to the scene as clips, each over its time span. */
#include "formats/fbx/reader.h"

#include <stdlib.h>

enum {
    LOCAL_START,
    LOCAL_STOP,
    REFERENCE_START,
    REFERENCE_STOP,
    PROPERTY_COUNT
};

static const char *const property_names[PROPERTY_COUNT] = {"LocalStart", "LocalStop", "ReferenceStart",
                                                           "ReferenceStop"};

typedef struct span {
    double start, end;
} span;

/* An entry of the Takes section, which repeats the spans in the manner of FBX 6. */
typedef struct take_summary {
    rtk_fbx_text name;
    span local;
} take_summary;

typedef struct take_reader {
    rtk_fbx_reader *reader;
    rtk_fbx_property defaults[PROPERTY_COUNT];
    RTK_LIST(take_summary) summaries; /* sorted by name */
    bool has_only_floats;             /* no take has keys on a transform */
} take_reader;

static span span_of(const rtk_fbx_reader *reader, int64_t start, int64_t stop) {
    return (span){(double)start / reader->ticks_per_second, (double)stop / reader->ticks_per_second};
}

static bool has_length(span times) {
    return times.end > times.start;
}

static int compare_summaries(const void *left, const void *right) {
    return rtk_fbx_compare_texts(((const take_summary *)left)->name, ((const take_summary *)right)->name);
}

static bool read_summaries(take_reader *takes) {
    rtk_fbx_document *document = &takes->reader->document;
    const rtk_fbx_record *section = rtk_fbx_child(&document->root, "Takes");
    for (const rtk_fbx_record *record = rtk_fbx_first_child(section); record; record = record->next) {
        rtk_fbx_value name;
        rtk_fbx_value ticks[2];
        rtk_fbx_values(document, record, &name, 1);
        if (rtk_fbx_values(document, rtk_fbx_child(record, "LocalTime"), ticks, 2) == 2 &&
            !RTK_PUSH(
                document->context, &document->arena, &takes->summaries,
                (take_summary){name.text, span_of(takes->reader, ticks[0].integer, ticks[1].integer)})) {
            return false;
        }
    }
    if (takes->summaries.count) {
        qsort(takes->summaries.items, takes->summaries.count, sizeof(take_summary), compare_summaries);
    }
    return true;
}

/* FBX 6 has each span as a record in the take. */
static void collect_legacy_span(const rtk_fbx_document *document, const rtk_fbx_object *take,
                                const char *name, rtk_fbx_property ends[2]) {
    rtk_fbx_value ticks[2];
    if (rtk_fbx_values(document, rtk_fbx_child(take->record, name), ticks, 2) == 2) {
        ends[0].integer = ticks[0].integer;
        ends[1].integer = ticks[1].integer;
    }
}

static span local_span(const take_reader *takes, const rtk_fbx_object *take,
                       const rtk_fbx_property *properties) {
    span local = span_of(takes->reader, properties[LOCAL_START].integer, properties[LOCAL_STOP].integer);
    if (has_length(local) || !takes->summaries.count) {
        return local;
    }
    take_summary wanted = {.name = take->name};
    const take_summary *summary =
        bsearch(&wanted, takes->summaries.items, takes->summaries.count, sizeof wanted, compare_summaries);
    return summary && has_length(summary->local) ? summary->local : local;
}

static span span_of_keys(const rtk_fbx_track_set *clip) {
    span keyed = {INFINITY, -INFINITY};
    for (size_t i = 0; i < clip->curves.count; i++) {
        const rtk_key_times *keys = &clip->curves.items[i].keys;
        keyed = (span){fmin(keyed.start, keys->times[0]), fmax(keyed.end, keys->times[keys->count - 1])};
    }
    return keyed;
}

static bool moves(const rtk_fbx_track_set *clip) {
    for (size_t i = 0; i < clip->curves.count; i++) {
        if (clip->curves.items[i].keys.moves) {
            return true;
        }
    }
    return false;
}

static span choose_span(const take_reader *takes, const rtk_fbx_object *take, const rtk_fbx_track_set *clip) {
    const rtk_fbx_reader *reader = takes->reader;
    rtk_fbx_property properties[PROPERTY_COUNT];
    memcpy(properties, takes->defaults, sizeof properties);
    rtk_fbx_collect_properties(&reader->document, take->record, property_names, PROPERTY_COUNT, properties);
    collect_legacy_span(&reader->document, take, "LocalTime", &properties[LOCAL_START]);
    collect_legacy_span(&reader->document, take, "ReferenceTime", &properties[REFERENCE_START]);
    span local = local_span(takes, take, properties);
    if (has_length(local)) {
        return local;
    }
    if (!moves(clip)) { /* a pose, which one frame holds */
        return (span){local.start, local.start};
    }
    span reference = span_of(reader, properties[REFERENCE_START].integer, properties[REFERENCE_STOP].integer);
    span chosen = has_length(reference) ? reference : span_of_keys(clip);
    rtk_fbx_warn(
        reader, RTK_NO_NODE,
        "take '%.*s' has a missing or empty local time span, so %s, %.9g s to %.9g s, is used; set the "
        "take's start and end, and export again",
        RTK_FBX_SHOW(take->name), has_length(reference) ? "its reference span" : "the span of its keys",
        chosen.start, chosen.end);
    return chosen;
}

/* The curves that make a take a real one, and give it a span if it states none. */
static const rtk_fbx_track_set *leading_set(const take_reader *takes, const rtk_fbx_clip *clip) {
    return takes->has_only_floats ? &clip->floats : &clip->transforms;
}

static bool add_clip(const take_reader *takes, const rtk_fbx_object *take, const rtk_fbx_clip *clip) {
    rtk_context *context = takes->reader->context;
    rtk_scene *scene = takes->reader->scene;
    span times = choose_span(takes, take, leading_set(takes, clip));
    size_t index = scene->clips.count;
    takes->reader->motion->clips[index] = *clip;
    bool ok = rtk_scene_add_clip(context, scene, take->name.start, take->name.length, times.start, times.end);
    if (ok) {
        scene->clips.items[index].needs_floats = takes->has_only_floats;
    }
    for (size_t i = 0; ok && i < clip->transforms.curves.count; i++) {
        ok = rtk_scene_add_curve(context, scene, index, clip->transforms.curves.items[i].keys);
    }
    for (size_t i = 0; ok && i < clip->floats.curves.count; i++) {
        ok = RTK_PUSH(context, &scene->arena, &scene->clips.items[index].float_curves,
                      clip->floats.curves.items[i].keys);
    }
    return ok;
}

bool rtk_fbx_add_clips(rtk_fbx_reader *reader, const rtk_fbx_clip *takes) {
    const rtk_fbx_object *objects = reader->graph.objects[RTK_FBX_TAKE].items;
    size_t count = reader->graph.objects[RTK_FBX_TAKE].count;
    take_reader state = {.reader = reader, .has_only_floats = true};
    for (size_t i = 0; i < count; i++) {
        state.has_only_floats &= !takes[i].transforms.curves.count;
    }
    rtk_fbx_collect_properties(&reader->document, rtk_fbx_find_template(&reader->document, "AnimationStack"),
                               property_names, PROPERTY_COUNT, state.defaults);
    reader->motion->clips = rtk_arena_allocate(reader->context, &reader->scene->arena, count, sizeof *takes);
    bool ok = reader->motion->clips && read_summaries(&state);
    for (size_t i = 0; ok && i < count; i++) {
        ok = !leading_set(&state, &takes[i])->curves.count || add_clip(&state, &objects[i], &takes[i]);
    }
    /* Takes without keys come last, so that the first clip is a real one. Alone they are no animation. */
    bool has_animation = reader->scene->clips.count > 0;
    for (size_t i = 0; ok && has_animation && i < count; i++) {
        ok = leading_set(&state, &takes[i])->curves.count || add_clip(&state, &objects[i], &takes[i]);
    }
    return ok;
}

/* An accessor lays rows over a flat array, and its named params pick the columns. Exporters often get the
 * params wrong, so a plain layout of the right size is accepted too. */
#include "formats/collada/source.h"

#include "formats/collada/words.h"

const rtk_dae_element *rtk_dae_input_element(const rtk_dae_element *sampler, const char *semantic) {
    for (const rtk_dae_element *input = sampler->first_child; input; input = input->next) {
        const char *given = rtk_dae_attribute_of(input, "semantic");
        if (given && rtk_dae_is(input, "input") && strcmp(given, semantic) == 0) {
            return input;
        }
    }
    return NULL;
}

rtk_dae_element *rtk_dae_input_of(const rtk_dae_reader *reader, const rtk_dae_element *sampler,
                                  const char *semantic) {
    return rtk_dae_follow(&reader->document, rtk_dae_input_element(sampler, semantic), "source", "source");
}

/* Leaves `count` as it is if the attribute is absent. */
static bool read_count(rtk_context *context, const rtk_dae_element *element, const char *name,
                       size_t *count) {
    const char *text = rtk_dae_attribute_of(element, name);
    double value = 0;
    if (!text) {
        return true;
    }
    if (!rtk_dae_parse_scalar(text, &value) || value < 0 || value != floor(value) ||
        value > (double)(SIZE_MAX / 2)) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "line %zu: <%s %s=\"%s\"> is not a count; export the file again", element->line,
                        element->name, name, text);
    }
    *count = (size_t)value;
    return true;
}

/* How many values a type such as float, float3 or float4x4 takes. */
static size_t width_of_type(const char *type) {
    size_t width = 1;
    for (size_t i = 0, digits = 0; type && type[i] && digits < 2; i++) {
        if (type[i] >= '1' && type[i] <= '4' && i && type[i - 1] > '9' &&
            (!type[i + 1] || type[i + 1] == 'x')) {
            width *= (size_t)(type[i] - '0');
            digits++;
        }
    }
    return width;
}

static void pick_all(rtk_dae_source *source, size_t width) {
    source->width = width;
    for (size_t i = 0; i < RTK_DAE_WIDEST_ROW; i++) {
        source->columns[i] = i;
        source->names[i] = NULL;
    }
}

/* An unnamed param skips its values. Exporters that name none mean them all. Returns the values passed. */
static size_t pick_named(rtk_dae_source *source, const rtk_dae_element *accessor) {
    size_t column = 0;
    for (const rtk_dae_element *param = accessor ? accessor->first_child : NULL; param; param = param->next) {
        const char *name = rtk_dae_attribute_of(param, "name");
        size_t width = rtk_dae_is(param, "param") ? width_of_type(rtk_dae_attribute_of(param, "type")) : 0;
        for (size_t i = 0; name && *name && i < width; i++, source->width++) {
            if (source->width < RTK_DAE_WIDEST_ROW) {
                source->columns[source->width] = column + i;
                source->names[source->width] = name;
            }
        }
        column += width;
    }
    return column;
}

static const rtk_dae_element *array_of(const rtk_dae_reader *reader, const rtk_dae_element *source,
                                       const rtk_dae_element *accessor, const char *name) {
    const rtk_dae_element *own = rtk_dae_child(source, name);
    const char *url = rtk_dae_attribute_of(accessor, "source");
    if (own && own->id && url && strcmp(url + (*url == '#'), own->id) == 0) {
        return own;
    }
    const rtk_dae_element *named = rtk_dae_follow(&reader->document, accessor, "source", name);
    return named ? named : own;
}

static bool read_layout(rtk_context *context, const rtk_dae_element *accessor, const char *owner,
                        rtk_dae_source *source) {
    size_t length = source->array->count;
    size_t stated = length;
    size_t param_width = pick_named(source, accessor);
    source->stride = param_width ? param_width : 1;
    if (!read_count(context, source->array, "count", &stated) ||
        !read_count(context, accessor, "offset", &source->offset) ||
        !read_count(context, accessor, "stride", &source->stride)) {
        return false;
    }
    if (stated != length) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "line %zu: the <%s> for '%s' has count=\"%zu\" but holds %zu values; export the file "
                        "again",
                        source->array->line, source->array->name, owner, stated, length);
    }
    size_t stride = source->stride > 1 ? source->stride : 1;
    source->stride = stride;
    if (!source->width || param_width > source->stride) {
        pick_all(source, source->stride);
    }
    size_t reach =
        source->width <= RTK_DAE_WIDEST_ROW ? source->columns[source->width - 1] + 1 : source->stride;
    size_t available = source->offset < length ? length - source->offset : 0;
    size_t most_rows = available < reach ? 0 : (available - reach) / stride + 1;
    source->rows = most_rows;
    if (!read_count(context, accessor, "count", &source->rows)) {
        return false;
    }
    return source->rows <= most_rows ||
           rtk_fail(
               context, RTK_ERROR_MALFORMED,
               "line %zu: the <accessor> for '%s' has count=\"%zu\", but its array holds only %zu; export "
               "the file again",
               source->element->line, owner, source->rows, most_rows);
}

bool rtk_dae_open_source(rtk_dae_reader *reader, const rtk_dae_element *sampler, const char *semantic,
                         const char *owner, rtk_dae_source *source) {
    rtk_context *context = reader->context;
    const rtk_dae_element *input = rtk_dae_input_element(sampler, semantic);
    *source = (rtk_dae_source){.element = rtk_dae_follow(&reader->document, input, "source", "source")};
    if (!rtk_dae_spend_on_walk(reader, sampler) || !rtk_dae_spend_on_walk(reader, source->element)) {
        return false;
    }
    if (!input) {
        return true;
    }
    bool wants_names = strcmp(semantic, "INTERPOLATION") == 0;
    const rtk_dae_element *accessor =
        rtk_dae_child(rtk_dae_child(source->element, "technique_common"), "accessor");
    source->array = array_of(reader, source->element, accessor, wants_names ? "Name_array" : "float_array");
    if (!source->array && !wants_names) {
        source->array = array_of(reader, source->element, accessor, "int_array");
    }
    if (!source->element || !source->array ||
        !(source->array->numbers || source->array->matrices || source->array->interpolations)) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "line %zu: the %s of the sampler for '%s' leads to no array among this document's "
                        "animations; export the file again",
                        input->line, semantic, owner);
    }
    return (wants_names || rtk_dae_require_numbers(context, source->array, owner)) &&
           read_layout(context, accessor, owner, source);
}

bool rtk_dae_fit_source(rtk_dae_source *source, size_t rows, size_t width) {
    if (source->rows == rows && source->width == width) {
        return true;
    }
    /* Exporters list too few params, or count values instead of rows. */
    bool is_plain = source->stride == width || source->stride == 1;
    if (!is_plain || source->rows * source->stride != rows * width ||
        source->offset + rows * width > source->array->count) {
        return false;
    }
    source->rows = rows;
    source->stride = width;
    pick_all(source, width);
    return true;
}

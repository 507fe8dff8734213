#include "formats/fbx/properties.h"

#include <math.h>

/* P: name, type, label, flags, numbers... FBX 6 has no label. */
enum {
    FIRST_NUMBER = 4,
    MOST_NUMBERS = 4
};

/* Past this many properties a search gives up, so that no file can make its look-ups quadratic. */
enum {
    LONGEST_SEARCH = 2048
};

/* Flags are letters; M is followed by a digit with a bit for each muted axis. */
static unsigned muted_axes_in(rtk_fbx_text flags) {
    for (size_t i = 0; i + 1 < flags.length; i++) {
        if (flags.start[i] == 'M') {
            return (unsigned)(flags.start[i + 1] - '0') & 7U;
        }
    }
    return 0;
}

rtk_fbx_property rtk_fbx_read_property(const rtk_fbx_document *document, const rtk_fbx_record *record) {
    rtk_fbx_value values[FIRST_NUMBER + MOST_NUMBERS];
    rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    const rtk_fbx_value *numbers = values + FIRST_NUMBER - rtk_fbx_is(record->name, "Property");
    rtk_fbx_text flags = numbers[-1].text;
    rtk_fbx_property property = {.record = record,
                                 .name = values[0].text,
                                 .is_custom = flags.length && memchr(flags.start, 'U', flags.length),
                                 .numbers = {numbers[0].real, numbers[1].real, numbers[2].real},
                                 .integer = numbers[0].integer,
                                 .muted_axes = muted_axes_in(flags)};
    while (property.count < MOST_NUMBERS && rtk_fbx_is_number(&numbers[property.count])) {
        property.count++;
    }
    return property;
}

const rtk_fbx_record *rtk_fbx_first_property(const rtk_fbx_record *object) {
    const rtk_fbx_record *list = rtk_fbx_child(object, "Properties70");
    return rtk_fbx_first_child(list ? list : rtk_fbx_child(object, "Properties60"));
}

rtk_fbx_property rtk_fbx_find_property(const rtk_fbx_document *document, const rtk_fbx_record *first,
                                       rtk_fbx_text name, const rtk_fbx_record **cursor) {
    const rtk_fbx_record *start = *cursor ? *cursor : first;
    const rtk_fbx_record *record = start;
    for (size_t tried = 0; record && tried < LONGEST_SEARCH; tried++) {
        rtk_fbx_value found;
        rtk_fbx_values(document, record, &found, 1);
        if (rtk_fbx_same_text(found.text, name)) {
            *cursor = record;
            return rtk_fbx_read_property(document, record);
        }
        record = record->next ? record->next : first;
        record = record == start ? NULL : record;
    }
    return (rtk_fbx_property){0};
}

void rtk_fbx_collect_properties(const rtk_fbx_document *document, const rtk_fbx_record *object,
                                const char *const *names, size_t count, rtk_fbx_property *properties) {
    for (const rtk_fbx_record *record = rtk_fbx_first_property(object); record; record = record->next) {
        rtk_fbx_value name;
        rtk_fbx_values(document, record, &name, 1);
        for (size_t i = 0; i < count; i++) {
            if (rtk_fbx_is(name.text, names[i])) {
                properties[i] = rtk_fbx_read_property(document, record);
                break;
            }
        }
    }
}

const rtk_fbx_record *rtk_fbx_find_template(const rtk_fbx_document *document, const char *type) {
    const rtk_fbx_record *definitions = rtk_fbx_child(&document->root, "Definitions");
    for (const rtk_fbx_record *record = rtk_fbx_first_child(definitions); record; record = record->next) {
        rtk_fbx_value name;
        rtk_fbx_values(document, record, &name, 1);
        if (rtk_fbx_is(record->name, "ObjectType") && rtk_fbx_is(name.text, type)) {
            return rtk_fbx_child(record, "PropertyTemplate");
        }
    }
    return NULL;
}

bool rtk_fbx_require_numbers(const rtk_fbx_document *document, const rtk_fbx_property *property, size_t count,
                             rtk_fbx_text owner) {
    const double *numbers = property->numbers;
    bool is_finite = isfinite(numbers[0]) && isfinite(numbers[1]) && isfinite(numbers[2]);
    if (!property->record || (is_finite && property->count == count)) {
        return true;
    }
    rtk_fbx_place place = rtk_fbx_place_of(document, property->record->name.start);
    if (!is_finite) {
        return rtk_fail(document->context, RTK_ERROR_NOT_FINITE,
                        "%s: %.*s of '%.*s' is NaN or infinite; give it a value, and export again",
                        place.text, RTK_FBX_SHOW(property->name), RTK_FBX_SHOW(owner));
    }
    return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                    "%s: %.*s of '%.*s' must be %s but has %s; " RTK_FBX_EXPORT_AGAIN, place.text,
                    RTK_FBX_SHOW(property->name), RTK_FBX_SHOW(owner),
                    count == 1 ? "one number" : "three numbers",
                    property->count < count ? "fewer" : "more, perhaps because of decimal commas");
}

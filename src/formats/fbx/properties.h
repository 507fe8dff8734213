/* An object's numeric properties, over the defaults of its type's template. */
#ifndef RTK_FORMATS_FBX_PROPERTIES_H
#define RTK_FORMATS_FBX_PROPERTIES_H

#include "formats/fbx/document.h"

typedef struct rtk_fbx_property {
    const rtk_fbx_record *record; /* NULL if the property is absent */
    rtk_fbx_text name;
    size_t count; /* of its leading numbers, up to 4 */
    double numbers[3];
    int64_t integer;     /* the first number */
    unsigned muted_axes; /* a bit for each */
    bool is_custom;      /* the user added it */
} rtk_fbx_property;

/* The record of an object's first property, which the others follow. `object` may be NULL. */
const rtk_fbx_record *rtk_fbx_first_property(const rtk_fbx_record *object);
rtk_fbx_property rtk_fbx_read_property(const rtk_fbx_document *document, const rtk_fbx_record *record);

/* Searches the list that starts at `first`, from `*cursor` on, which starts as NULL. So look-ups in the
 * file's order take one pass in all. */
rtk_fbx_property rtk_fbx_find_property(const rtk_fbx_document *document, const rtk_fbx_record *first,
                                       rtk_fbx_text name, const rtk_fbx_record **cursor);

/* Overwrites properties[i] if the object has one called names[i]. `object` may be NULL. */
void rtk_fbx_collect_properties(const rtk_fbx_document *document, const rtk_fbx_record *object,
                                const char *const *names, size_t count, rtk_fbx_property *properties);

/* The object that holds the defaults for a type such as "Model", or NULL. */
const rtk_fbx_record *rtk_fbx_find_template(const rtk_fbx_document *document, const char *type);

/* Fails unless the property is absent or is `count` finite numbers. `owner` is its object's name. */
bool rtk_fbx_require_numbers(const rtk_fbx_document *document, const rtk_fbx_property *property, size_t count,
                             rtk_fbx_text owner);

static inline double rtk_fbx_number_or(const rtk_fbx_property *property, double fallback) {
    return property->count ? property->numbers[0] : fallback;
}

static inline int64_t rtk_fbx_integer_or(const rtk_fbx_property *property, int64_t fallback) {
    return property->count ? property->integer : fallback;
}

#endif

#include "options/ranges.h"

#include "base/number.h"
#include "options/values.h"

#include <math.h>
#include <string.h>

/* Far past any timeline, yet a double still tells the frames apart. */
#define FARTHEST_FRAME 1e12

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " \t");
}

static const char *read_frame(const char *text, double *frame) {
    const char *rest = rtk_parse_number(skip_spaces(text), text + strlen(text), frame);
    return rest ? skip_spaces(rest) : NULL;
}

static const char *without_backslashes(char *text) {
    char *out = text;
    for (const char *at = text; *at; at++) {
        at += *at == '\\' && at[1];
        *out++ = *at;
    }
    *out = '\0';
    return text;
}

bool rtk_range_parse(rtk_context *context, char *text, const char *place, rtk_range *range) {
    char *equals = rtk_find_unquoted(text, '=');
    const char *rest = *equals ? read_frame(equals + 1, &range->first) : NULL;
    rest = rest && *rest == ':' ? read_frame(rest + 1, &range->last) : NULL;
    if (!rest || (*rest && (*rest != '@' || !rest[1]))) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "%s: cannot take '%.80s'; give a name and two frames, such as walk=10:40", place,
                        text);
    }
    *equals = '\0';
    range->take = *rest ? without_backslashes(rtk_trim(text + (rest - text) + 1)) : NULL;
    range->name = without_backslashes(rtk_trim(text));
    return true;
}

bool rtk_range_check_last(rtk_context *context, const rtk_range *ranges, size_t count, const char *place) {
    const rtk_range *range = &ranges[count - 1];
    if (!range->name || !*range->name) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT, "%s: a range has no name; give one, as in walk=10:40",
                        place);
    }
    if (!(fabs(range->first) <= FARTHEST_FRAME && fabs(range->last) <= FARTHEST_FRAME)) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT, "%s: range '%.80s' must lie within %g frames of 0",
                        place, range->name, FARTHEST_FRAME);
    }
    if (range->last < range->first) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "%s: range '%.80s' runs backwards, from frame %g to %g; give the earlier frame first",
                        place, range->name, range->first, range->last);
    }
    for (const rtk_range *earlier = ranges; earlier < range; earlier++) {
        if (strcmp(earlier->name, range->name) == 0) {
            return rtk_fail(context, RTK_ERROR_ARGUMENT, "%s: two ranges are named '%.80s'; rename one",
                            place, range->name);
        }
    }
    return true;
}

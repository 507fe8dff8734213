/* The file's axes, units, frame rate and unit of time. */
#include "base/number.h"
#include "formats/fbx/reader.h"

enum {
    UP,
    UP_SIGN,
    FRONT,
    FRONT_SIGN,
    RIGHT,
    RIGHT_SIGN,
    CENTIMETRES_PER_UNIT,
    TIME_MODE,
    CUSTOM_RATE,
    SETTING_COUNT
};

enum {
    CUSTOM_TIME_MODE = 14,
    FIRST_HEADER_WITH_TICK_DEFINITION = 1004,
    CLASSIC_TICK_DEFINITION = 127
};

static const char *const setting_names[SETTING_COUNT] = {"UpAxis",          "UpAxisSign", "FrontAxis",
                                                         "FrontAxisSign",   "CoordAxis",  "CoordAxisSign",
                                                         "UnitScaleFactor", "TimeMode",   "CustomFrameRate"};

static double ticks_per_second(const rtk_fbx_document *document) {
    const rtk_fbx_record *header = rtk_fbx_child(&document->root, "FBXHeaderExtension");
    rtk_fbx_value definition =
        rtk_fbx_child_value(document, rtk_fbx_child(header, "OtherFlags"), "TCDefinition");
    bool is_classic = rtk_fbx_child_value(document, header, "FBXHeaderVersion").integer <
                          FIRST_HEADER_WITH_TICK_DEFINITION ||
                      !rtk_fbx_is_number(&definition) || definition.integer == CLASSIC_TICK_DEFINITION;
    return is_classic ? 46186158000.0 : 141120000.0;
}

/* Undoes the noise of a value that went through a float, such as 2.53999996. */
static double tidied(double value) {
    double scale = pow(10, 5 - floor(log10(value)));
    double rounded = round(value * scale) / scale;
    return fabs(rounded - value) < 2e-7 * value ? rounded : value;
}

/* 0 if the file does not say. */
static double stated_rate(const rtk_fbx_property *settings) {
    static const double rates[] = {30,
                                   120,
                                   100,
                                   60,
                                   50,
                                   48,
                                   30,
                                   30,
                                   30000 / 1001.,
                                   30000 / 1001.,
                                   25,
                                   24,
                                   1000,
                                   24000 / 1001.,
                                   0,
                                   96,
                                   72,
                                   60000 / 1001.,
                                   120000 / 1001.};
    int64_t mode = rtk_fbx_integer_or(&settings[TIME_MODE], CUSTOM_TIME_MODE);
    if (mode == CUSTOM_TIME_MODE) {
        double rate = rtk_fbx_number_or(&settings[CUSTOM_RATE], 0);
        return rate > 0 && isfinite(rate) ? tidied(rate) : 0;
    }
    return mode >= 0 && mode < (int64_t)RTK_COUNT_OF(rates) ? rates[mode] : 0;
}

/* Older writers of FBX 6 state it only here, as text. 0 if the file does not say. */
static double legacy_rate(const rtk_fbx_document *document) {
    const rtk_fbx_record *settings = rtk_fbx_child(rtk_fbx_child(&document->root, "Version5"), "Settings");
    rtk_fbx_value rate = rtk_fbx_child_value(document, settings, "FrameRate");
    if (rate.kind == RTK_FBX_STRING &&
        !rtk_parse_number(rate.text.start, rate.text.start + rate.text.length, &rate.real)) {
        return 0;
    }
    if (!(rate.real > 0 && isfinite(rate.real))) {
        return 0;
    }
    double ntsc = ceil(rate.real) * 1000 / 1001;
    return rate.real != ceil(rate.real) && fabs(rate.real - ntsc) < 0.001 ? ntsc : rate.real;
}

/* `axis` is followed by its sign. Gives RTK_AXIS_DEFAULT for a number that is no axis. */
static rtk_axis axis_or(const rtk_fbx_property *axis, rtk_axis fallback) {
    if (!axis->count) {
        return fallback;
    }
    if (axis->integer < 0 || axis->integer > 2) {
        return RTK_AXIS_DEFAULT;
    }
    return (rtk_axis)(rtk_fbx_integer_or(axis + 1, 1) < 0 ? -1 - axis->integer : 1 + axis->integer);
}

static rtk_dvec3 direction_of(rtk_axis axis) {
    return (rtk_dvec3){(axis == RTK_AXIS_X) - (axis == RTK_AXIS_NEGATIVE_X),
                       (axis == RTK_AXIS_Y) - (axis == RTK_AXIS_NEGATIVE_Y),
                       (axis == RTK_AXIS_Z) - (axis == RTK_AXIS_NEGATIVE_Z)};
}

static rtk_coordinates coordinates_of(const rtk_fbx_reader *reader, const rtk_fbx_property *settings) {
    double centimetres = rtk_fbx_number_or(&settings[CENTIMETRES_PER_UNIT], 1);
    if (!(centimetres >= 1e-12 && centimetres <= 1e20)) {
        rtk_fbx_warn(reader, RTK_NO_NODE,
                     "UnitScaleFactor is %g, so centimetres are assumed; set the scene's unit", centimetres);
        centimetres = 1;
    }
    rtk_axis up = axis_or(&settings[UP], RTK_AXIS_Y);
    rtk_coordinates coordinates = rtk_coordinates_usual(up ? up : RTK_AXIS_Y, tidied(centimetres) / 100);
    rtk_axis front = axis_or(&settings[FRONT], coordinates.front);
    rtk_dvec3 usual_right = rtk_dvec3_cross(direction_of(up), direction_of(front));
    rtk_dvec3 right =
        settings[RIGHT].count ? direction_of(axis_or(&settings[RIGHT], RTK_AXIS_X)) : usual_right;
    double volume = rtk_dvec3_dot(right, usual_right);
    if (volume == 0) {
        rtk_fbx_warn(reader, RTK_NO_NODE,
                     "the up, front and right axes are not three different axes, so the usual "
                     "right-handed ones are assumed; " RTK_FBX_EXPORT_AGAIN);
        return coordinates;
    }
    coordinates.front = front;
    coordinates.handedness = volume > 0 ? RTK_HANDEDNESS_RIGHT : RTK_HANDEDNESS_LEFT;
    return coordinates;
}

bool rtk_fbx_read_settings(rtk_fbx_reader *reader) {
    const rtk_fbx_document *document = &reader->document;
    const rtk_fbx_record *record = rtk_fbx_child(&document->root, "GlobalSettings");
    if (!record) {
        record = rtk_fbx_child(rtk_fbx_child(&document->root, "Objects"), "GlobalSettings");
    }
    rtk_fbx_property settings[SETTING_COUNT] = {0};
    rtk_fbx_collect_properties(document, record, setting_names, SETTING_COUNT, settings);
    if (record && !rtk_fbx_require_numbers(document, &settings[CENTIMETRES_PER_UNIT], 1, record->name)) {
        return false;
    }
    const rtk_fbx_property *rate = &settings[CUSTOM_RATE];
    if (record && rate->count > 1 && !rtk_fbx_require_numbers(document, rate, 1, record->name)) {
        return false;
    }
    reader->ticks_per_second = ticks_per_second(document);
    reader->scene->stated_rate = stated_rate(settings);
    if (rtk_fbx_is_legacy(document) && (!settings[TIME_MODE].integer || reader->scene->stated_rate == 0)) {
        reader->scene->stated_rate = legacy_rate(document);
    }
    reader->scene->coordinates = coordinates_of(reader, settings);
    return true;
}

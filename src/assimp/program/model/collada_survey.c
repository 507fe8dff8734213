#include "assimp/program/model/collada_copy.h"
#include "formats/collada/xml.h"

#include <string.h>

typedef struct surveyor {
    rtk_dae_survey *survey;
    bool is_in_controller;
    rtk_dae_ids *list; /* takes the words of the open element; NULL: they are of no interest */
    rtk_buffer text;
} surveyor;

const char *rtk_dae_survey_attribute(const rtk_dae_survey *survey, const rtk_xml_tag *tag, const char *name) {
    for (size_t i = 0; i < tag->attribute_count; i++) {
        const rtk_xml_attribute *given = &tag->attributes[i];
        if (strcmp(given->name, name) == 0) {
            const char *copy =
                rtk_arena_copy_text(survey->context, survey->arena, given->value, given->length);
            return copy ? copy : ""; /* the failure is in the context */
        }
    }
    return "";
}

const char *rtk_dae_survey_address(const rtk_dae_survey *survey, const rtk_xml_tag *tag, const char *name) {
    const char *address = rtk_dae_survey_attribute(survey, tag, name);
    return address + (address[0] == '#');
}

bool rtk_dae_is_mesh_instance(const char *element) {
    return strcmp(element, "instance_geometry") == 0 || strcmp(element, "instance_controller") == 0;
}

static void open_in_controller(surveyor *self, const rtk_xml_tag *tag) {
    const rtk_dae_survey *survey = self->survey;
    rtk_dae_controller *controller = &survey->controllers.items[survey->controllers.count - 1];
    if (strcmp(tag->name, "morph") == 0 || strcmp(tag->name, "skin") == 0) {
        controller->is_morph = tag->name[0] == 'm';
        controller->is_relative = strcmp(rtk_dae_survey_attribute(survey, tag, "method"), "RELATIVE") == 0;
        controller->source = rtk_dae_survey_address(survey, tag, "source");
    } else if (controller->is_morph && !controller->targets.count &&
               (strcmp(tag->name, "IDREF_array") == 0 || strcmp(tag->name, "Name_array") == 0)) {
        self->list = &controller->targets;
    }
}

static bool on_open(void *user, const rtk_xml_tag *tag) {
    surveyor *self = user;
    rtk_dae_survey *survey = self->survey;
    self->list = NULL;
    self->text.size = 0;
    if (strcmp(tag->name, "node") == 0) {
        const rtk_dae_node_names names = {rtk_dae_survey_attribute(survey, tag, "name"),
                                          rtk_dae_survey_attribute(survey, tag, "id"),
                                          rtk_dae_survey_attribute(survey, tag, "sid")};
        return RTK_PUSH(survey->context, survey->arena, &survey->nodes, names);
    }
    if (rtk_dae_is_mesh_instance(tag->name)) {
        const rtk_dae_instance instance = {.address = rtk_dae_survey_address(survey, tag, "url")};
        return RTK_PUSH(survey->context, survey->arena, &survey->instances, instance);
    }
    if (strcmp(tag->name, "controller") == 0) {
        const rtk_dae_controller controller = {.id = rtk_dae_survey_attribute(survey, tag, "id"),
                                               .source = ""};
        self->is_in_controller = true;
        return RTK_PUSH(survey->context, survey->arena, &survey->controllers, controller);
    }
    if (self->is_in_controller) {
        open_in_controller(self, tag);
    } else if (strcmp(tag->name, "skeleton") == 0 && survey->instances.count) {
        self->list = &survey->instances.items[survey->instances.count - 1].skeletons;
    }
    return true;
}

static bool on_text(void *user, const char *text, size_t length) {
    surveyor *self = user;
    if (self->list) {
        rtk_buffer_write(&self->text, text, length);
    }
    return !self->text.failed;
}

static bool on_close(void *user, const char *name) {
    static const char spaces[] = " \t\r\n";
    surveyor *self = user;
    rtk_dae_survey *survey = self->survey;
    rtk_dae_ids *list = self->list;
    self->list = NULL;
    self->is_in_controller &= strcmp(name, "controller") != 0;
    if (!list) {
        return true;
    }
    rtk_buffer_write_u8(&self->text, 0);
    const char *at = self->text.failed ? "" : (const char *)self->text.data;
    for (at += strspn(at, spaces); *at; at += strspn(at, spaces)) {
        at += *at == '#';
        size_t length = strcspn(at, spaces);
        const char *id = rtk_arena_copy_text(survey->context, survey->arena, at, length);
        if (!id || !RTK_PUSH(survey->context, survey->arena, list, id)) {
            return false;
        }
        at += length;
    }
    return !self->text.failed;
}

bool rtk_dae_survey_document(rtk_dae_survey *survey, const rtk_buffer *document) {
    surveyor self = {.survey = survey, .text.context = survey->context};
    bool done =
        rtk_xml_parse(survey->context, (rtk_xml_input){.data = document->data, .size = document->size},
                      &(rtk_xml_listener){&self, on_open, on_text, on_close});
    rtk_buffer_release(&self.text);
    return done;
}

static const rtk_dae_controller *find_controller(const rtk_dae_survey *survey, const char *id) {
    for (size_t i = 0; i < survey->controllers.count; i++) {
        if (strcmp(survey->controllers.items[i].id, id) == 0) {
            return &survey->controllers.items[i];
        }
    }
    return NULL;
}

const rtk_dae_controller *rtk_dae_find_morph(const rtk_dae_survey *survey, const char *address) {
    const rtk_dae_controller *found = find_controller(survey, address);
    found = found && !found->is_morph ? find_controller(survey, found->source) : found;
    return found && found->is_morph ? found : NULL;
}

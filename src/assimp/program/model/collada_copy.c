#include "assimp/program/model/collada_copy.h"

#include "formats/collada/stripped.h"
#include "text/print.h"

#include <string.h>

typedef struct copier {
    const rtk_dae_survey *survey;
    rtk_dae_stripped stripped;
    size_t nodes, controllers, instances; /* met so far */
    size_t morph_depth;                   /* inside a morph's controller, which is left out */
    const char *instance_element;         /* as the open one was written */
} copier;

/* A NULL text has run out of memory. `second` may be NULL, for one attribute. */
static bool open_element(copier *self, const char *element, const char *first, const char *first_text,
                         const char *second, const char *second_text) {
    if (!first_text || (second && !second_text)) {
        return false;
    }
    const rtk_xml_attribute attributes[] = {{first, first_text, strlen(first_text)},
                                            {second, second_text, second ? strlen(second_text) : 0}};
    return rtk_dae_stripped_open(&self->stripped, &(rtk_xml_tag){element, attributes, second ? 2 : 1, 0});
}

static const char *prefixed(const copier *self, const char *prefix, const char *text) {
    return rtk_format(self->survey->context, self->survey->arena, "%s%s", prefix, text);
}

static const char *label(const copier *self, const char *prefix, size_t number) {
    return rtk_format(self->survey->context, self->survey->arena, "%s#%zu;", prefix, number);
}

static bool open_instance(copier *self, const rtk_xml_tag *tag) {
    const char *address = self->survey->instances.items[self->instances].address;
    const rtk_dae_controller *morph = rtk_dae_find_morph(self->survey, address);
    bool is_morph = morph && strcmp(morph->id, address) == 0;
    bool done = open_element(self, "node", "name",
                             label(self, (char[]){RTK_DAE_INSTANCE_MARK, 0}, self->instances++), NULL, NULL);
    for (size_t i = 0; done && morph && i < morph->targets.count; i++) {
        done = open_element(self, "node", "name", label(self, "", i), NULL, NULL) &&
               open_element(self, "instance_geometry", "url", prefixed(self, "#", morph->targets.items[i]),
                            NULL, NULL) &&
               rtk_dae_stripped_close(&self->stripped, "instance_geometry") &&
               rtk_dae_stripped_close(&self->stripped, "node");
    }
    self->instance_element =
        is_morph || strcmp(tag->name, "instance_geometry") == 0 ? "instance_geometry" : "instance_controller";
    return done && open_element(self, self->instance_element, "url",
                                prefixed(self, "#", is_morph ? morph->source : address), NULL, NULL);
}

/* Keeps the counts in step with the survey's. */
static void skip(copier *self, const char *element) {
    self->morph_depth++;
    self->nodes += strcmp(element, "node") == 0;
    self->instances += rtk_dae_is_mesh_instance(element);
    self->controllers += strcmp(element, "controller") == 0;
}

static bool on_open(void *user, const rtk_xml_tag *tag) {
    copier *self = user;
    const rtk_dae_survey *survey = self->survey;
    bool is_controller = strcmp(tag->name, "controller") == 0;
    if (self->morph_depth || (is_controller && survey->controllers.items[self->controllers].is_morph)) {
        skip(self, tag->name);
        return true;
    }
    self->controllers += is_controller;
    if (strcmp(tag->name, "node") == 0) {
        const char *id = survey->nodes.items[self->nodes].id;
        return open_element(self, "node", "name", label(self, "", self->nodes++), id[0] ? "id" : NULL,
                            prefixed(self, ";", id));
    }
    if (strcmp(tag->name, "instance_node") == 0) {
        return open_element(self, tag->name, "url",
                            prefixed(self, "#;", rtk_dae_survey_address(survey, tag, "url")), NULL, NULL);
    }
    if (strcmp(tag->name, "skin") == 0) {
        const char *source = rtk_dae_survey_address(survey, tag, "source");
        const rtk_dae_controller *morph = rtk_dae_find_morph(survey, source);
        return open_element(self, "skin", "source", prefixed(self, "#", morph ? morph->source : source), NULL,
                            NULL);
    }
    return rtk_dae_is_mesh_instance(tag->name) ? open_instance(self, tag)
                                               : rtk_dae_stripped_open(&self->stripped, tag);
}

static bool on_text(void *user, const char *text, size_t length) {
    copier *self = user;
    return self->morph_depth || rtk_dae_stripped_text(&self->stripped, text, length);
}

static bool on_close(void *user, const char *name) {
    copier *self = user;
    if (self->morph_depth) {
        self->morph_depth--;
        return true;
    }
    if (rtk_dae_is_mesh_instance(name)) {
        return rtk_dae_stripped_close(&self->stripped, self->instance_element) &&
               rtk_dae_stripped_close(&self->stripped, "node");
    }
    return rtk_dae_stripped_close(&self->stripped, name);
}

bool rtk_dae_copy_for_meshes(const rtk_dae_survey *survey, const rtk_buffer *document, bool keeps_materials,
                             rtk_buffer *copy) {
    copier self = {.survey = survey, .stripped = {.out = copy, .keeps_materials = keeps_materials}};
    return rtk_xml_parse(survey->context, (rtk_xml_input){.data = document->data, .size = document->size},
                         &(rtk_xml_listener){&self, on_open, on_text, on_close});
}

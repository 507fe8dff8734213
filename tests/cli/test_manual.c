/* Keeps the man page and the manual in step with the program. */
#include "cli/arguments.h"
#include "cli/json_answer.h"
#include "options/values.h"

/* One line, without roff's font changes and the backslashes and backquotes of either markup. */
static char *read_plain(const char *path) {
    char *text = program_read_text(path);
    char *out = text;
    for (const char *at = text; *at; at++) {
        if (at[0] == '\\' && at[1] == 'f') {
            at += 2;
        } else if (*at == '\n') {
            *out++ = ' ';
        } else if (*at != '\\' && *at != '`') {
            *out++ = *at;
        }
    }
    *out = '\0';
    return text;
}

#define assert_documented(page, ...)                                                                         \
    do {                                                                                                     \
        char wanted[512];                                                                                    \
        snprintf(wanted, sizeof wanted, __VA_ARGS__);                                                        \
        ck_assert_msg(strstr(page, wanted), #page " lacks: %s", wanted);                                     \
    } while (0)

START_TEST(every_option_has_its_values_default_and_help) {
    char *manual = read_plain(SOURCE_DIR "/docs/cli.md");
    char *man_page = read_plain(SOURCE_DIR "/docs/rotrack.1");
    for (const rtk_option *option = rtk_options; option < rtk_options + RTK_OPTION_COUNT; option++) {
        char value[64];
        snprintf(value, sizeof value, "%s", option->value_name ? option->value_name : "");
        if (option->choices) {
            rtk_value_list_choices(option, "|", value, sizeof value);
        }
        const char *space = *value ? " " : "";
        assert_documented(manual, "| --%s%s%s | %s | %s |", option->name, space, value, option->default_text,
                          option->help);
        assert_documented(man_page, "--%s%s%s %s", option->name, space, value, option->help);
        if (*value && *option->default_text) {
            assert_documented(man_page, "%s Default: %s.", option->help, option->default_text);
        }
    }
    free(manual);
    free(man_page);
}
END_TEST

START_TEST(the_man_page_has_every_command_and_flag) {
    char *man_page = read_plain(SOURCE_DIR "/docs/rotrack.1");
    for (const rtk_command *const *command = rtk_commands; *command; command++) {
        char heading[64];
        snprintf(heading, sizeof heading, ".SS %s ", (*command)->name);
        const char *start = strstr(man_page, heading);
        ck_assert_msg(start, "no section %s", heading);
        char *section = strdup(start);
        ck_assert_ptr_nonnull(section);
        section[strstr(start, " .S") - start] = '\0';
        for (size_t i = 0; i < rtk_command_flag_count(*command); i++) {
            assert_documented(section, "--%s", (*command)->flags[i].name);
        }
        free(section);
    }
    free(man_page);
}
END_TEST

static bool is_flag(const char *name) {
    bool is_known = rtk_option_find(name) || strstr(" help version settings ", name);
    for (const rtk_command *const *command = rtk_commands; *command; command++) {
        for (size_t i = 0; i < rtk_command_flag_count(*command); i++) {
            is_known |= strcmp((*command)->flags[i].name, name) == 0;
        }
    }
    return is_known;
}

START_TEST(no_page_names_a_flag_that_is_gone) {
    const char *pages[] = {SOURCE_DIR "/docs/cli.md", SOURCE_DIR "/docs/settings.md",
                           SOURCE_DIR "/docs/sets.md", SOURCE_DIR "/docs/rotrack.1"};
    for (size_t i = 0; i < RTK_COUNT_OF(pages); i++) {
        char *text = read_plain(pages[i]);
        for (const char *at = text; (at = strstr(at, " --")); at++) {
            char name[64];
            if (sscanf(at + 3, "%63[a-z-]", name) == 1) {
                ck_assert_msg(is_flag(name), "%s names --%s", pages[i], name);
            }
        }
        free(text);
    }
}
END_TEST

static void assert_fields_documented(const char *manual, const cJSON *answer, const char *path) {
    for (const cJSON *field = item_at(answer, path)->child; field; field = field->next) {
        assert_documented(manual, "`%s%s", field->string, cJSON_IsObject(field->child) ? "[]`" : "`");
    }
}

START_TEST(every_json_field_is_in_the_manual) {
    const char *cases[][4] = {{"rotrack import arm.dae -o a.rtk", "", "files.0", "files.0.clips.0"},
                              {"rotrack info a.rtk", "", "nodes.0", "clips.0"},
                              {"rotrack sample a.rtk", "", "poses.0"},
                              {"rotrack verify arm.dae a.rtk", "", "clips.0"}};
    char *manual = program_read_text(SOURCE_DIR "/docs/cli.md");
    program_enter_scratch();
    for (size_t i = 0; i < RTK_COUNT_OF(cases); i++) {
        const cJSON *answer = ask(0, cases[i][0]);
        for (size_t path = 1; path < 4 && cases[i][path]; path++) {
            assert_fields_documented(manual, answer, cases[i][path]);
        }
    }
    free(manual);
}
END_TEST

START_TEST(the_example_of_settings_is_accepted) {
    program_enter_scratch();
    program_expect(0, "awk '/^```/ { on = /ini/; next } on' \"%s\" > s.ini", SOURCE_DIR "/docs/settings.md");
    program_expect(0, "rotrack import arm.dae -o a.rtk --settings s.ini");
    ck_assert_str_eq(text_at(ask(0, "rotrack info a.rtk"), "clips.0.profile"), "archive");
}
END_TEST

TEST_SUITE("manual", every_option_has_its_values_default_and_help, the_man_page_has_every_command_and_flag,
           no_page_names_a_flag_that_is_gone, every_json_field_is_in_the_manual,
           the_example_of_settings_is_accepted)

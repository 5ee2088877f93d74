#include "sweep/definition/settings.h"

#include "base/text.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    Stage stage;
    const char *section;
    char *key;          /* As written, for errors. */
    const char *option; /* The end of the key. */
    char *value;
} Setting;

static void clear_setting(void *data)
{
    Setting *setting = data;
    g_free(setting->key);
    g_free(setting->value);
}

/* SimGrid's options may be given several times. */
static bool is_repeatable(const char *option)
{
    return g_str_equal(option, "cfg") || g_str_equal(option, "log");
}

static bool check_setting(const Setting *setting, GError **error)
{
    const char *option = setting->option;
    static const char *const AUTOMATIC[] = {"seed", "out", "events", "platform", NULL};
    const bool fixes_network = setting->stage == STAGE_PLATFORM && g_str_equal(option, "seed");
    if (g_strv_contains(AUTOMATIC, option) && !fixes_network) {
        return fail(error, "the sweep sets '%s' itself; use 'seeds', --out, [events] or [platform]",
                    option);
    }
    if (!is_plain_name(option) || strlen(option) < 2 || g_str_has_prefix(option, "help") ||
        (setting->stage == STAGE_MEASURE && !g_str_equal(option, "from")) ||
        (setting->stage == STAGE_RUN && g_str_equal(option, "file"))) {
        return fail(error, "the key '%s' is unknown in [%s]%s", option, STAGE_NAMES[setting->stage],
                    setting->stage == STAGE_MEASURE ? "; its only key is 'from'" : "");
    }
    return strchr(setting->value, ';') == NULL || is_repeatable(option) ||
           g_strv_contains(PATH_OPTIONS, option) ||
           fail(error, "'%s' takes one value; list several under [parameters], and write {%s} here",
                option, option);
}

static bool add_setting(GArray *settings, const Definition *definition, const char *section,
                        const char *key, Stage stage, GError **error)
{
    const size_t prefix = section == STAGE_NAMES[stage] ? 0 : strlen(STAGE_NAMES[stage]) + 1;
    Setting setting = {stage, section, g_strdup(key), NULL,
                       definition_value(definition, section, key)};
    setting.option = setting.key + prefix;
    for (guint i = 0; i < settings->len; i++) {
        const Setting *earlier = &g_array_index(settings, Setting, i);
        if (earlier->stage == stage && g_str_equal(earlier->option, setting.option)) {
            g_array_remove_index(settings, i);
            break;
        }
    }
    g_array_append_val(settings, setting);
    return check_setting(&setting, error) || definition_blame(definition, section, key, error);
}

static bool add_stage(GArray *settings, const Definition *definition, const char *case_section,
                      Stage stage, GError **error)
{
    g_auto(GStrv) keys = definition_keys(definition, STAGE_NAMES[stage]);
    for (char **key = keys; *key != NULL; key++) {
        if (!add_setting(settings, definition, STAGE_NAMES[stage], *key, stage, error)) {
            return false;
        }
    }
    g_auto(GStrv) overrides = definition_keys(definition, case_section);
    g_autofree char *prefix = g_strconcat(STAGE_NAMES[stage], ".", NULL);
    for (char **key = overrides; *key != NULL; key++) {
        if (g_str_has_prefix(*key, prefix) &&
            !add_setting(settings, definition, case_section, *key, stage, error)) {
            return false;
        }
    }
    return true;
}

GArray *settings_read(const Definition *definition, const char *case_section, GError **error)
{
    g_autoptr(GArray) settings = g_array_new(false, false, sizeof(Setting));
    g_array_set_clear_func(settings, clear_setting);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        if (!add_stage(settings, definition, case_section, stage, error)) {
            return NULL;
        }
    }
    return g_steal_pointer(&settings);
}

bool settings_use(const GArray *settings, const char *parameter)
{
    g_autofree char *placeholder = g_strdup_printf("{%s}", parameter);
    for (guint i = 0; i < settings->len; i++) {
        g_autoptr(GString) value = g_string_new(g_array_index(settings, Setting, i).value);
        g_string_replace(value, "{{", " ", 0);
        if (strstr(g_string_ascii_down(value)->str, placeholder) != NULL) {
            return true;
        }
    }
    return false;
}

static char *substitute(const char *pattern, char *const *columns, const Point *point,
                        uint64_t seed, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *c = pattern; *c != '\0'; c++) {
        if (*c != '{' || c[1] == '{') {
            g_string_append_c(text, *c);
            c += *c == '{';
            continue;
        }
        const size_t length = strcspn(c + 1, "}");
        g_autofree char *name = g_ascii_strdown(c + 1, (gssize)length);
        const int column = name_position(columns, name);
        c += length + 1;
        if (*c != '}' || (column < 0 && !g_str_equal(name, "seed"))) {
            g_autofree char *suggestion = text_suggest(name, (const char *const *)columns, "");
            fail(error, "'{%s%s' names no parameter%s; define it under [parameters]", name,
                 *c == '}' ? "}" : "", suggestion);
            return NULL;
        }
        if (column >= 0) {
            g_string_append(text, point->values[column]);
        } else {
            g_string_append_printf(text, "%" PRIu64, seed);
        }
    }
    return g_strdup(text->str);
}

static void add_options(GStrvBuilder *options, const char *option, const char *value)
{
    g_auto(GStrv) items = g_strsplit(value, ";", is_repeatable(option) ? -1 : 1);
    for (char **item = items; *item != NULL; item++) {
        if (g_strstrip(*item)[0] != '\0' && !g_str_equal(*item, "false")) {
            g_autofree char *text = g_str_equal(*item, "true")
                                        ? g_strdup_printf("--%s", option)
                                        : g_strdup_printf("--%s=%s", option, *item);
            g_strv_builder_add(options, text);
        }
    }
}

Task *settings_fill(const GArray *settings, const Experiment *experiment, const Point *point,
                    uint64_t seed, GError **error)
{
    g_autoptr(Task) task = g_new0(Task, 1);
    task->base = g_strdup(experiment->base);
    task->seed = seed;
    guint next = 0;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        g_autoptr(GStrvBuilder) options = g_strv_builder_new();
        while (next < settings->len && g_array_index(settings, Setting, next).stage == stage) {
            const Setting *setting = &g_array_index(settings, Setting, next++);
            g_autofree char *value =
                substitute(setting->value, experiment->columns, point, seed, error);
            if (value == NULL) {
                definition_blame(experiment->definition, setting->section, setting->key, error);
                return NULL;
            }
            add_options(options, setting->option, value);
        }
        task->options[stage] = g_strv_builder_end(options);
    }
    return g_steal_pointer(&task);
}

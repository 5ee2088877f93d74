#include "results/read/summary.h"

#include "base/text.h"

#include <errno.h>
#include <math.h>

enum {
    FAR_BYTES_RATIO = 10,
    LONG_OVERRUN_PERCENT = 25,
    LONG_OVERRUN_MESSAGES = 1000, /* At least: a small run's last period is no news. */
};

json_t *summary_read(const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, SUMMARY_NAME, NULL);
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        fail_at(error, path, 0, "cannot be read: %s; name a folder that 'ringtree run' wrote",
                g_strerror(errno));
        return NULL;
    }
    json_error_t cause;
    json_auto_t *summary = json_loadf(file, 0, &cause);
    fclose(file);
    const json_int_t format = json_integer_value(json_object_get(summary, "format"));
    if (summary == NULL) {
        fail_at(error, path, (uint64_t)MAX(cause.line, 0),
                "is not JSON: %s; run the simulation again", cause.text);
    } else if (format < 1 || !json_is_string(json_object_get(summary, "protocol"))) {
        fail_at(error, path, 0,
                "lacks a format or a protocol; name a folder that 'ringtree run' wrote");
    } else if (format > RESULT_FORMAT) {
        fail_at(error, path, 0,
                "has format %lld, but this ringtree reads up to %d; upgrade ringtree",
                (long long)format, RESULT_FORMAT);
    } else {
        return json_incref(summary);
    }
    return NULL;
}

double summary_number(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

/* Three digits, and no exponent. */
static void append_rate(GString *text, const char *before, double rate, const char *after)
{
    const int decimals = rate > 0 ? (int)CLAMP(2 - floor(log10(rate)), 0, 12) : 0;
    g_string_append_printf(text, "%s%.*f%s", before, decimals, rate, after);
}

char *summary_tell_window(const json_t *summary)
{
    const json_t *window = json_object_get(summary, "window");
    if (window == NULL) {
        return NULL;
    }
    const double messages = summary_number(window, "messages");
    const double maintenance = summary_number(window, "maintenance_messages");
    const double node_seconds = summary_number(window, "node_seconds");
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Cost from %.15g to %.15g s: %.0f message%s",
                    summary_number(window, "from"), summary_number(window, "to"), messages,
                    plural((uint64_t)messages));
    if (maintenance > 0) {
        g_string_append_printf(text, " (%.0f of maintenance)", maintenance);
    }
    g_string_append_printf(text, " and %.0f bytes", summary_number(window, "bytes"));
    if (node_seconds > 0 && messages > 0) {
        append_rate(text, ", or ", messages / node_seconds, " messages");
        append_rate(text, " and ", summary_number(window, "bytes") / node_seconds,
                    " bytes for each node and second");
    }
    return g_string_free(text, false);
}

char *summary_tell_outcomes(const json_t *summary)
{
    static const char *const WORDS[][2] = {
        {"failed", "failed"}, {"missing", "found nothing"}, {"wrong", "gave a wrong answer"}};
    GString *text = g_string_new(NULL);
    const char *kind = NULL;
    json_t *counts = NULL;
    json_object_foreach(json_object_get(summary, "outcomes"), kind, counts)
    {
        bool is_named = false;
        for (size_t i = 0; i < G_N_ELEMENTS(WORDS); i++) {
            const double count = summary_number(counts, WORDS[i][0]);
            const double all = summary_number(counts, "count");
            if (count > 0 && !is_named) {
                g_string_append_printf(text, "%s %.0f %s%s%s", text->len > 0 ? "; of" : "Of", all,
                                       kind, all > 1 && g_str_has_suffix(kind, "h") ? "e" : "",
                                       plural((uint64_t)all));
                is_named = true;
            }
            if (count > 0) {
                g_string_append_printf(text, ", %.0f %s", count, WORDS[i][1]);
            }
        }
        if (summary_number(counts, "missing") > 0 && summary_number(counts, "wrong") > 0) {
            g_string_append(text, " (to find nothing wrongly counts as both)");
        }
    }
    return g_string_free(text, text->len == 0);
}

char *summary_tell_live_timeouts(const json_t *summary)
{
    const json_t *timeouts = json_object_get(summary, "timeouts");
    if (summary_number(timeouts, "on_live_nodes") == 0) {
        return NULL;
    }
    return g_strdup_printf(
        "Time-outs on live nodes: %.0f of %.0f. A node that is busy%s may be "
        "taken for dead; see --timeout and --tries",
        summary_number(timeouts, "on_live_nodes"), summary_number(timeouts, "count"),
        summary_number(summary, "lost") > 0 ? " or far, or whose messages are lost," : " or far");
}

char *summary_tell_carried_bytes(const json_t *summary)
{
    const json_t *window = json_object_get(summary, "window");
    const double counted = summary_number(window, "bytes");
    const double carried = summary_number(window, "carried_bytes");
    if (counted <= FAR_BYTES_RATIO * carried && carried <= FAR_BYTES_RATIO * counted) {
        return NULL;
    }
    return g_strdup_printf("The network carried %.0f bytes for the %.0f counted, so times do not "
                           "reflect the sizes; --message-size actual makes them agree",
                           carried, counted);
}

char *summary_tell_long_overrun(const json_t *summary)
{
    const double overrun = summary_number(summary, "overrun_messages");
    const double percent = 100 * overrun / summary_number(summary, "messages");
    if (overrun < LONG_OVERRUN_MESSAGES || percent < LONG_OVERRUN_PERCENT) {
        return NULL;
    }
    return g_strdup_printf("the run went on to %.0f s, and sent %.0f%% of its messages after its "
                           "horizon at %.15g s; take its cost from the window, and bound the "
                           "overrun with --settle",
                           summary_number(summary, "simulated_seconds"), percent,
                           summary_number(json_object_get(summary, "window"), "to"));
}

ProtocolSettings *summary_settings(const Protocol *protocol, const char *folder,
                                   const json_t *summary, GError **error)
{
    ProtocolSettings *settings =
        settings_from_summary(protocol, json_object_get(summary, "parameters"), error);
    if (settings == NULL) {
        g_prefix_error(error, "%s/%s: ", folder, SUMMARY_NAME);
    }
    return settings;
}

void summary_check_total(const json_t *summary, const char *field, const char *file, uint64_t found,
                         Verdict *verdict)
{
    const json_int_t stated = json_integer_value(json_object_get(summary, field));
    if ((uint64_t)stated != found) {
        verdict_fault(verdict,
                      "summary.json gives %" JSON_INTEGER_FORMAT
                      " for \"%s\" but %s has %" G_GUINT64_FORMAT,
                      stated, field, file, found);
    }
}

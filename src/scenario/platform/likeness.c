#include "scenario/platform/likeness.h"

typedef struct {
    uint32_t form; /* 0 until it is declared. */
    bool is_used;
    const char *host; /* Whose <host_link> named it first, or NULL. */
} Link;

struct Likeness {
    bool is_in_star;
    GStringChunk *texts;
    GHashTable *forms; /* Numbers, by what describes a link or a pair of links. */
    GHashTable *links; /* Link, by name. */
    GHashTable *hosts; /* Their forms, by name. */
};

Likeness *likeness_new(void)
{
    Likeness *likeness = g_new(Likeness, 1);
    *likeness =
        (Likeness){false, g_string_chunk_new(4096), g_hash_table_new(g_str_hash, g_str_equal),
                   g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free),
                   g_hash_table_new(g_str_hash, g_str_equal)};
    return likeness;
}

void likeness_free(Likeness *likeness)
{
    g_hash_table_unref(likeness->forms);
    g_hash_table_unref(likeness->links);
    g_hash_table_unref(likeness->hosts);
    g_string_chunk_free(likeness->texts);
    g_free(likeness);
}

static const char *value_of(const XmlElement *element, const char *attribute)
{
    const char *value = xml_find(element, attribute);
    return value != NULL ? value : "";
}

static uint32_t number_form(Likeness *likeness, const char *description)
{
    if (!g_hash_table_contains(likeness->forms, description)) {
        g_hash_table_insert(likeness->forms, g_string_chunk_insert(likeness->texts, description),
                            GUINT_TO_POINTER(g_hash_table_size(likeness->forms) + 1));
    }
    return GPOINTER_TO_UINT(g_hash_table_lookup(likeness->forms, description));
}

/* A <host_link> may come before its links. */
static Link *find_or_add_link(Likeness *likeness, const char *name)
{
    Link *link = g_hash_table_lookup(likeness->links, name);
    if (link == NULL) {
        link = g_new0(Link, 1);
        g_hash_table_insert(likeness->links, g_string_chunk_insert(likeness->texts, name), link);
    }
    return link;
}

static void describe_link(Likeness *likeness, const XmlElement *element)
{
    g_autofree char *description =
        g_strjoin("|", value_of(element, "bandwidth"), value_of(element, "latency"),
                  value_of(element, "sharing_policy"), NULL);
    find_or_add_link(likeness, value_of(element, "id"))->form = number_form(likeness, description);
}

/* The link's form at its first use. A second one sets its host apart, and gets 0. */
static uint32_t use_link(Likeness *likeness, const char *name, const char *host)
{
    Link *link = host != NULL ? find_or_add_link(likeness, name)
                              : g_hash_table_lookup(likeness->links, name);
    if (link == NULL || link->is_used) {
        if (link != NULL && link->host != NULL) {
            g_hash_table_remove(likeness->hosts, link->host);
        }
        return 0;
    }
    link->is_used = true;
    link->host = host;
    return link->form;
}

static void add_host(Likeness *likeness, const XmlElement *element)
{
    char *host = g_string_chunk_insert(likeness->texts, value_of(element, "id"));
    const uint32_t up = use_link(likeness, value_of(element, "up"), host);
    const uint32_t down = use_link(likeness, value_of(element, "down"), host);
    g_autofree char *description = g_strdup_printf("%u %u", up, down);
    g_hash_table_insert(
        likeness->hosts, host,
        GUINT_TO_POINTER(up != 0 && down != 0 ? number_form(likeness, description) : 0));
}

void likeness_open(Likeness *likeness, const XmlElement *element)
{
    if (xml_is_zone(element)) {
        likeness->is_in_star = g_ascii_strcasecmp(value_of(element, "routing"), "Cluster") == 0;
    } else if (xml_is(element, "link") && likeness->is_in_star) {
        describe_link(likeness, element);
    } else if (xml_is(element, "host_link")) {
        add_host(likeness, element);
    } else if (xml_is(element, "link_ctn")) {
        use_link(likeness, value_of(element, "id"), NULL);
    }
}

uint32_t likeness_of(const Likeness *likeness, const char *host)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(likeness->hosts, host));
}

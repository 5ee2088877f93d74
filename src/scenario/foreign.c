#include "scenario/foreign.h"

#include <string.h>

enum {
    SIGNATURE_BYTES = 4096
};

#define AFTER_COMMENTS "\\A(?:\\s|#.*\\n)*+"
#define XML_ROOT "\\A(?:\\s|<\\?[^>]*>|<!--(?s:.*?)-->|<!DOCTYPE[^>]*>)*+<"
#define USE_GRAPH "make a platform of it with 'ringtree generate platform --graph'"
#define CONVERT                                                                                    \
    "if it is a network, convert it to GraphML or GML with a 'latency' on each edge, for "         \
    "'ringtree generate platform --graph'"
#define DOWNLOAD "download the raw file instead"

static const struct {
    const char *signature;
    InputFormat format; /* FORMAT_PLAIN for those that no reader takes. */
    const char *name;
    const char *remedy;
} KINDS[] = {
    {XML_ROOT "platform\\b", FORMAT_SIMGRID, "a SimGrid XML file",
     "give it to 'ringtree run' as the platform or the deployment"},
    {XML_ROOT "graphml\\b", FORMAT_GRAPH, "a GraphML graph", USE_GRAPH},
    {AFTER_COMMENTS "(?:(?:Creator|Version)\\s.*\\s+)*graph\\s*\\[", FORMAT_GRAPH, "a GML graph",
     USE_GRAPH},
    {XML_ROOT "gexf\\b", FORMAT_PLAIN, "a GEXF graph", CONVERT},
    {"\\A\\s*(?i:<!DOCTYPE html|<html\\b)", FORMAT_PLAIN, "a web page", DOWNLOAD},
    {"\\Aversion https://git-lfs", FORMAT_PLAIN, "a Git LFS pointer", DOWNLOAD},
    {"\\A\\s*(?:\\{\\s*[\"}]|\\[\\s*[][{\"])", FORMAT_PLAIN, "JSON, which ringtree does not read",
     CONVERT "; save a matrix as CSV"},
    {"\\A\\s*Topology:\\s*\\(\\s*\\d+ Nodes", FORMAT_PLAIN, "a BRITE topology", CONVERT},
    {"\\A(?:\\s|(?:#|//).*\\n)*+(?:strict\\s+)?(?:di)?graph\\b[^[{\\n]*\\s*\\{", FORMAT_PLAIN,
     "a Graphviz DOT graph", CONVERT},
    {"\\A(?:\\s|%.*\\n)*+\\*(?i:vertices|network)\\s", FORMAT_PLAIN, "a Pajek network", CONVERT},
    {"\\A\\?SNDlib|" XML_ROOT "network\\b[^>]*sndlib", FORMAT_PLAIN, "an SNDlib network", CONVERT},
    {AFTER_COMMENTS "\\d+ @\\S+.*\\(\\d+\\).*->", FORMAT_PLAIN, "a Rocketfuel map", CONVERT},
    {"(?m)^set \\w+ \\[new Simulator\\]", FORMAT_PLAIN, "an ns-2 script", CONVERT},
    {AFTER_COMMENTS "(?:---\\s+)?(?:general|network|hosts):\\s*\\n|" XML_ROOT "shadow\\b",
     FORMAT_PLAIN, "a configuration of Shadow",
     "save its graph alone in a file, for 'ringtree generate platform --graph'"},
    {AFTER_COMMENTS "\\S+(?:[ \\t]+-?[\\d.]+){2}[ \\t]+h[ \\t]+[\\d.]+[ \\t]*\\n",
     FORMAT_COORDINATES, "a list of Vivaldi coordinates",
     "make a platform of it with 'ringtree generate platform --coordinates'"},
};

bool foreign_check(const char *path, const char *text, InputFormat expected, GError **error)
{
    static GRegex *patterns[G_N_ELEMENTS(KINDS)];
    static GMutex lock; /* Two files may be read at once. */
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    const gssize length = (gssize)strnlen(text, SIGNATURE_BYTES);
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++) {
        if (patterns[i] == NULL) {
            patterns[i] = g_regex_new(KINDS[i].signature, G_REGEX_RAW, 0, NULL);
        }
        if (g_regex_match_full(patterns[i], text, length, 0, 0, NULL, NULL)) {
            return (expected != FORMAT_PLAIN && expected == KINDS[i].format) ||
                   fail_at(error, path, 0, "this is %s; %s", KINDS[i].name, KINDS[i].remedy);
        }
    }
    return true;
}

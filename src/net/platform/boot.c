#include "net/platform/boot.h"

#include "net/platform/query.h"

#include <dlfcn.h>
#include <glib.h>
#include <malloc.h>
#include <simgrid/engine.h>
#include <string.h>
#include <xbt/config.h>

static bool has_argument(const char *const *arguments, const char *option, const char *part)
{
    for (size_t i = 0; arguments[i] != NULL; i++) {
        if (g_str_has_prefix(arguments[i], option) && strstr(arguments[i], part) != NULL) {
            return true;
        }
    }
    return false;
}

static void add_logging(GPtrArray *words, const char *const *arguments)
{
    g_ptr_array_add(words, g_strdup("--log=root.thres:warning"));
    /* They speak only when they are switched on, and their totals are what they are for. */
    g_ptr_array_add(words, g_strdup("--log=host_energy.thres:info link_energy.thres:info"));
    /* It takes the idle nodes of a finished run for a deadlock, and would list them all. */
    if (!has_argument(arguments, "--log=", "ker_engine")) {
        g_ptr_array_add(words, g_strdup("--log=ker_engine.thres:critical "
                                        "ker_engine.app:file:/dev/null ker_engine.add:no"));
    }
}

void boot_simgrid(const char *const *arguments)
{
    /* SimGrid callocs each stack. Mapped ones cost only the pages that are touched. */
    mallopt(M_MMAP_THRESHOLD, ACTOR_STACK_KIB * 1024);
    mallopt(M_MMAP_MAX, G_MAXINT);
    mallopt(M_TOP_PAD, ACTOR_STACK_KIB * 1024 / 2);

    /* SimGrid may keep pointers into these, so they are never freed. */
    GPtrArray *words = g_ptr_array_new();
    g_ptr_array_add(words, g_strdup("ringtree"));
    add_logging(words, arguments);
    g_ptr_array_add(words, g_strdup_printf("--cfg=contexts/stack-size:%d", ACTOR_STACK_KIB));
    /* Guard pages would exhaust vm.max_map_count near 30,000 actors. */
    g_ptr_array_add(words, g_strdup("--cfg=contexts/guard-size:0"));
    /* Boost's contexts are as fast as the default ones, and do not write over the whole stack. */
    if (dlsym(RTLD_DEFAULT, "make_fcontext") != NULL) {
        g_ptr_array_add(words, g_strdup("--cfg=contexts/factory:boost"));
    }
    for (size_t i = 0; arguments[i] != NULL; i++) {
        g_ptr_array_add(words, g_strdup(arguments[i]));
    }
    if (!query_can_log_waiting_actors()) {
        g_ptr_array_add(words, g_strdup("--log=ker_actor.thres:warning ker_engine.thres:critical"));
    }
    int count = (int)words->len;
    g_ptr_array_add(words, NULL);
    simgrid_init(&count, (char **)words->pdata);
}

bool boot_is_watched(const char *const *arguments)
{
    g_autofree char *plugin = query_text("plugin");
    return *plugin != '\0' || sg_cfg_get_boolean("tracing") ||
           has_argument(arguments, "--log=", "");
}

size_t boot_stack_depth(const char *top)
{
    /* A stack starts as zeros. SimGrid's own frames above `top` take less than this. */
    const size_t slack = 2048;
    size_t depth = (size_t)sg_cfg_get_int("contexts/stack-size") * 1024 - slack;
    while (depth > 0 && *(top - depth) == 0) {
        depth--;
    }
    return depth;
}

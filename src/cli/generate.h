/* The generators behind `ringtree generate`. */
#pragma once

#include "cli/options.h"

typedef struct {
    const char *name;
    Syntax syntax;
    size_t plan_size;
    /* Opens no file. `given` is as from options_parse. */
    bool (*check)(const void *plan, GHashTable *given, GError **error);
    bool (*write)(const void *plan, GHashTable *given, char *const *operands, GString *text,
                  GError **error);
} Generator;

extern const Generator platform_generator;
extern const Generator deployment_generator;
extern const Generator events_generator;

/*
 * Checks "generate WHAT [OPERAND] [OPTION...]" without opening a file or printing anything, so as
 * to refuse it in advance. It reorders `argv`.
 */
bool generate_check(int argc, char **argv, GError **error);

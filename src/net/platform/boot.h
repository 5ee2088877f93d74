/* Starts SimGrid with settings that suit any number of actors. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum {
    ACTOR_STACK_KIB = 64
};

/* The arguments, which end with NULL, come after our own and so override them. */
void boot_simgrid(const char *const *arguments);
/* Whether SimGrid's traces, plugins or logs are on. Ask once the platform is loaded. */
bool boot_is_watched(const char *const *arguments);

/* How deep an actor's stack has been used, given the frame of its first function. */
size_t boot_stack_depth(const char *top);

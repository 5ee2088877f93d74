/* Makes a failing schedule as small as it can. Each trial runs in a child, so it may crash. */
#pragma once

#include "explore/explorer.h"

/* Zeroed memory that later children share with this process. It lasts until that ends. */
void *isolation_share(size_t size);
/* Runs the function in a child process, and waits. Returns the status as waitpid gives it. */
int isolation_run(void (*work)(void *context), void *context);
/* The process gets SIGVTALRM once it has computed for so long from now; never for 0. */
void isolation_limit_seconds(int seconds);

/*
 * The smallest schedule found that fails in the same way, and a sentence on how. NULL if this one
 * does not fail when it is run again.
 */
Schedule *shrink_schedule(const Schedule *schedule, char **failure);

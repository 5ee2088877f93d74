/* The child processes of a sweep. None outlives its parent, and no shell reads their arguments. */
#pragma once

#include "base/error.h"

#include <stdio.h>

/* The absolute path of this program. */
const char *process_program(void);

typedef struct {
    const char *program;
    const char *const *arguments; /* After the program's name, ending with NULL. */
    const char *folder;           /* These three are inherited when NULL. */
    FILE *output;
    FILE *errors;
} Launch;

bool process_start(const Launch *launch, GPid *child, GError **error);
/* Starts the child and waits for it. `status` is as waitpid gives it. */
bool process_run(const Launch *launch, int *status, GError **error);

/* Appends a space and a word, quoted if a shell would read it otherwise. */
void process_append_word(GString *command, const char *word);

/* The commit that the program was built from, with "-modified" if it differed; NULL if unknown. */
extern const char *const RINGTREE_COMMIT;

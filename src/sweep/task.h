/* One run of a sweep, described fully enough for another process or machine to do it. */
#pragma once

#include "base/error.h"

/* The sections of an experiment file that describe a run. The first three make its inputs. */
typedef enum {
    STAGE_PLATFORM,
    STAGE_DEPLOYMENT,
    STAGE_EVENTS,
    STAGE_RUN,
    STAGE_MEASURE,
    STAGE_COUNT,
} Stage;

/* Ends with NULL. */
extern const char *const STAGE_NAMES[];
/* What the inputs are called when they are generated. */
extern const char *const INPUT_FILES[STAGE_RUN];
/* The options that name a file. Ends with NULL. */
extern const char *const PATH_OPTIONS[];

typedef struct {
    char *base; /* The folder that relative paths start from. */
    uint64_t seed;
    GStrv options[STAGE_COUNT]; /* Each is "--key=value" or "--flag". */
} Task;

void task_free(Task *task);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Task, task_free)

/* The value of an option, or NULL. */
const char *task_option(const Task *task, Stage stage, const char *key);
/* The absolute path of an input that is a file rather than generated, or NULL. Free it. */
char *task_file(const Task *task, Stage stage);
/* The same for any of PATH_OPTIONS. */
char *task_path(const Task *task, Stage stage, const char *key);
bool task_has_relative_paths(const Task *task);
/* When the window starts. */
bool task_measure_from(const Task *task, double *seconds, GError **error);

/*
 * The arguments of the ringtree command that does a stage, from the command's name on. Generated
 * inputs and the result are in `folder`. Free with g_strfreev.
 */
GStrv task_command(const Task *task, Stage stage, const char *folder);
bool task_generates(const Task *task, Stage stage);
/* The file that a run in that folder reads, generated or not. Free with g_free. */
char *task_input(const Task *task, Stage stage, const char *folder);

#define TASK_RESULT "result"

bool task_save(const Task *task, const char *folder, GError **error);
Task *task_load(const char *folder, GError **error);

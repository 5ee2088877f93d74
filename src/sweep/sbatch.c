#include "sweep/sbatch.h"

#include "base/process.h"

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TICK_MICROSECONDS = 20000,
    TICKS_PER_POLL = 25
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

/* Appends what the file has gained, without moving the offset that we share with its writer. */
static void read_more(FILE *file, GString *text)
{
    char block[BUFSIZ];
    for (ssize_t size; (size = pread(fileno(file), block, sizeof block, (off_t)text->len)) > 0;) {
        g_string_append_len(text, block, size);
    }
}

static bool has_line(const GString *text, const char *pattern)
{
    return g_regex_match_simple(pattern, text->str, G_REGEX_RAW | G_REGEX_MULTILINE, 0);
}

/*
 * Slurm names the limit on a line of its own, as in AssocMaxSubmitJobLimit or
 * QOSGrpSubmitJobsLimit. The sentence that follows is the same for limits on time and size.
 */
static bool is_over_a_limit(const GString *errors)
{
    return has_line(errors, "SubmitJob|Invalid job array specification") ||
           (has_line(errors, "job submit limit") && !has_line(errors, "error: (QOS|Assoc|Max)"));
}

/*
 * A status other than 0 may be that of the worst task. The job's id tells it from a refusal, but
 * --quiet hides the id. It never hides an error.
 */
static SbatchAnswer judge(int status, const GString *output, const GString *errors, bool has_run)
{
    if (status == 0 || has_run || has_line(output, "^[0-9]+(;.*)?$") ||
        (errors->len == 0 && WIFEXITED(status))) {
        return SBATCH_ENDED;
    }
    return is_over_a_limit(errors) ? SBATCH_TOO_MANY : SBATCH_REFUSED;
}

bool sbatch_run(const char *const *arguments, const char *folder, SbatchPoll poll, void *context,
                SbatchAnswer *answer, GError **error)
{
    g_autoptr(FILE) output_file = tmpfile();
    g_autoptr(FILE) error_file = tmpfile();
    if (output_file == NULL || error_file == NULL) {
        return fail(error, "a temporary file cannot be created; free some space in /tmp");
    }
    const Launch launch = {"sbatch", arguments, folder, output_file, error_file};
    GPid sbatch = 0;
    if (!process_start(&launch, &sbatch, error)) {
        return false;
    }
    g_autoptr(GString) output = g_string_new(NULL);
    g_autoptr(GString) errors = g_string_new(NULL);
    size_t shown = 0;
    int status = 0;
    for (uint64_t tick = 1; waitpid(sbatch, &status, WNOHANG) == 0; tick++) {
        g_usleep(TICK_MICROSECONDS);
        if (tick % TICKS_PER_POLL == 0) {
            poll(context);
            read_more(error_file, errors);
            fputs(errors->str + shown, stderr);
            shown = errors->len;
        }
    }
    read_more(output_file, output);
    read_more(error_file, errors);
    fputs(errors->str + shown, stderr);
    *answer = judge(status, output, errors, poll(context));
    return true;
}

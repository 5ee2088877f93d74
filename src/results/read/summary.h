/* A result folder's summary.json, read back. */
#pragma once

#include "base/error.h"
#include "node/settings.h"

#include <jansson.h>

#define SUMMARY_NAME "summary.json"
#define RESULT_FORMAT 1

/* Refuses a folder that is no result or has a later format. The caller releases the object. */
json_t *summary_read(const char *folder, GError **error);
/* A field of the summary, or of an object within it; 0 if there is none. */
double summary_number(const json_t *object, const char *key);

/*
 * Sentences for the closing lines and the top of a report, to be freed with g_free. Each is NULL
 * when there is nothing to say, or the folder is too old to tell.
 */
char *summary_tell_window(const json_t *summary);
/* Operations that failed, found nothing or were wrong. */
char *summary_tell_outcomes(const json_t *summary);
char *summary_tell_live_timeouts(const json_t *summary);
/* Bytes that the network did not carry, or carried without their being counted. */
char *summary_tell_carried_bytes(const json_t *summary);
char *summary_tell_long_overrun(const json_t *summary);
/* The settings that the run had, to be freed with g_free. */
ProtocolSettings *summary_settings(const Protocol *protocol, const char *folder,
                                   const json_t *summary, GError **error);
/* It is a fault if the field is not the total that was found in a file. */
void summary_check_total(const json_t *summary, const char *field, const char *file, uint64_t found,
                         Verdict *verdict);

#include "node/timeout.h"

#include "base/parse.h"

#include <math.h>

enum {
    MOST_TRIES = 100
};

static const double TOLERATED_MISTAKES = 1e-6;
static const double LEAST_DEFAULT_SECONDS = 0.5;
static const double ROUND_TRIPS = 4;

bool timeout_parse(GHashTable *given, Timeout *timeout, GError **error)
{
    const char *text = g_hash_table_lookup(given, "timeout");
    *timeout = (Timeout){LEAST_DEFAULT_SECONDS, text != NULL};
    return text == NULL || parse_real("--timeout", text, 1e-6, 1e9, &timeout->seconds, error);
}

void timeout_adapt(Timeout *timeout, double round_trip_seconds)
{
    if (!timeout->is_given) {
        timeout->seconds = MAX(LEAST_DEFAULT_SECONDS, ROUND_TRIPS * round_trip_seconds);
    }
}

bool tries_parse(GHashTable *given, Tries *tries, GError **error)
{
    const char *text = g_hash_table_lookup(given, "tries");
    uint64_t count = 1;
    const bool is_read =
        text == NULL || parse_integer("--tries", text, 1, MOST_TRIES, &count, error);
    *tries = (Tries){(uint32_t)count, text != NULL};
    return is_read;
}

void tries_expect_loss(Tries *tries, double probability)
{
    const double silence = 1 - (1 - probability) * (1 - probability);
    while (!tries->is_given && tries->count < MOST_TRIES &&
           pow(silence, tries->count) > TOLERATED_MISTAKES) {
        tries->count++;
    }
}

#include "base/random.h"

#include <assert.h>

GRand *random_stream(uint64_t seed, const char *purpose)
{
    const guint32 words[] = {(guint32)seed, (guint32)(seed >> 32), g_str_hash(purpose)};
    return g_rand_new_with_seed_array(words, G_N_ELEMENTS(words));
}

uint32_t random_below(GRand *random, uint32_t bound)
{
    assert(bound > 0 && bound <= INT32_MAX);
    return (uint32_t)g_rand_int_range(random, 0, (gint32)bound);
}

uint64_t random_bits(GRand *random)
{
    const uint64_t high = g_rand_int(random);
    return high << 32 | g_rand_int(random);
}

double random_real(Random *random)
{
    return g_rand_double(random);
}

double random_between(Random *random, double least, double most)
{
    return g_rand_double_range(random, least, most);
}

bool random_coin(Random *random)
{
    return g_rand_boolean(random);
}

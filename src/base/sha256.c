/* GLib does not use the processor's instructions for SHA-256, which are several times faster. */
#include "base/sha256.h"

#include <glib.h>

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    BLOCK_BYTES = 64,
    ROUNDS = 64,
    STATE_WORDS = 8,
};

typedef struct {
    uint32_t state[STATE_WORDS];
    uint32_t constants[ROUNDS];
} Hash;

static bool has_instructions(void)
{
    unsigned a = 0;
    unsigned b = 0;
    unsigned c = 0;
    unsigned d = 0;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) != 0 && (b & bit_SHA) != 0;
}

/* FIPS 180-4 takes the first 32 bits after the point of the primes' square and cube roots. */
static Hash hash_new(void)
{
    Hash hash = {0};
    for (uint32_t number = 2, count = 0; count < ROUNDS; number++) {
        uint32_t divisor = 2;
        while (number % divisor != 0) {
            divisor++;
        }
        if (divisor == number && count < STATE_WORDS) {
            hash.state[count] = (uint32_t)(uint64_t)ldexp(sqrt(number), 32);
        }
        if (divisor == number) {
            hash.constants[count++] = (uint32_t)(uint64_t)ldexp(cbrt(number), 32);
        }
    }
    return hash;
}

__attribute__((target("sha,ssse3"))) static void add_blocks(Hash *hash, const char *bytes,
                                                            size_t count)
{
    const __m128i big_endian = _mm_set_epi8(12, 13, 14, 15, 8, 9, 10, 11, 4, 5, 6, 7, 0, 1, 2, 3);
    /* The instructions want the state's words, A to H, in these two groups. */
    static const uint8_t ORDER[STATE_WORDS] = {5, 4, 1, 0, 7, 6, 3, 2};
    uint32_t grouped[STATE_WORDS];
    for (size_t i = 0; i < STATE_WORDS; i++) {
        grouped[i] = hash->state[ORDER[i]];
    }
    __m128i abef = _mm_loadu_si128((const void *)grouped);
    __m128i cdgh = _mm_loadu_si128((const void *)(grouped + 4));
    for (; count > 0; count--, bytes += BLOCK_BYTES) {
        const __m128i earlier[] = {abef, cdgh};
        __m128i words[ROUNDS / 4];
#pragma GCC unroll 16
        for (size_t i = 0; i < ROUNDS / 4; i++) {
            if (i < 4) {
                words[i] =
                    _mm_shuffle_epi8(_mm_loadu_si128((const void *)(bytes + 16 * i)), big_endian);
            } else {
                const __m128i part = _mm_add_epi32(_mm_sha256msg1_epu32(words[i - 4], words[i - 3]),
                                                   _mm_alignr_epi8(words[i - 1], words[i - 2], 4));
                words[i] = _mm_sha256msg2_epu32(part, words[i - 1]);
            }
            const __m128i sum =
                _mm_add_epi32(words[i], _mm_loadu_si128((const void *)&hash->constants[4 * i]));
            cdgh = _mm_sha256rnds2_epu32(cdgh, abef, sum);
            abef = _mm_sha256rnds2_epu32(abef, cdgh, _mm_srli_si128(sum, 8));
        }
        abef = _mm_add_epi32(abef, earlier[0]);
        cdgh = _mm_add_epi32(cdgh, earlier[1]);
    }
    _mm_storeu_si128((void *)grouped, abef);
    _mm_storeu_si128((void *)(grouped + 4), cdgh);
    for (size_t i = 0; i < STATE_WORDS; i++) {
        hash->state[ORDER[i]] = grouped[i];
    }
}

static char *hash_by_instructions(const char *bytes, size_t size)
{
    Hash hash = hash_new();
    add_blocks(&hash, bytes, size / BLOCK_BYTES);
    const size_t rest = size % BLOCK_BYTES;
    const uint64_t bits = GUINT64_TO_BE((uint64_t)size * 8);
    const size_t blocks = rest + 1 + sizeof bits > BLOCK_BYTES ? 2 : 1;
    char padded[2 * BLOCK_BYTES] = {0};
    memcpy(padded, bytes + size - rest, rest);
    padded[rest] = '\x80';
    memcpy(padded + blocks * BLOCK_BYTES - sizeof bits, &bits, sizeof bits);
    add_blocks(&hash, padded, blocks);
    GString *digest = g_string_new(NULL);
    for (size_t i = 0; i < STATE_WORDS; i++) {
        g_string_append_printf(digest, "%08x", hash.state[i]);
    }
    return g_string_free(digest, FALSE);
}
#endif

char *sha256_of(const char *bytes, size_t size)
{
#ifdef __x86_64__
    if (has_instructions()) {
        return hash_by_instructions(bytes, size);
    }
#endif
    return g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)bytes, size);
}

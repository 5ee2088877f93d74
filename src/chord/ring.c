#include "chord/ring.h"

#include <glib.h>
#include <string.h>

enum {
    SHA1_BYTES = 20
};

FingerSet fingers_starting_in(Arc arc, NodeId node, uint32_t bits)
{
    FingerSet fingers = 0;
    for (uint32_t finger = 0; finger < bits; finger++) {
        fingers |= (FingerSet)arc_holds(arc, finger_start(node, finger, bits)) << finger;
    }
    return fingers;
}

bool ring_in_far_half(NodeId node, uint64_t key, uint32_t bits)
{
    return ring_between(finger_start(node, bits - 1, bits), key, node);
}

uint32_t ring_owner_position(const IdList *members, uint64_t key)
{
    uint32_t low = 0;
    uint32_t high = members->count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (members->items[middle] < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low == members->count ? 0 : low;
}

static uint64_t hash_text(const char *text)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA1);
    g_checksum_update(checksum, (const guchar *)text, -1);
    guint8 digest[SHA1_BYTES];
    gsize length = sizeof(digest);
    g_checksum_get_digest(checksum, digest, &length);
    uint64_t tail = 0;
    memcpy(&tail, digest + SHA1_BYTES - sizeof(tail), sizeof(tail));
    return GUINT64_FROM_BE(tail);
}

Key ring_key(const char *text, uint32_t bits)
{
    guint64 number = 0;
    if (g_ascii_string_to_unsigned(text, 10, 0, ring_last_key(bits), &number, NULL)) {
        return (Key){number, ""};
    }
    return (Key){hash_text(text) & ring_last_key(bits), text};
}

/* The inside of a store, and moving many records at once, which a filter picks. */
#pragma once

#include "node/port.h"
#include "ringtree/store.h"

/* All zero is an empty store, which costs no memory. */
struct Store {
    GTree *records;
    uint64_t arrivals;
};

/* A set of key ids. */
typedef struct {
    bool (*accepts)(const void *context, uint64_t id);
    const void *context;
} KeyFilter;
#define ALL_KEYS ((KeyFilter){0})

/* A decimal integer that fits stands for itself; other text for its SHA-1 modulo 2^bits. */
Key store_key(const char *text, uint32_t bits);

void store_clear(Store *store);

/* Records in key order, valid until they are removed. The caller frees the array. */
GPtrArray *store_select(const Store *store, KeyFilter filter);
/* Leaves no marker. */
void store_drop(Store *store, KeyFilter filter);
/* Equal for two stores that hold the same records for those keys. */
uint64_t store_digest(const Store *store, KeyFilter filter);

/* The record's name and its value, if it has one, become the next two texts. */
RecordBody store_attach_record(const Record *record, MessageDraft *draft);
/* The record points into the message. `texts` moves past it, as in message_next_text. */
Record store_read_record(const RecordBody *body, const char **texts);

/* Adds the records as the next part of the draft's list, and as all of its text. */
ListLength store_attach(const Store *store, KeyFilter filter, MessageDraft *draft);
/* Merges those records of such a part that pass the filter. */
void store_merge_attached(Store *store, KeyFilter filter, const Message *message, IdList part);

/* No write from that time on gets a lower version. */
uint64_t store_version_at(double seconds);

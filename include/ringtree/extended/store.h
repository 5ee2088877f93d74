/* Moving many records at once, which a filter picks. */
#pragma once

#include "ringtree/extended/message.h"
#include "ringtree/store.h"

/* A set of key ids. */
typedef struct {
    bool (*accepts)(const void *context, uint64_t id);
    const void *context;
} KeyFilter;
#define ALL_KEYS ((KeyFilter){0})

/* A decimal integer that fits stands for itself; other text for its SHA-1 modulo 2^bits. */
Key store_key(const char *text, uint32_t bits);

/* A store beside the node's own. */
Store *store_new(void);
void store_free(Store *store);
void store_clear(Store *store);

/* How many copies it has taken: see a record's `arrival`. */
uint64_t store_arrivals(const Store *store);

/* As store_next, among the records that pass the filter. */
const Record *store_next_of(const Store *store, KeyFilter filter, const Record *record);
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

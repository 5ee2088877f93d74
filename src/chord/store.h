/* The values that one node holds. Copies meet in any order, and the later version wins. */
#pragma once

#include "chord/ring.h"
#include "chord/wire.h"

typedef struct {
    Key key;
    const char *value; /* NULL once deleted: the record stays, so that no old copy comes back. */
    uint64_t version;
    uint64_t arrival; /* The store's `arrivals` when a copy last came in. */
} Record;

/* All zero is an empty store. */
typedef struct {
    GTree *records;
    uint64_t arrivals;
} Store;

void store_clear(Store *store);
const Record *store_find(const Store *store, Key key);
/* Copies the record in, unless a later version is there. */
void store_merge(Store *store, const Record *record);

/* The records of an arc, in key order. Valid until the store changes; the caller frees the array.
 */
GPtrArray *store_select(const Store *store, Arc arc);
void store_remove(Store *store, const Record *record);
void store_drop(Store *store, Arc arc);
/* Equal for two stores that hold the same versions in the arc. */
uint64_t store_digest(const Store *store, Arc arc);

void record_pack(const Record *record, Payload *payload);
Record record_unpack(Unpacker *unpacker);
void records_pack(const GPtrArray *records, Payload *payload);
void store_pack(const Store *store, Arc arc, Payload *payload);
/* Merges those of the packed records that lie in the arc. */
void store_unpack(Store *store, Arc arc, Unpacker *unpacker);

#define WHOLE_RING ((Arc){0, 0})

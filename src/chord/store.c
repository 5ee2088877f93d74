#include "chord/store.h"

#include <string.h>

static int compare_records(const void *left, const void *right, G_GNUC_UNUSED void *context)
{
    const Key *a = &((const Record *)left)->key;
    const Key *b = &((const Record *)right)->key;
    return a->id != b->id ? ids_compare(&a->id, &b->id) : strcmp(a->name, b->name);
}

static void free_record(void *data)
{
    Record *record = data;
    g_free((char *)record->key.name);
    g_free((char *)record->value);
    g_free(record);
}

void store_clear(Store *store)
{
    g_clear_pointer(&store->records, g_tree_destroy);
}

static Record *find_record(const Store *store, Key key)
{
    return store->records == NULL ? NULL : g_tree_lookup(store->records, &(Record){.key = key});
}

const Record *store_find(const Store *store, Key key)
{
    return find_record(store, key);
}

void store_merge(Store *store, const Record *record)
{
    if (store->records == NULL) {
        store->records = g_tree_new_full(compare_records, NULL, free_record, NULL);
    }
    Record *held = find_record(store, record->key);
    if (held == NULL) {
        held = g_new0(Record, 1);
        held->key = (Key){record->key.id, g_strdup(record->key.name)};
        g_tree_insert(store->records, held, held);
    }
    if (record->version > held->version) {
        g_free((char *)held->value);
        held->value = g_strdup(record->value);
        held->version = record->version;
    }
    held->arrival = ++store->arrivals;
}

GPtrArray *store_select(const Store *store, Arc arc)
{
    GPtrArray *selected = g_ptr_array_new();
    GTreeNode *place = store->records == NULL ? NULL : g_tree_node_first(store->records);
    for (; place != NULL; place = g_tree_node_next(place)) {
        Record *record = g_tree_node_value(place);
        if (arc_holds(arc, record->key.id)) {
            g_ptr_array_add(selected, record);
        }
    }
    return selected;
}

void store_remove(Store *store, const Record *record)
{
    g_tree_remove(store->records, record);
}

void store_drop(Store *store, Arc arc)
{
    g_autoptr(GPtrArray) records = store_select(store, arc);
    for (guint i = 0; i < records->len; i++) {
        store_remove(store, records->pdata[i]);
    }
}

uint64_t store_digest(const Store *store, Arc arc)
{
    g_autoptr(GPtrArray) records = store_select(store, arc);
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_MD5);
    for (guint i = 0; i < records->len; i++) {
        const Record *record = records->pdata[i];
        const uint64_t words[] = {record->key.id, g_str_hash(record->key.name), record->version};
        g_checksum_update(checksum, (const guchar *)words, sizeof(words));
    }
    uint64_t digest[2];
    gsize length = sizeof(digest);
    g_checksum_get_digest(checksum, (guint8 *)digest, &length);
    return digest[0];
}

void record_pack(const Record *record, Payload *payload)
{
    payload_add(payload, record->key.id);
    payload_add(payload, record->version);
    payload_add(payload, record->value != NULL);
    payload_add_text(payload, record->key.name);
    if (record->value != NULL) {
        payload_add_text(payload, record->value);
    }
}

Record record_unpack(Unpacker *unpacker)
{
    Record record = {.key.id = unpack_word(unpacker)};
    record.version = unpack_word(unpacker);
    record.key.name = unpack_text(unpacker);
    record.value = unpack_word(unpacker) ? unpack_text(unpacker) : NULL;
    return record;
}

void records_pack(const GPtrArray *records, Payload *payload)
{
    payload_add(payload, records->len);
    for (guint i = 0; i < records->len; i++) {
        record_pack(records->pdata[i], payload);
    }
}

void store_pack(const Store *store, Arc arc, Payload *payload)
{
    g_autoptr(GPtrArray) records = store_select(store, arc);
    records_pack(records, payload);
}

void store_unpack(Store *store, Arc arc, Unpacker *unpacker)
{
    for (uint64_t left = unpack_word(unpacker); left > 0; left--) {
        const Record record = record_unpack(unpacker);
        if (arc_holds(arc, record.key.id)) {
            store_merge(store, &record);
        }
    }
}

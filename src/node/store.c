#include "node/runtime.h"

#include <string.h>

enum {
    SHA1_BYTES = 20,
    RECORD_WORDS = sizeof(RecordBody) / sizeof(uint64_t),
};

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

Key store_key(const char *text, uint32_t bits)
{
    assert(bits >= 1 && bits <= 64);
    const uint64_t last = largest_id(bits);
    guint64 number = 0;
    if (g_ascii_string_to_unsigned(text, 10, 0, last, &number, NULL)) {
        return (Key){number, ""};
    }
    return (Key){hash_text(text) & last, text};
}

uint64_t store_version_at(double seconds)
{
    /* Positive doubles are in the same order as their bit patterns. */
    uint64_t pattern = 0;
    memcpy(&pattern, &seconds, sizeof(pattern));
    return pattern;
}

uint64_t store_next_version(const Port *port, uint64_t earlier)
{
    return MAX(earlier + 1, store_version_at(port_now(port)));
}

static bool passes(KeyFilter filter, const Record *record)
{
    return filter.accepts == NULL || filter.accepts(filter.context, record->key.id);
}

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

Store *port_store(Port *port)
{
    return &port_runtime(port)->store;
}

void store_clear(Store *store)
{
    g_clear_pointer(&store->records, g_tree_destroy);
}

Store *store_new(void)
{
    return g_new0(Store, 1);
}

void store_free(Store *store)
{
    store_clear(store);
    g_free(store);
}

static Record *find_record(const Store *store, Key key)
{
    return store->records == NULL ? NULL : g_tree_lookup(store->records, &(Record){.key = key});
}

const Record *store_find(const Store *store, Key key)
{
    return find_record(store, key);
}

const Record *store_next(const Store *store, const Record *record)
{
    if (store->records == NULL) {
        return NULL;
    }
    GTreeNode *place = record == NULL ? g_tree_node_first(store->records)
                                      : g_tree_upper_bound(store->records, record);
    return place != NULL ? g_tree_node_value(place) : NULL;
}

/* Two nodes that cannot reach each other may give one version to two values. */
bool record_supersedes(const Record *record, const Record *other)
{
    return record->version > other->version ||
           (record->version == other->version && g_strcmp0(record->value, other->value) > 0);
}

void store_merge(Store *store, const Record *record)
{
    assert(record->version > 0);
    if (store->records == NULL) {
        store->records = g_tree_new_full(compare_records, NULL, free_record, NULL);
    }
    Record *held = find_record(store, record->key);
    if (held == NULL) {
        held = g_new0(Record, 1);
        held->key = (Key){record->key.id, g_strdup(record->key.name)};
        g_tree_insert(store->records, held, held);
    }
    if (record_supersedes(record, held)) {
        g_free((char *)held->value);
        held->value = g_strdup(record->value);
        held->version = record->version;
    }
    held->arrival = ++store->arrivals;
}

uint64_t store_arrivals(const Store *store)
{
    return store->arrivals;
}

const Record *store_next_of(const Store *store, KeyFilter filter, const Record *record)
{
    do {
        record = store_next(store, record);
    } while (record != NULL && !passes(filter, record));
    return record;
}

/* In key order. One walk is quicker than a search for each. */
static GPtrArray *select_records(const Store *store, KeyFilter filter)
{
    GPtrArray *selected = g_ptr_array_new();
    GTreeNode *place = store->records == NULL ? NULL : g_tree_node_first(store->records);
    for (; place != NULL; place = g_tree_node_next(place)) {
        Record *record = g_tree_node_value(place);
        if (passes(filter, record)) {
            g_ptr_array_add(selected, record);
        }
    }
    return selected;
}

void store_remove(Store *store, const Record *record)
{
    g_tree_remove(store->records, record);
}

void store_drop(Store *store, KeyFilter filter)
{
    g_autoptr(GPtrArray) records = select_records(store, filter);
    for (guint i = 0; i < records->len; i++) {
        store_remove(store, records->pdata[i]);
    }
}

uint64_t store_digest(const Store *store, KeyFilter filter)
{
    g_autoptr(GPtrArray) records = select_records(store, filter);
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_MD5);
    for (guint i = 0; i < records->len; i++) {
        const Record *record = records->pdata[i];
        const uint64_t words[] = {record->key.id, g_str_hash(record->key.name), record->version,
                                  record->value != NULL ? g_str_hash(record->value) + UINT64_C(1)
                                                        : 0};
        g_checksum_update(checksum, (const guchar *)words, sizeof(words));
    }
    uint64_t digest[2];
    gsize length = sizeof(digest);
    g_checksum_get_digest(checksum, (guint8 *)digest, &length);
    return digest[0];
}

RecordBody store_attach_record(const Record *record, MessageDraft *draft)
{
    message_draft_text(draft, record->key.name);
    if (record->value != NULL) {
        message_draft_text(draft, record->value);
    }
    return (RecordBody){record->key.id, record->version, record->value != NULL};
}

RecordBody port_enclose_record(G_GNUC_UNUSED Port *port, const Record *record, Letter *letter)
{
    static MessageDraft enclosure; /* Only one handler runs at a time. */
    message_draft_clear(&enclosure);
    const RecordBody body = store_attach_record(record, &enclosure);
    letter->text = enclosure.text;
    letter->text_length = enclosure.text_length;
    return body;
}

Record store_read_record(const RecordBody *body, const char **texts)
{
    Record record = {.key = {body->key, message_next_text(texts)}, .version = body->version};
    record.value = body->has_value ? message_next_text(texts) : NULL;
    return record;
}

Record message_record(const Message *message, const RecordBody *body)
{
    const char *texts = message_text(message);
    return store_read_record(body, &texts);
}

ListLength store_attach(const Store *store, KeyFilter filter, MessageDraft *draft)
{
    assert(draft->text == NULL);
    g_autoptr(GPtrArray) records = select_records(store, filter);
    for (guint i = 0; i < records->len; i++) {
        const RecordBody body = store_attach_record(records->pdata[i], draft);
        uint64_t words[RECORD_WORDS];
        ids_insert(&draft->list, draft->list.count, memcpy(words, &body, sizeof(body)),
                   RECORD_WORDS);
    }
    return (ListLength)records->len * RECORD_WORDS;
}

void store_merge_attached(Store *store, KeyFilter filter, const Message *message, IdList part)
{
    assert(part.count % RECORD_WORDS == 0);
    const char *texts = message_text(message);
    for (uint32_t i = 0; i < part.count; i += RECORD_WORDS) {
        const Record record = store_read_record((const RecordBody *)&part.items[i], &texts);
        if (passes(filter, &record)) {
            store_merge(store, &record);
        }
    }
}

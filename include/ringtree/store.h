/*
 * The values that one node holds. Copies meet in any order, and the later version wins. Which node
 * should hold which key is the overlay's business.
 */
#pragma once

#include "ringtree/port.h"

/* A key as the user wrote it. Two names may hash to one id, and are still two keys. */
typedef struct {
    uint64_t id;
    const char *name; /* Empty for a number. */
} Key;

typedef struct {
    Key key;
    const char *value; /* NULL once deleted: the record stays, so that no old copy comes back. */
    uint64_t version;  /* Above 0. */
    uint64_t arrival;  /* Set by a store: how many copies it had taken when one last came in. */
} Record;

/* Of two copies of a key: the later version wins, and of equal ones the greater value. */
bool record_supersedes(const Record *record, const Record *other);

typedef struct Store Store;

/* The node's own, which is empty at each start. */
Store *port_store(Port *port);

/* A version above `earlier` that also grows with time, as if the nodes' clocks agreed. */
uint64_t store_next_version(const Port *port, uint64_t earlier);

/* The record, which may be a deletion marker, or NULL. Valid until it is removed. */
const Record *store_find(const Store *store, Key key);
/* The record after that one in key order, the first for NULL, or NULL at the end. */
const Record *store_next(const Store *store, const Record *record);
/* Copies the record in, unless one that supersedes it is there. */
void store_merge(Store *store, const Record *record);
/* Forgets a record, and leaves no marker. */
void store_remove(Store *store, const Record *record);

/* A record in a message. Its name and its value, if it has one, are in the text. */
MESSAGE_STRUCT(RecordBody, (uint64_t, key), (uint64_t, version), (uint64_t, has_value));

/* Sets the letter's text, which lasts until the next call or the end of the handler. */
RecordBody port_enclose_record(Port *port, const Record *record, Letter *letter);
/* The record that was enclosed. It points into the message. */
Record message_record(const Message *message, const RecordBody *body);

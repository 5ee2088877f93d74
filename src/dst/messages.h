/* The DST's messages. docs/dst.md says who sends each, and when. */
#pragma once

#include "overlay/traversal.h"

typedef enum {
    /* Asking for an operation. */
    DST_JOIN_REQUEST = TRAVERSAL_TYPE_COUNT,
    DST_LEAVE_REQUEST,
    /* Synchronisation. */
    DST_LOCK,
    DST_LOCK_PRED,
    DST_LOCK_GRANTED,
    DST_LOCK_REFUSED,
    DST_AWAIT,
    DST_WAKE,
    DST_ACK,
    DST_RELEASE,
    /* Representatives and predecessors. */
    DST_GET_ROW,
    DST_ENROL,
    DST_ROW,
    DST_ADD_PRED,
    DST_DEL_PRED,
    /* Joins. */
    DST_SPLIT,
    DST_HAND_OVER,
    DST_CONNECT_SPLIT_GROUPS,
    DST_WELCOME,
    DST_NEW_BROTHER,
    /* Departures. */
    DST_LEAVE,
    DST_DEL_BRO,
    DST_REPLACE_BRO,
    DST_MERGE_REQUEST,
    DST_GET_SIZE,
    DST_SIZE,
    DST_MERGE,
    DST_CLEAN_UPPER_STAGE,
    DST_ADD_BRO_ARRAY,
    DST_TRANSFER,
    DST_CUT_NODE,
    DST_UPDATE_UPPER_STAGE,
    DST_TYPE_COUNT,
} DstType;

/* The first field of every task: who must hear that it is done. */
typedef struct {
    NodeId to;
    uint64_t ticket;
} ReplyTo;

/* A task with this ticket gets no reply: it is the last for its receiver, and releases it. */
#define NO_TICKET 0

/* The first field of every wave. */
typedef struct {
    ReplyTo reply;
    uint64_t rows; /* The receiver passes it on along its rows below this one. */
} Wave;

/* One attempt of an operation at taking its locks. */
typedef struct {
    NodeId coordinator;
    uint64_t serial;
} AttemptId;

typedef struct {
    AttemptId id;
    uint64_t scope; /* The stage of the group that it locks. */
    uint64_t age;   /* When the operation first started, in microseconds. */
} Attempt;

typedef struct {
    NodeId subject; /* The newcomer or the leaver. */
    NodeId anchor;  /* The contact or the leaver: the request goes to this node's leader. */
    uint64_t age;
} RequestBody;

typedef struct {
    Wave wave;
    Attempt attempt;
    NodeId first; /* Within a stage-0 group the lock goes round, from this node. */
} LockBody;

typedef struct {
    uint64_t ticket;
    uint64_t value; /* Only in `lock_refused`, the node that refused, and in `size`. */
} ReplyBody;

typedef struct {
    ReplyTo reply;
    uint64_t stage;
} StageBody;

/* replace_bro and update_upper_stage: the sender stops being the receiver's representative. */
typedef struct {
    ReplyTo reply;
    uint64_t stage;
    NodeId new_rep;
} ReplaceBody;

/* del_pred and hand_over, which go from node to node on a client's behalf. */
typedef struct {
    ReplyTo reply;
    uint64_t stage;
    NodeId client;
} ErrandBody;

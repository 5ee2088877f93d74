/*
 * The DST with the messages of C. Enderlin's thesis. docs/dst-thesis.md goes with it.
 *
 * The thesis's routines call each other and wait. So a handler here is a coroutine: it returns at
 * each AWAIT, and goes on from there once the replies are in. Only the fields of its Task keep
 * their values across a wait. A call is two messages, and a call to oneself is free.
 */
#pragma once

#include "dst/settings.h"
#include "dst/table.h"
#include "ringtree/extended/metrics.h"

typedef enum {
    EDITION_PRINTED,
    EDITION_LATER, /* The author's simulator from September 2012 on. */
} Edition;

typedef struct {
    DstSettings dst; /* First, for the checker and the files. */
    Edition edition;
} ThesisSettings;

typedef struct {
    Table table; /* First, likewise. */
    const ThesisSettings *settings;
    bool is_locked;
    bool has_left;
} ThesisNode;

/* The type after each call is its reply. */
typedef enum {
    CALL_JOIN_REQUEST = FIRST_MESSAGE_TYPE,
    CALL_LOCK = CALL_JOIN_REQUEST + 2,
    CALL_SPLIT_REQUEST = CALL_LOCK + 2,
    CALL_ADD_STAGE = CALL_SPLIT_REQUEST + 2,
    CALL_SPLIT = CALL_ADD_STAGE + 2,
    CALL_CONNECT_SPLIT_GROUPS = CALL_SPLIT + 2,
    CALL_UNLOCK = CALL_CONNECT_SPLIT_GROUPS + 2,
    CALL_NEW_BROTHER = CALL_UNLOCK + 2,
    CALL_GET_REP = CALL_NEW_BROTHER + 2,
    CALL_NB_PRED = CALL_GET_REP + 2,
    CALL_ADD_PRED = CALL_NB_PRED + 2,
    CALL_DEL_PRED = CALL_ADD_PRED + 2,
    CALL_LEAVE = CALL_DEL_PRED + 2,
    CALL_DEL_BRO = CALL_LEAVE + 2,
    CALL_REPLACE_BRO = CALL_DEL_BRO + 2,
    CALL_MERGE_REQUEST = CALL_REPLACE_BRO + 2,
    CALL_MERGE_OR_TRANSFER = CALL_MERGE_REQUEST + 2,
    CALL_GET_SIZE = CALL_MERGE_OR_TRANSFER + 2,
    CALL_MERGE = CALL_GET_SIZE + 2,
    CALL_BROADCAST_MERGE = CALL_MERGE + 2,
    CALL_CLEAN_UPPER_STAGE = CALL_BROADCAST_MERGE + 2,
    CALL_TRANSFER = CALL_CLEAN_UPPER_STAGE + 2,
    CALL_CUT_NODE = CALL_TRANSFER + 2,
    CALL_SHIFT_BRO = CALL_CUT_NODE + 2,
    CALL_DEL_MEMBER = CALL_SHIFT_BRO + 2,
    CALL_BR_ADD_BRO_ARRAY = CALL_DEL_MEMBER + 2,
    CALL_ADD_BRO_ARRAY = CALL_BR_ADD_BRO_ARRAY + 2,
    CALL_UPDATE_UPPER_STAGE = CALL_ADD_BRO_ARRAY + 2,
    CALL_DEL_ROOT = CALL_UPDATE_UPPER_STAGE + 2,
    SET_STATE = CALL_DEL_ROOT + 2,
    THESIS_TYPE_END,
} ThesisType;

/* The fields have the chapter's names. */
MESSAGE_STRUCT(Call, (Ticket, ticket), (uint64_t, stage));
MESSAGE_STRUCT(Reply, (Ticket, ticket), (uint64_t, value));
MESSAGE_STRUCT(NodeCall, (Call, call), (NodeId, node));
MESSAGE_STRUCT(ConnectCall, (Call, call), (uint64_t, old_pos), (NodeId, old_rep),
               (uint64_t, new_pos), (NodeId, new_rep));
MESSAGE_STRUCT(ReplaceCall, (Call, call), (uint64_t, init_idx), (NodeId, new_id));
MESSAGE_STRUCT(ShiftCall, (Call, call), (NodeId, new_node), (uint64_t, right));
MESSAGE_STRUCT(RangeCall, (Call, call), (uint64_t, start), (uint64_t, end));
/* The receiver first passes it on along its rows below `rows`. With 0, it is a plain call. */
MESSAGE_STRUCT(WaveCall, (Call, call), (uint64_t, rows));
/* The list is nodes_array. */
MESSAGE_STRUCT(MergeCall, (WaveCall, wave), (uint64_t, pos_me), (uint64_t, pos_contact));
MESSAGE_STRUCT(CutCall, (WaveCall, wave), (uint64_t, right), (uint64_t, cut_pos));
MESSAGE_STRUCT(UpdateCall, (WaveCall, wave), (uint64_t, pos2repl), (NodeId, new_id));

/* One run of a handler. */
typedef struct {
    Request request; /* Open while replies are due. */
    ThesisNode *me;
    Table *table;
    Port *port;
    Message *call;
    uint32_t stage; /* The call's. */
    int line;       /* Where the handler goes on. */
    uint32_t rows;  /* Along which it has yet to pass a wave on. */
    /* The last reply that came, and then the task's own. */
    uint64_t value;
    IdList list;
    /* The handler's variables. */
    uint32_t i;
    uint32_t position;
    uint64_t number;
    NodeId node;
    IdList ids;
} Task;

/* Returns whether the task has ended, and must reply. */
typedef bool Routine(Task *task);

/* clang-format off */
#define BEGIN switch (task->line) { default:
#define END } return true
#define AWAIT \
    if (task->request.ticket != NO_TICKET) { task->line = __LINE__; return false; case __LINE__:; }
/* clang-format on */

/* After a fault the tables may be anything. The task then stops, and its operation hangs. */
#define REQUIRE(condition)                                                                         \
    if (!(condition)) {                                                                            \
        return false;                                                                              \
    }

/* A letter whose body is a compound literal, and its list. */
#define LETTER(peer, kind, Type, ...)                                                              \
    (Letter)                                                                                       \
    {                                                                                              \
        (peer), (kind), &(Type){__VA_ARGS__}, .body_size = sizeof(Type)                            \
    }
#define PLAIN(peer, kind, at) LETTER(peer, kind, Call, .stage = (at))
Letter with_list(Letter letter, const IdList *list);

/* The chapter's SEND_MSG_ASYNC, whose replies the next AWAIT collects, and its SEND_MSG_SYNC. */
void send_async(Task *task, Letter letter);
#define SEND_SYNC(...)                                                                             \
    send_async(task, __VA_ARGS__);                                                                 \
    AWAIT

#define ARGUMENTS(Type) (*MESSAGE_BODY(task->call, Type))
#define SELF (task->table->self)
#define ROW(stage) table_row(task->table, (stage))
#define BOUND_A (task->me->settings->dst.least)
#define BOUND_B (task->me->settings->dst.most)

/* join.c */
Routine thesis_join, thesis_join_request, thesis_lock, thesis_split_request, thesis_add_stage,
    thesis_split, thesis_connect_split_groups, thesis_new_brother, thesis_get_rep, thesis_nb_pred,
    thesis_add_pred, thesis_del_pred;

/* leave.c */
Routine thesis_leave, thesis_del_bro, thesis_replace_bro, thesis_merge_request,
    thesis_merge_or_transfer, thesis_get_size, thesis_merge, thesis_broadcast_merge,
    thesis_clean_upper_stage, thesis_transfer, thesis_cut_node, thesis_shift_bro, thesis_del_member,
    thesis_br_add_bro_array, thesis_add_bro_array, thesis_update_upper_stage, thesis_del_root;

/*
 * The DST's messages. Four things keep their count low:
 * - A message for several nodes goes from one to the next, with the list of those left to visit,
 *   and only the last replies.
 * - A lock goes round a stage-0 group in the same way.
 * - Stage-0 predecessors need no message, since they are the node's brothers.
 * - Where it can, the last change for a node also releases its lock.
 */
#pragma once

#include "ringtree/extended/request.h"
#include "ringtree/protocol.h"

typedef enum {
    /* Asking for an operation. */
    DST_JOIN_REQUEST = FIRST_MESSAGE_TYPE,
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
    /* Repair. */
    DST_PROBE,
    DST_PATH,
    DST_LOCATE,
    DST_LOCATED,
    DST_FIND_REP,
    DST_REP,
    DST_SURVEY,
    DST_SURVEY_ANSWER,
    DST_SURVEY_CHECK,
    DST_SURVEY_STATUS,
    DST_INSTALL,
    DST_TYPE_COUNT,
} DstType;

extern const ProtocolMessage DST_MESSAGE_TYPES[DST_TYPE_COUNT];

/*
 * The first field of every task: who must hear that it is done. A task with NO_TICKET gets no
 * reply: it is the last for its receiver, and releases it.
 */
MESSAGE_STRUCT(ReplyTo, (NodeId, reply_to), (Ticket, ticket));
/* The first field of every wave. The receiver passes it on along its rows below `rows`. */
MESSAGE_STRUCT(Wave, (ReplyTo, reply), (uint64_t, rows));
MESSAGE_STRUCT(AckBody, (Ticket, ticket));
/*
 * The value is the node that refused in `lock_refused`, the size in `size`, a survey's serial in
 * `survey_check`, and yes or no in `survey_status` and `rep`.
 */
MESSAGE_STRUCT(ValueBody, (Ticket, ticket), (uint64_t, value));

/* The subject joins or leaves. The anchor is its contact, or itself; see leader.c. */
MESSAGE_STRUCT(RequestBody, (NodeId, subject), (NodeId, anchor), (uint64_t, age));
/* With --groups near, a join request on its way leftward may use only the rows below `rows`. With
 * --placement room, that field only marks a request that has begun to seek. */
MESSAGE_STRUCT(SeekBody, (RequestBody, request), (uint64_t, rows));

/* One attempt at taking the locks of a stage-`scope` group. `age` is a start time in microseconds.
 */
MESSAGE_STRUCT(AttemptId, (NodeId, leader), (uint64_t, serial));
MESSAGE_STRUCT(Attempt, (AttemptId, id), (uint64_t, scope), (uint64_t, age));
/* Within a stage-0 group the lock goes round, from `first`. */
MESSAGE_STRUCT(LockBody, (Wave, wave), (Attempt, attempt), (NodeId, first));

MESSAGE_STRUCT(StageBody, (ReplyTo, reply), (uint64_t, stage));
/* The sender stops being the receiver's representative. */
MESSAGE_STRUCT(ReplaceBody, (ReplyTo, reply), (uint64_t, stage), (NodeId, new_rep));
/* Goes from node to node on a client's behalf. */
MESSAGE_STRUCT(TourBody, (ReplyTo, reply), (uint64_t, stage), (NodeId, client));

/* A run of entries at one end of a row. */
MESSAGE_STRUCT(RowEnd, (uint64_t, end), (uint64_t, count));
/* In these three, `side` is where the client's row grows, and the list is the new entries. */
MESSAGE_STRUCT(GetRowBody, (TourBody, tour), (RowEnd, wanted), (uint64_t, side),
               (uint64_t, drops_source));
MESSAGE_STRUCT(EnrolBody, (TourBody, tour), (uint64_t, side), (uint64_t, position),
               (uint64_t, is_stand_in));
MESSAGE_STRUCT(RowBody, (ReplyTo, reply), (uint64_t, stage), (uint64_t, side));

MESSAGE_STRUCT(SplitBody, (Wave, wave), (uint64_t, stage));
/* The new representative is for the half that the sender is not in. */
MESSAGE_STRUCT(ConnectBody, (ReplaceBody, change), (uint64_t, has_moved));
/* The list holds each row's size, then its entries. */
MESSAGE_STRUCT(TableBody, (ReplyTo, reply), (uint64_t, height));
MESSAGE_STRUCT(NewBrotherBody, (NodeId, newcomer));

/* The positions are those of the two groups in their parent. */
MESSAGE_STRUCT(CleanBody, (Wave, wave), (uint64_t, stage), (uint64_t, small_position));
MESSAGE_STRUCT(MergeBody, (CleanBody, clean), (uint64_t, host_position), (uint64_t, host_size));
/* `given` is the part of the donor's row that moves: the end next to the small group. */
MESSAGE_STRUCT(CutBody, (Wave, wave), (uint64_t, stage), (RowEnd, given));

/*
 * In `probe` and `path` the list is the sender's path. `uses` has a bit for each stage at which the
 * receiver is in its row.
 */
MESSAGE_STRUCT(PathBody, (Ticket, ticket), (uint64_t, is_busy), (uint64_t, uses),
               (uint64_t, is_return));
/* The list is the origin's path, or in `located` the sender's. Only rows below `rows` are used. */
MESSAGE_STRUCT(LocateBody, (NodeId, origin), (uint64_t, version), (uint64_t, rows));
/* The list is the client's path. */
MESSAGE_STRUCT(FindRepBody, (Ticket, ticket), (NodeId, client), (uint64_t, stage),
               (uint64_t, position), (NodeId, lost));

/* The list is the surveyor's path. */
MESSAGE_STRUCT(SurveyBody, (Ticket, ticket), (Attempt, attempt));
/* The rest of the list is the sender's predecessors. Those and its entries stop at the scope. */
MESSAGE_STRUCT(SurveyAnswerBody, (Ticket, ticket), (uint64_t, serial), (uint64_t, answer),
               (ListLength, path), (ListLength, entries));
/* The list holds each stage's row and predecessors, each after its size. */
MESSAGE_STRUCT(InstallBody, (AttemptId, id), (uint64_t, stages), (uint64_t, is_whole));

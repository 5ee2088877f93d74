#include "dst/messages.h"

/* A type without a phase serves several. */
const ProtocolMessage DST_MESSAGE_TYPES[DST_TYPE_COUNT] = {
    [DST_JOIN_REQUEST] =
        {"join_request", BODY_OF(SeekBody), OPTIONAL_FROM(SeekBody, rows), .phase = "request",
         .meaning = "Goes through the contact to its leader, the first node of its stage-0 group."},
    [DST_LEAVE_REQUEST] = {"leave_request", BODY_OF(RequestBody), .phase = "request",
                           .meaning = "Asks the leaver's leader, the first node of its stage-0 "
                                      "group, to run the departure."},
    [DST_LOCK] =
        {"lock", BODY_OF(LockBody), .phase = "lock",
         .meaning =
             "Reserves each node of the group that will change. It goes round a stage-0 group."},
    [DST_LOCK_PRED] =
        {"lock_pred", BODY_OF(LockBody), .phase = "lock",
         .meaning =
             "Reserves a predecessor: a node that has one of the group as its representative."},
    [DST_LOCK_GRANTED] = {"lock_granted", BODY_OF(AckBody), .phase = "lock",
                          .meaning = "All the nodes that the lock reached from here are reserved."},
    [DST_LOCK_REFUSED] = {"lock_refused", BODY_OF(ValueBody), .phase = "lock",
                          .meaning = "Another operation holds one of them."},
    [DST_AWAIT] = {"await", .phase = "lock", .meaning = "Asks to be woken once the lock is free."},
    [DST_WAKE] = {"wake", .phase = "lock", .meaning = "The lock is free: try again."},
    [DST_ACK] = {"ack", BODY_OF(AckBody), .meaning = "The task is done, with all that it led to."},
    [DST_RELEASE] = {"release", BODY_OF(AttemptId), .phase = "release",
                     .meaning = "Frees the lock."},
    [DST_GET_ROW] =
        {"get_row", BODY_OF(GetRowBody),
         .meaning =
             "Asks for a row of a table: the candidates to be the client's representatives."},
    [DST_ENROL] = {"enrol", BODY_OF(EnrolBody),
                   .meaning = "Visits each new representative, which notes the client as a "
                              "predecessor or names another."},
    [DST_ROW] = {"row", BODY_OF(RowBody), .meaning = "Brings the client its new representatives."},
    [DST_ADD_PRED] = {"add_pred", BODY_OF(ReplyTo),
                      .meaning = "Visits representatives, which note their new predecessors."},
    [DST_DEL_PRED] = {"del_pred", BODY_OF(TourBody),
                      .meaning = "Visits former representatives, which forget a predecessor."},
    [DST_SPLIT] =
        {"split", BODY_OF(SplitBody), .phase = "split",
         .meaning =
             "Wave through a full group: each node keeps its own half of the row, after add_stage "
             "if the group is the root."},
    [DST_HAND_OVER] = {"hand_over", BODY_OF(TourBody), .phase = "split",
                       .meaning = "Tells the other half which predecessors it loses and gains."},
    [DST_CONNECT_SPLIT_GROUPS] = {"connect_split_groups", BODY_OF(ConnectBody),
                                  .meaning =
                                      "Gives a predecessor its representative in the other half."},
    [DST_WELCOME] = {"welcome", BODY_OF(TableBody), .phase = "enter",
                     .meaning = "Gives the newcomer the leader's table."},
    [DST_NEW_BROTHER] =
        {"new_brother", BODY_OF(NewBrotherBody), .phase = "release",
         .meaning = "Each member of the stage-0 group appends the newcomer, and is released."},
    [DST_LEAVE] = {"leave", BODY_OF(ReplyTo), .phase = "leave",
                   .meaning = "The locks are held: the leaver may go."},
    [DST_DEL_BRO] = {"del_bro", BODY_OF(ReplyTo), .phase = "leave",
                     .meaning =
                         "The leaver's stage-0 brothers drop it, and inherit its predecessors."},
    [DST_REPLACE_BRO] = {"replace_bro", BODY_OF(ReplaceBody), .phase = "leave",
                         .meaning = "A predecessor of the leaver gets another representative."},
    [DST_MERGE_REQUEST] =
        {"merge_request", BODY_OF(ReplyTo), .phase = "merge or transfer",
         .meaning = "A brother of the leaver runs merge_or_transfer: is the group now too small?"},
    [DST_GET_SIZE] = {"get_size", BODY_OF(StageBody), .phase = "merge or transfer",
                      .meaning = "Asks a sibling group how many children it has."},
    [DST_SIZE] =
        {"size", BODY_OF(ValueBody), .phase = "merge or transfer",
         .meaning = "The answer. A sibling with room takes the small group in; if none has any, a "
                    "neighbour donates."},
    [DST_MERGE] = {"merge", BODY_OF(MergeBody), .phase = "merge",
                   .meaning = "Wave through the small group and its host: each node adds the "
                              "other's children to its row."},
    [DST_CLEAN_UPPER_STAGE] = {"clean_upper_stage", BODY_OF(CleanBody), .phase = "merge",
                               .meaning = "Wave through their siblings, which drop the small "
                                          "group; del_root if one child is left."},
    [DST_ADD_BRO_ARRAY] =
        {"add_bro_array", BODY_OF(CutBody), .phase = "transfer",
         .meaning =
             "Wave through the small group: each node adds the children that the donor gives."},
    [DST_TRANSFER] = {"transfer", BODY_OF(CutBody), .phase = "transfer",
                      .meaning =
                          "Asks the donor, through its representative, to give those children up."},
    [DST_CUT_NODE] =
        {"cut_node", BODY_OF(CutBody), .phase = "transfer",
         .meaning =
             "Wave through the donor. Each node runs del_member, to drop the other side of the "
             "cut from its row. "
             "A node that moves also runs shift_bro: one stage up, it takes the small group's "
             "place and names a node that stays for the donor's."},
    [DST_UPDATE_UPPER_STAGE] = {"update_upper_stage", BODY_OF(ReplaceBody), .phase = "transfer",
                                .meaning =
                                    "A node that moved gives its predecessor a node that stayed."},
    [DST_PROBE] = {"probe", BODY_OF(PathBody), .phase = "probe",
                   .meaning = "Asks a neighbour where it stands in the tree."},
    [DST_PATH] = {"path", BODY_OF(PathBody), .phase = "probe",
                  .meaning = "The answer: its position, and the size of its group, at each stage."},
    [DST_LOCATE] = {"locate", BODY_OF(LocateBody), .phase = "probe",
                    .meaning =
                        "Goes from a random member to the sender's place, to find a second tree."},
    [DST_LOCATED] = {"located", BODY_OF(LocateBody), .phase = "probe",
                     .meaning = "Another node stands in that place, so there are two trees."},
    [DST_FIND_REP] = {"find_rep", BODY_OF(FindRepBody), .phase = "replace",
                      .meaning = "Asks for another representative, in place of a dead one."},
    [DST_REP] = {"rep", BODY_OF(ValueBody), .phase = "replace",
                 .meaning =
                     "The answer: a member of that child, which now lists the asker; or none."},
    [DST_SURVEY] = {"survey", BODY_OF(SurveyBody), .phase = "survey",
                    .meaning = "Asks a member of the broken group for its table, and holds it."},
    [DST_SURVEY_ANSWER] =
        {"survey_answer", BODY_OF(SurveyAnswerBody), .phase = "survey",
         .meaning = "Its path, its representatives and its predecessors, who are asked in turn."},
    [DST_SURVEY_CHECK] = {"survey_check", BODY_OF(ValueBody), .phase = "survey",
                          .meaning = "A held node asks whether the surveyor is still at work."},
    [DST_SURVEY_STATUS] = {"survey_status", BODY_OF(ValueBody), .phase = "survey",
                           .meaning = "Yes or no."},
    [DST_INSTALL] = {"install", BODY_OF(InstallBody), .phase = "install",
                     .meaning = "Gives a node its rows in the rebuilt group, and frees it."},
};

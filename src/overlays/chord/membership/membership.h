/* How nodes enter and leave, and how the ring stays right. */
#pragma once

#include "chord/node.h"
#include "chord/routing/routing.h"

/* bootstrap.c */

/* The overlay's `prepare`: computes the tables, or lays out the election's two-way ring. */
void chord_bootstrap_prepare(const void *settings, const Founders *founders);
void chord_bootstrap_start(ChordNode *node, Port *port);

/* Hirschberg and Sinclair's election, then the laps or letters that follow it. */
void chord_bootstrap_on_out(ChordNode *node, Port *port, const Message *message);
void chord_bootstrap_on_in(ChordNode *node, Port *port, const Message *message);
void chord_bootstrap_on_collect(ChordNode *node, Port *port, const Message *message);
void chord_bootstrap_on_circulate(ChordNode *node, Port *port, const Message *message);
void chord_bootstrap_on_tables(ChordNode *node, Port *port, const Message *message);

/* join.c */

void chord_join_found_ring(ChordNode *node, Port *port);
void chord_join_start(ChordNode *node, Port *port, NodeId contact);
/* Starts again, through the bootstrap service. */
void chord_join_on_timer(ChordNode *node, Port *port);

/* The node has its tables, as a newcomer or as a founder. */
void chord_join_become_member(ChordNode *node, Port *port);
/*
 * Whether the node is outside, with no welcome on its way. What reaches it then was meant for an
 * earlier incarnation or attempt. It must seem dead, or two such nodes could wait for each other.
 */
bool chord_join_is_unexpected(const ChordNode *node, const Port *port);

/* insertion.c */

void chord_insertion_on_join(ChordNode *node, Port *port, const Message *message);

/* leave.c */

void chord_leave_start(ChordNode *node, Port *port);
/* Begins a departure that was waiting, if nothing holds it back any more. */
void chord_leave_when_ready(ChordNode *node, Port *port);
/* One of the node's lookups or stores has finished. */
void chord_leave_after_command(ChordNode *node, Port *port);
/* The same, for a query's `failed`. */
void chord_leave_after_failure(ChordNode *node, Port *port, Query *query);

void chord_leave_on_handover(ChordNode *node, Port *port, const Message *message);
void chord_leave_on_farewell(ChordNode *node, Port *port, const Message *message);

/* defer.c */

/* A forwarded lookup is kept. A request is answered `busy`, and its asker is redirected later. */
void chord_defer(ChordNode *node, Port *port, const Message *message);
/* False when the node may act as the owner of a request's key. Otherwise it has answered. */
bool chord_defer_or_redirect(ChordNode *node, Port *port, const Message *request);
/* The node's state has changed: everything that waited goes on, in order of arrival. */
void chord_defer_release(ChordNode *node, Port *port);
/* The same, but requests for keys that it does not own go to its predecessor, which is alive. */
void chord_defer_release_to_predecessor(ChordNode *node, Port *port);

void chord_defer_on_remind(ChordNode *node, Port *port, const Message *message);

/* stabilize.c */

/* Sets the timer of the next round, if there is maintenance. */
void chord_stabilize_schedule(ChordNode *node, Port *port);
void chord_stabilize_on_timer(ChordNode *node, Port *port);
/*
 * The successor list is fresh: derives the near fingers from it and notifies the successor. It is
 * news when the successor has another predecessor.
 */
void chord_stabilize_settle(ChordNode *node, Port *port, bool is_news);

void chord_stabilize_on_get_neighbours(ChordNode *node, Port *port, const Message *message);
void chord_stabilize_on_new_successor(ChordNode *node, Port *port, const Message *message);
void chord_stabilize_on_dead_entry(ChordNode *node, Port *port, const Message *message);

/* predecessor.c */

/* Asks whether the predecessor is alive, unless that is under way. */
void chord_check_predecessor(ChordNode *node, Port *port);
/*
 * For a request whose asker found the predecessor dead, and would have this node take its keys.
 * True: the request waits until the node has checked for itself.
 */
bool chord_predecessor_verify(ChordNode *node, Port *port, const Message *request);
/* The same as chord_node_set_predecessors, for a node that has just spoken and is closer. */
void chord_predecessor_accept(ChordNode *node, Port *port, NodeId peer, const IdList *before);

void chord_predecessor_on_notify(ChordNode *node, Port *port, const Message *message);
void chord_predecessor_on_ping(ChordNode *node, Port *port, const Message *message);

/* reunion.c */

void chord_reunion_check(ChordNode *node, Port *port);

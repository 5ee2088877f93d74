/*
 * SimGrid's own network: one actor and one mailbox for each node, and links that messages share.
 * node_actor.h and transfer.h say how they take turns and receive. The other choices:
 *
 * - Timers and the scenario's events run from one kernel alarm, and the actor sends what they
 *   produce. So no node needs a second actor, nothing polls, and idle time costs nothing.
 * - Sends are detached, but on 3.32 only 64 at once, since it scans their list at each arrival; and
 *   none under SimGrid's tools, which need an actor at both ends.
 * - If a link has a profile, a message that waits out its latency is marked as suspended, or the
 *   lazy solver would forget it at the link's next step.
 * - An actor starts with its node's first message and ends once the node is out and idle, so memory
 *   follows the members.
 * - Stacks are mapped on demand, on Boost contexts and without guard pages. The default contexts
 *   fill the whole stack, and guard pages exhaust vm.max_map_count near 30,000 actors. With
 *   RINGTREE_MEASURE_STACK=1 a run prints its deepest stack.
 */
#pragma once

#include "net/platform/network_setup.h"

/* Runs the world until nothing is left to do, or a host stalls. */
void actors_run(NetworkSetup *setup);

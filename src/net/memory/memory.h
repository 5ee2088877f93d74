/* A network in memory, which delivers messages in a seeded random order. */
#pragma once

#include "sim/world.h"

typedef enum {
    INJECT_LOSS,
    INJECT_DUPLICATES,
    /* These two strike a node as a message leaves, so a sender dies in the middle of its handler.
     */
    INJECT_SENDER_CRASH,
    INJECT_RECEIVER_CRASH,
    INJECTION_KIND_COUNT,
} InjectionKind;

/* A fault that no event of a scenario can express. It acts on the messages sent between two times.
 */
typedef struct {
    InjectionKind kind;
    double start;
    double end;         /* INFINITY for steady loss. */
    double probability; /* For each message. */
    uint32_t message;   /* A crash comes with the so-manyth that is not maintenance. */
    double
        down_seconds; /* Its node rejoins after these, by `end` at the latest; INFINITY: never. */
} Injection;

/* Whom such a crash struck, and when. */
typedef struct {
    bool has_struck;
    NodeId node;
    double time;
} Victim;

/* Runs the world to its end. No message takes longer than the given time. */
void memory_run(World *world, double longest_delay_seconds);
/* `victims` has a zeroed entry for each injection, which is filled in as soon as it strikes. */
void memory_run_with_faults(World *world, double longest_delay_seconds, const Injection *injections,
                            uint32_t count, Victim *victims);

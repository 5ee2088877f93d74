/* Stories that start from a DST given in bracket notation, and then run the real handlers. */
#pragma once

#include "dst/check/check.h"
#include "support/story.h"

/* Representatives are drawn from the seed. */
Story *story_from_shape(const char *bounds, const char *shape, uint64_t seed);
void story_leave(Story *story, NodeId id, double time);

/* The final tables, which a test may corrupt in place. Free only the array. */
Forest story_forest(const Story *story);

/* Runs the story, which must be valid and end in that shape, white space aside. */
void expect_shape(Story *story, const char *shape);

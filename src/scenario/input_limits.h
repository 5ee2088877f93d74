/* What inputs may ask for. docs/inputs.md states these. */
#pragma once

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define MOST_HOSTS 2000 /* A few digits would otherwise cost the fuzzer seconds. */
#define MOST_GRAPH_NODES 100
#else
#define MOST_HOSTS 5000000
#define MOST_GRAPH_NODES 2000
#endif
#define MOST_MATRIX_HOSTS 3000
#define MOST_GRAPH_EDGES 5000000
#define MOST_GRAPH_KEYS 1000
#define MOST_SITES 500
#define MOST_NODES 10000000
#define MOST_DEPLOYMENT_BYTES ((size_t)3 << 30)
#define MOST_EVENTS 20000000
#define MOST_PAYLOAD_BYTES 1000000000
#define MOST_NESTING 100
#define MOST_NAME_BYTES 255
#define MOST_SECONDS 1e12

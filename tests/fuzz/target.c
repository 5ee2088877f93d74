/* A libFuzzer target. The script beside this file builds it once for each PROBE. */
#include "support/parsers.h"

#include <stdint.h>

#ifndef PROBE
#define PROBE probe_text
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    PROBE((const char *)bytes, size);
    return 0;
}

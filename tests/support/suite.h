#pragma once

#include <check.h>

/* Each unit test program defines this, and adds its tests to the case. */
void add_tests(TCase *tests);

/*
 * Each function gives arbitrary bytes to one parser, aborts if the parser breaks its contract, and
 * returns whether the bytes were accepted. The property tests and the fuzz targets share them.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool probe_text(const char *bytes, size_t size);
bool probe_platform(const char *bytes, size_t size);
bool probe_deployment(const char *bytes, size_t size);
bool probe_events(const char *bytes, size_t size);
bool probe_profile(const char *bytes, size_t size);
/* The bytes are a result folder: for each file, a form feed, its name, a newline and its text. */
bool probe_results(const char *bytes, size_t size);
bool probe_experiment(const char *bytes, size_t size);
bool probe_schedule(const char *bytes, size_t size);
bool probe_latencies(const char *bytes, size_t size);
/* GML or GraphML. */
bool probe_graph(const char *bytes, size_t size);
bool probe_coordinates(const char *bytes, size_t size);
bool probe_availability(const char *bytes, size_t size);

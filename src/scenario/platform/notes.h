/* What a run must know of a platform file and cannot ask SimGrid. It outlives the Platform. */
#pragma once

#include "scenario/platform/held_routes.h"
#include "scenario/platform/likeness.h"
#include "scenario/platform/profile.h"
#include "scenario/xml.h"

/* A <prop> of the <config>. */
typedef struct {
    char *key;
    char *value;
    uint32_t line;
} PlatformSetting;

#define WIFI_REFUSAL                                                                               \
    "the Wi-Fi model is not supported; use an ordinary link, with sharing_policy=\"SHARED\" for "  \
    "a shared medium"

typedef struct {
    char *path;
    GTree *settings;            /* PlatformSetting, by key. */
    GPtrArray *power_dates;     /* ProfileDates: when hosts go off or on. */
    uint32_t wifi_line;         /* Of the first Wi-Fi link or zone; 0 if there is none. */
    uint32_t link_trace_line;   /* Of the first <trace_connect> to a link; 0 if there is none. */
    uint32_t deep_gateway_line; /* See routes_find_deep_gateway. */
    GHashTable *even_clusters;  /* Names of the flat ones whose links nothing else names. */
    GHashTable *route_ends; /* Names of all that a route starts at, ends at or has as a gateway. */
    GHashTable *vivaldi_zones; /* Their names. */
    HeldRoutes *held;          /* May be NULL. */
    Likeness *likeness;
    bool has_profiles;
    bool has_varying_links;   /* In latency or bandwidth. */
    bool has_implicit_routes; /* SimGrid's tracing cannot draw those. */
    /* While the file is read. */
    bool is_in_config;
    GHashTable *traces; /* ProfileDates, by name. */
    ProfileDates *open_trace;
} PlatformNotes;

PlatformNotes *platform_notes_new(const char *path);
void platform_notes_free(PlatformNotes *notes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlatformNotes, platform_notes_free)

/* Take in the platform's elements, in file order. */
void platform_notes_open(PlatformNotes *notes, const XmlElement *element);
void platform_notes_close(PlatformNotes *notes, const XmlElement *element);
/* Takes in a normalised profile of the open element: an attribute's, or for NULL its own text. */
void platform_notes_profile(PlatformNotes *notes, const XmlElement *element, const char *attribute,
                            const char *profile);

/* Hosts of one zone that have the same number differ by nothing but their names, unless it is 0. */
uint32_t platform_notes_likeness(const PlatformNotes *notes, const char *zone, const char *host);

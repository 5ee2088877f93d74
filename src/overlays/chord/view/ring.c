/* Chord in reports and sweeps: the ring at the end of a run, from its result folder. */
#include "chord/view/view.h"

#include "base/files.h"
#include "chord/check/check.h"
#include "plot/format.h"
#include "plot/sheet.h"
#include "plot/svg.h"

#include <inttypes.h>
#include <math.h>

#define RADIUS 230.0
#define NODE_RADIUS 5.0
#define ARROW_LENGTH 13.0

enum {
    MOST_DRAWN_NODES = 64,
    LABEL_GAP = 12
};

typedef struct {
    IdList members;
    IdList fingers[MOST_DRAWN_NODES]; /* The distinct ones of the first members. */
    Sample finger_counts;
    Sample keys;
} Ring;

typedef struct {
    double x;
    double y;
} Spot;

static void clear_ring(Ring *ring)
{
    ids_clear(&ring->members);
    for (size_t i = 0; i < MOST_DRAWN_NODES; i++) {
        ids_clear(&ring->fingers[i]);
    }
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ring, clear_ring)

static void add_peers(IdList *peers, NodeId self, const IdList *ids)
{
    for (uint32_t i = 0; i < ids->count; i++) {
        if (ids->items[i] != self && !ids_contain(peers, ids->items[i])) {
            ids_append(peers, ids->items[i]);
        }
    }
}

static bool chord_table_sizes(const char *folder, Sample *sizes, GError **error)
{
    g_autoptr(Snapshot) snapshot = snapshot_read(folder, error);
    for (guint i = 0; snapshot != NULL && i < snapshot->nodes->len; i++) {
        const NodeView *node = &g_array_index(snapshot->nodes, NodeView, i);
        IdList peers = {0};
        add_peers(&peers, node->id, &node->predecessors);
        add_peers(&peers, node->id, &node->successors);
        add_peers(&peers, node->id, &node->fingers.nodes);
        sample_add(sizes, peers.count);
        ids_clear(&peers);
    }
    return snapshot != NULL;
}

static void add_member(Ring *ring, const NodeView *node)
{
    IdList fingers = {0};
    add_peers(&fingers, node->id, &node->fingers.nodes);
    sample_add(&ring->finger_counts, fingers.count);
    sample_add(&ring->keys, (double)node->keys);
    if (ring->members.count < MOST_DRAWN_NODES) {
        ring->fingers[ring->members.count] = fingers;
    } else {
        ids_clear(&fingers);
    }
    ids_append(&ring->members, node->id);
}

/* Clockwise from the top, in radians. */
static double angle_of(const Ring *ring, uint32_t member)
{
    return 2 * G_PI * member / ring->members.count;
}

static Spot spot_of(const Ring *ring, uint32_t member)
{
    const double angle = angle_of(ring, member);
    return (Spot){RADIUS * sin(angle), -RADIUS * cos(angle)};
}

/* A curve that bends towards the centre, so that short fingers stand clear of the ring. */
static void draw_finger(GString *svg, Spot from, Spot to, bool is_stressed)
{
    const double pull = 0.8 - 0.35 * hypot(to.x - from.x, to.y - from.y) / RADIUS;
    const Spot bend = {pull * (from.x + to.x) / 2, pull * (from.y + to.y) / 2};
    g_string_append_printf(svg, "<path d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\" fill=\"none\" %s/>\n",
                           from.x, from.y, bend.x, bend.y, to.x, to.y,
                           is_stressed ? "stroke=\"" SVG_ORANGE "\" stroke-width=\"2.5\""
                                       : "stroke=\"" SVG_BLUE "\" stroke-opacity=\".25\"");
    if (is_stressed) {
        g_string_append_printf(svg,
                               "<path d=\"M%g 0l%g -5v10z\" fill=\"" SVG_ORANGE
                               "\" transform=\"translate(%.1f %.1f) rotate(%.1f)\"/>\n",
                               -NODE_RADIUS, -ARROW_LENGTH, to.x, to.y,
                               atan2(to.y - bend.y, to.x - bend.x) * 180 / G_PI);
    }
}

static void draw_fingers(GString *svg, const Ring *ring, uint32_t member)
{
    for (uint32_t i = 0; i < ring->fingers[member].count; i++) {
        const uint32_t target = ids_position(&ring->members, ring->fingers[member].items[i]);
        if (target < ring->members.count) {
            draw_finger(svg, spot_of(ring, member), spot_of(ring, target), member == 0);
        }
    }
}

/* Labels run outward, so they never meet. Returns the label's length. */
static double draw_member(GString *svg, const Ring *ring, uint32_t member)
{
    g_autofree char *label = g_strdup_printf("%" PRIu64, ring->members.items[member]);
    const Spot spot = spot_of(ring, member);
    const double degrees = angle_of(ring, member) * 180 / G_PI;
    const bool is_right = degrees < 180;
    g_string_append_printf(
        svg,
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%g\" fill=\"%s\"/>\n"
        "<text x=\"%g\" dy=\".35em\" text-anchor=\"%s\" transform=\"rotate(%.1f)\">%s</text>\n",
        spot.x, spot.y, NODE_RADIUS, member == 0 ? SVG_ORANGE : "#333",
        (is_right ? 1 : -1) * (RADIUS + LABEL_GAP), is_right ? "start" : "end",
        degrees + (is_right ? -90 : 90), label);
    return (double)strlen(label) * SVG_DIGIT_WIDTH;
}

static void add_picture(Page *page, const Ring *ring)
{
    g_autoptr(GString) body = g_string_new(NULL);
    g_string_printf(body, "<circle r=\"%g\" fill=\"none\" stroke=\"#777\"/>\n", RADIUS);
    for (uint32_t member = ring->members.count; member-- > 0;) {
        draw_fingers(body, ring, member);
    }
    double longest = 0;
    for (uint32_t member = 0; member < ring->members.count; member++) {
        longest = fmax(longest, draw_member(body, ring, member));
    }
    const double centre = RADIUS + 2 * LABEL_GAP + longest;
    g_autofree char *centred =
        g_strdup_printf("<g transform=\"translate(%g %g)\">\n%s</g>\n", centre, centre, body->str);
    g_autofree char *svg = svg_document(2 * centre, 2 * centre, centred);
    g_autofree char *caption =
        g_strdup_printf("The members, clockwise by identifier and evenly spaced rather than to "
                        "scale. Each curve is "
                        "a finger on a member; the thick arrows are those of node %" PRIu64 ".",
                        ring->members.items[0]);
    page_picture(page, "ring", svg, caption);
}

static void add_spread(Sheet *sheet, const char *name, const Sample *sample)
{
    sheet_row(sheet, name);
    sheet_number(sheet, sample->least);
    sheet_number(sheet, sample_mean(sample));
    sheet_number(sheet, sample->most);
}

static bool chord_draw_ring(Page *page, const RunData *run, GError **error)
{
    if (!files_exist(run->folder, "ring.csv")) {
        return true;
    }
    g_autoptr(Snapshot) snapshot = snapshot_read(run->folder, error);
    if (snapshot == NULL) {
        return false;
    }
    g_auto(Ring) ring = {0};
    for (guint i = 0; i < snapshot->nodes->len; i++) {
        add_member(&ring, &g_array_index(snapshot->nodes, NodeView, i));
    }
    page_heading(page, "The ring at the end");
    if (ring.members.count == 0) {
        page_paragraph(page, "The ring is empty.");
        return true;
    }
    if (ring.members.count <= MOST_DRAWN_NODES) {
        add_picture(page, &ring);
    } else {
        page_paragraph(page, "With %s nodes, the ring is too large to draw.",
                       format_number(ring.members.count).text);
    }
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Per node");
    SHEET_TEXTS(sheet, "Least", "Mean", "Most");
    add_spread(sheet, "Distinct fingers on other nodes", &ring.finger_counts);
    add_spread(sheet, "Keys owned", &ring.keys);
    sheet_print(sheet, page);
    return true;
}

static const Metric METRICS[] = {
    {"stale", "Stale entries", "Entries", .is_original = true},
    {0},
};

/* No departure reshapes a ring, so each compares with the plain departures of other overlays. */
static const OperationVariant VARIANTS[] = {
    {"leave_plain", "plain leave", NULL, KIND_LEAVE, .is_original = true},
    {0},
};

const OverlayViews CHORD_VIEWS = {
    .write = chord_write,
    .writes_during_check = true,
    .check_folder = chord_check_folder,
    .metrics = METRICS,
    .variants = VARIANTS,
    .table_sizes = chord_table_sizes,
    .draw = chord_draw_ring,
};

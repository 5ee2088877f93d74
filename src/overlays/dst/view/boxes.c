#include "dst/view/boxes.h"

#include "plot/format.h"
#include "plot/svg.h"

#include <inttypes.h>
#include <math.h>

enum {
    NODE_SIZE = 24,
    PADDING = 6,
    GAP = 5,
    MARGIN = 8,
    CAPTION_WIDTH = 52,
};

/* What a node or a folded group shows, or NULL for a group that shows its children. */
static char *label_of(const Shape *shape)
{
    if (shape->is_folded) {
        return g_strdup_printf("%" PRIu64 " +%s", shape_first_node(shape),
                               format_number(shape->nodes - 1).text);
    }
    return shape->height == 0 ? g_strndup(shape->text, shape->length) : NULL;
}

/* Children run left to right, and wrap like words. */
static void lay_out(Shape *shape, double room)
{
    g_autofree char *label = label_of(shape);
    if (label != NULL) {
        shape->width = fmax(NODE_SIZE, (double)(strlen(label) + 1) * SVG_DIGIT_WIDTH);
        shape->depth = NODE_SIZE;
        return;
    }
    double left = PADDING;
    double top = PADDING;
    shape->width = 0;
    shape->depth = 0;
    for (guint i = 0; i < shape->children->len; i++) {
        Shape *child = shape->children->pdata[i];
        lay_out(child, room - 2 * PADDING);
        if (i > 0 && left + child->width + PADDING > room) {
            left = PADDING;
            top = shape->depth - PADDING + GAP;
        }
        child->left = left;
        child->top = top;
        left += child->width + GAP;
        shape->width = fmax(shape->width, child->left + child->width + PADDING);
        shape->depth = fmax(shape->depth, top + child->depth + PADDING);
    }
}

static const char *paint_of(const Shape *shape)
{
    if (shape->is_marked) {
        return "fill=\"#fbdcc4\" stroke=\"" SVG_ORANGE "\" stroke-width=\"2.5\"";
    }
    if (shape->height == 0) {
        return "fill=\"white\" stroke=\"#333\"";
    }
    return shape->height % 2 == 1 ? "fill=\"#cfe5f3\" stroke=\"" SVG_BLUE "\""
                                  : "fill=\"#f7f7f7\" stroke=\"#777\"";
}

static void draw(GString *svg, const Shape *shape, double left, double top)
{
    const double x = left + shape->width / 2;
    const double y = top + shape->depth / 2;
    g_string_append_printf(
        svg, "<rect x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\" rx=\"%d\" %s/>\n", left, top,
        shape->width, shape->depth, shape->height == 0 ? NODE_SIZE / 2 : PADDING, paint_of(shape));
    g_autofree char *label = label_of(shape);
    if (label != NULL) {
        g_string_append_printf(
            svg, "<text x=\"%g\" y=\"%g\" dy=\".35em\" text-anchor=\"middle\">%s</text>\n", x, y,
            label);
    }
    for (guint i = 0; label == NULL && i < shape->children->len; i++) {
        const Shape *child = shape->children->pdata[i];
        draw(svg, child, left + child->left, top + child->top);
    }
}

char *boxes_draw(Shape *tree)
{
    g_autoptr(GString) svg = g_string_new(NULL);
    lay_out(tree, SVG_WIDTH - 2 * MARGIN);
    draw(svg, tree, MARGIN, MARGIN);
    return svg_document(tree->width + 2 * MARGIN, tree->depth + 2 * MARGIN, svg->str);
}

/* Returns where the next one starts. */
static double draw_captioned(GString *svg, const char *caption, Shape *tree, double top)
{
    lay_out(tree, SVG_WIDTH - CAPTION_WIDTH - MARGIN);
    g_string_append_printf(svg, "<text x=\"2\" y=\"%g\" dy=\".35em\">%s</text>\n",
                           top + tree->depth / 2, caption);
    draw(svg, tree, CAPTION_WIDTH, top);
    return top + tree->depth + MARGIN;
}

char *boxes_draw_change(Shape *before, Shape *after)
{
    g_autoptr(GString) svg = g_string_new(NULL);
    const double middle = draw_captioned(svg, "Before", before, MARGIN);
    const double bottom = draw_captioned(svg, "After", after, middle);
    return svg_document(CAPTION_WIDTH + fmax(before->width, after->width) + MARGIN, bottom,
                        svg->str);
}

/* The DST at the end of a run. */
#include "base/files.h"
#include "dst/view/boxes.h"
#include "dst/view/sections.h"
#include "plot/format.h"
#include "plot/sheet.h"

enum {
    MOST_DRAWN_NODES = 200
};

static void count_children(const Shape *shape, Sample *by_stage)
{
    if (shape->height > 0) {
        sample_add(&by_stage[shape->height - 1], shape->children->len);
    }
    for (guint i = 0; i < shape->children->len; i++) {
        count_children(shape->children->pdata[i], by_stage);
    }
}

static void add_stages(Page *page, const Shape *tree)
{
    g_autofree Sample *by_stage = g_new0(Sample, tree->height);
    count_children(tree, by_stage);
    g_autoptr(Sheet) sheet = sheet_new(false);
    sheet_row(sheet, "Stage");
    SHEET_TEXTS(sheet, "Groups", "Fewest children", "Mean children", "Most children");
    for (uint32_t stage = tree->height; stage-- > 0;) {
        const Sample *sizes = &by_stage[stage];
        sheet_row(sheet, format_number(stage).text);
        sheet_number(sheet, (double)sizes->count);
        sheet_number(sheet, sizes->least);
        sheet_number(sheet, sample_mean(sizes));
        sheet_number(sheet, sizes->most);
    }
    sheet_print(sheet, page);
}

bool dst_draw_tree(Page *page, const RunData *run, GError **error)
{
    if (!files_exist(run->folder, "shape.txt")) {
        return true;
    }
    g_autofree char *notation = files_read(run->folder, "shape.txt", error);
    if (notation == NULL) {
        return false;
    }
    page_heading(page, "The tree at the end");
    g_autoptr(Shape) tree = shape_parse(notation);
    if (tree == NULL) {
        page_paragraph(page, "shape.txt holds no tree: it is empty or broken.");
        return true;
    }
    if (tree->nodes <= MOST_DRAWN_NODES) {
        g_autofree char *svg = boxes_draw(tree);
        page_picture(
            page, "tree", svg,
            "Each box is a group, and holds its children in order. The innermost boxes are "
            "the stage-0 groups; the first node of each is its leader.");
    } else {
        page_paragraph(page, "With %s nodes, the tree is too large to draw.",
                       format_number(tree->nodes).text);
    }
    add_stages(page, tree);
    return true;
}

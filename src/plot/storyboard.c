#include "plot/storyboard.h"

#include <string.h>

enum {
    MOST_SCENE_BYTES = 1000000,
    BYTES_OF_A_SCENE = 30,
    MOST_NESTING = 64,
};

static void clear_scene(void *scene)
{
    g_free(((Scene *)scene)->inserted);
}

Storyboard storyboard_new(IdList cast, double from_seconds, double until_seconds)
{
    ids_sort(&cast);
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < cast.count; i++) {
        if (i == 0 || cast.items[i] != cast.items[i - 1]) {
            cast.items[distinct++] = cast.items[i];
        }
    }
    cast.count = distinct;
    GArray *scenes = g_array_new(false, false, sizeof(Scene));
    g_array_set_clear_func(scenes, clear_scene);
    return (Storyboard){.cast = cast,
                        .from_seconds = from_seconds,
                        .until_seconds = until_seconds,
                        .scenes = scenes,
                        .links = g_array_new(false, false, sizeof(StageLink)),
                        .caption = g_string_new(NULL),
                        .groups = g_string_new(NULL)};
}

void storyboard_clear(Storyboard *board)
{
    ids_clear(&board->cast);
    g_array_unref(board->scenes);
    g_array_unref(board->links);
    g_string_free(board->caption, true);
    g_string_free(board->groups, true);
}

uint32_t storyboard_place(const Storyboard *board, NodeId node)
{
    const uint32_t place = ids_lower_bound(&board->cast, node);
    return place < board->cast.count && board->cast.items[place] == node ? place
                                                                         : board->cast.count;
}

/*
 * Copies what a group holds, up to its closing bracket. If none of it is in the cast, it copies
 * nothing, and returns the number of its nodes.
 */
static uint32_t copy_cast(const Storyboard *board, const char **rest, uint32_t nesting,
                          GString *copy)
{
    const size_t start = copy->len;
    uint32_t hidden = 0;
    while (**rest != '\0' && **rest != ']') {
        const char *item = *rest;
        const size_t digits = strspn(item, "0123456789");
        *rest += MAX(digits, 1);
        if (*item == '[' && nesting < MOST_NESTING) {
            const size_t before = copy->len;
            hidden += copy_cast(board, rest, nesting + 1, g_string_append_c(copy, '['));
            *rest += **rest == ']';
            g_string_append_c(copy, ']');
            g_string_truncate(copy, copy->len == before + 2 ? before : copy->len);
        } else if (digits > 0 &&
                   storyboard_place(board, g_ascii_strtoull(item, NULL, 10)) < board->cast.count) {
            g_string_append_c(g_string_append_len(copy, item, (gssize)digits), ' ');
        } else {
            hidden += digits > 0;
        }
    }
    if (copy->len > start && hidden > 0) {
        g_string_append_printf(copy, "+%u", hidden);
    }
    return copy->len > start ? 0 : hidden;
}

bool storyboard_add_scene(Storyboard *board, double from_seconds, const char *groups)
{
    g_autoptr(GString) text = g_string_new(NULL);
    copy_cast(board, &groups, 0, text);
    const GString *last = board->groups;
    if (board->scenes->len > 0 && g_string_equal(text, last)) {
        return true;
    }
    const size_t shorter = MIN(text->len, last->len);
    size_t head = 0;
    size_t tail = 0;
    while (head < shorter && text->str[head] == last->str[head]) {
        head++;
    }
    while (head + tail < shorter &&
           text->str[text->len - 1 - tail] == last->str[last->len - 1 - tail]) {
        tail++;
    }
    const size_t inserted = text->len - head - tail;
    if (board->scenes->len > 0 && board->scene_bytes + inserted > MOST_SCENE_BYTES) {
        return false;
    }
    const Scene scene = {from_seconds, head, last->len - head - tail,
                         g_strndup(text->str + head, inserted)};
    g_array_append_val(board->scenes, scene);
    board->scene_bytes += inserted + BYTES_OF_A_SCENE;
    g_string_assign(board->groups, text->str);
    return true;
}

void storyboard_add_link(Storyboard *board, NodeId from, NodeId to)
{
    const StageLink link = {storyboard_place(board, from), storyboard_place(board, to)};
    if (from != to && link.from < board->cast.count && link.to < board->cast.count) {
        g_array_append_val(board->links, link);
    }
}

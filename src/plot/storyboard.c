#include "plot/storyboard.h"

#include "plot/svg.h"

#include <inttypes.h>
#include <math.h>

enum {
    LEAST_RADIUS = 170,
    SEAT_SPACING = 14,
    LABEL_GAP = 20
};

static void free_scene(void *data)
{
    Scene *scene = data;
    g_string_free(scene->backdrop, true);
    g_array_unref(scene->seats);
    g_free(scene);
}

Storyboard storyboard_new(IdList cast, double from_seconds, double until_seconds)
{
    return (Storyboard){cast, from_seconds, until_seconds,
                        g_ptr_array_new_with_free_func(free_scene), ""};
}

void storyboard_clear(Storyboard *board)
{
    ids_clear(&board->cast);
    g_ptr_array_unref(board->scenes);
}

bool storyboard_casts(const Storyboard *board, NodeId node)
{
    const uint32_t place = ids_lower_bound(&board->cast, node);
    return place < board->cast.count && board->cast.items[place] == node;
}

Scene *storyboard_add_scene(Storyboard *board, double from_seconds)
{
    Scene *scene = g_new(Scene, 1);
    *scene = (Scene){.from_seconds = from_seconds,
                     .backdrop = g_string_new(NULL),
                     .seats = g_array_new(false, false, sizeof(Seat))};
    g_ptr_array_add(board->scenes, scene);
    return scene;
}

Scene *storyboard_add_circle(Storyboard *board)
{
    const IdList *cast = &board->cast;
    const double radius = fmax(LEAST_RADIUS, cast->count * SEAT_SPACING / (2 * G_PI));
    const int digits =
        g_snprintf(NULL, 0, "%" PRIu64, cast->count > 0 ? cast->items[cast->count - 1] : 0);
    const double centre = radius + LABEL_GAP + digits * SVG_DIGIT_WIDTH;
    Scene *scene = storyboard_add_scene(board, board->from_seconds);
    scene->width = scene->height = 2 * centre;
    g_string_printf(scene->backdrop,
                    "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"none\" stroke=\"#bbb\"/>",
                    centre, centre, radius);
    for (uint32_t i = 0; i < cast->count; i++) {
        const double angle = 2 * G_PI * i / cast->count;
        scene_seat(scene, (Seat){cast->items[i], centre + radius * sin(angle),
                                 centre - radius * cos(angle), 0});
    }
    board->caption = "The nodes stand clockwise by identifier, evenly spaced.";
    return scene;
}

void scene_seat(Scene *scene, Seat seat)
{
    g_array_append_val(scene->seats, seat);
}

void scene_link(Scene *scene, const Seat *from, const Seat *to)
{
    g_string_append_printf(scene->backdrop, "<path d=\"M%.0f %.0fL%.0f %.0f\" stroke=\"#c4d9e8\"/>",
                           from->x, from->y, to->x, to->y);
}

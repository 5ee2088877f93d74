#include "scenario/platform/held_routes.h"

HeldRoutes *held_routes_new(uint32_t host_count)
{
    HeldRoute *routes = g_try_new0(HeldRoute, (size_t)host_count * host_count);
    if (routes == NULL) {
        return NULL;
    }
    HeldRoutes *held = g_new(HeldRoutes, 1);
    *held = (HeldRoutes){g_ptr_array_new_with_free_func(g_free),
                         g_ptr_array_new_with_free_func(g_free), routes, false};
    return held;
}

void held_routes_free(HeldRoutes *held)
{
    g_ptr_array_unref(held->hosts);
    g_ptr_array_unref(held->links);
    g_free(held->routes);
    g_free(held);
}

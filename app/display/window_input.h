/* SDL's input events as ours. */
#pragma once

#include <SDL.h>

#include "app/display/display.h"

/* How the window's coordinates map to the canvas's pixels. */
struct window_view {
	int32_t width, height; /* of the window, in pixels */
	int32_t left, top;     /* of the canvas within it */
	double scale;
};

/* The window that an event is for, or 0. */
uint32_t window_input_target(const SDL_Event *from);

/* Appends none, one or several events, for g_free(), to `queue`. */
void window_input_translate(const SDL_Event *from, const struct window_view *view, GQueue *queue);

/* True for the repeats of a key that gives an answer: held down, it would pass pattern after
 * pattern unseen. `repeating` is kept from one event to the next. */
bool window_input_is_held(const SDL_Event *from, bool *repeating);

/* A canvas in ordinary memory, and its PNG file. */
#pragma once

#include <cairo.h>

#include "app/text/error.h"
#include "patterns/pattern.h"

typedef struct picture {
	struct canvas canvas;
	cairo_surface_t *surface;
} Picture;

/* It starts black. NULL with an error. */
struct picture *picture_create(int32_t width, int32_t height, struct error *error);

/* Transparency becomes black. */
struct picture *picture_load(const char *path, struct error *error);

/* Loads the pattern's file and lends it to `spec`; sets `picture` to NULL where it names none. */
bool picture_load_for(struct pattern_spec *spec, struct picture **picture, struct error *error);

void picture_destroy(struct picture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Picture, picture_destroy)

bool picture_save(const struct picture *picture, const char *path, struct error *error);

/* A cairo write function that appends to a GByteArray. */
cairo_status_t picture_collect(void *bytes, const unsigned char *data, unsigned int length);

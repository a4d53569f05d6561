/* Whole files: read under a size limit, and replaced in one step. "-" is a standard stream. */
#pragma once

#include <stdio.h>

#include "app/text/error.h"

#define KIB ((size_t)1024)
#define MIB (1024 * KIB)

/* Refuses a folder, and a file over `limit_bytes`. The caller closes it. */
FILE *file_open(const char *path, size_t limit_bytes, struct error *error);

GBytes *file_read(const char *path, size_t limit_bytes, struct error *error);

/* Sets the error for input that has run past its limit. */
void file_refuse_size(const char *path, size_t limit_bytes, struct error *error);

bool file_is_standard_output(const char *path);

/* A reader sees the old file or the new one, never a part. Only text goes to a terminal. */
bool file_replace(const char *path, const void *data, size_t size, struct error *error);

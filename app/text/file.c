#include "app/text/file.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void file_refuse_size(const char *path, size_t limit_bytes, struct error *error)
{
	g_autofree char *limit = g_format_size_full(limit_bytes, G_FORMAT_SIZE_IEC_UNITS);

	error_set(error, STATUS_BAD_INPUT,
		  "%s: is larger than %s, the limit for this kind of file\nCheck that it is the "
		  "right file.",
		  path, limit);
}

FILE *file_open(const char *path, size_t limit_bytes, struct error *error)
{
	FILE *file = strcmp(path, "-") == 0 ? fdopen(dup(STDIN_FILENO), "rb") : fopen(path, "rbe");
	struct stat status;

	if (!file || fstat(fileno(file), &status) != 0)
		error_set(error, STATUS_BAD_INPUT,
			  "cannot read %s: %s\nCheck the name and the file's permissions.", path,
			  g_strerror(errno));
	else if (S_ISDIR(status.st_mode))
		error_set(error, STATUS_BAD_INPUT, "%s is a folder\nName a file in it.", path);
	else if (S_ISREG(status.st_mode) && (size_t)status.st_size > limit_bytes)
		file_refuse_size(path, limit_bytes, error);
	else
		return file;
	if (file)
		fclose(file);
	return NULL;
}

GBytes *file_read(const char *path, size_t limit_bytes, struct error *error)
{
	FILE *file = file_open(path, limit_bytes, error);

	if (!file)
		return NULL;
	g_autoptr(GByteArray) bytes = g_byte_array_new();
	uint8_t chunk[16 * KIB];

	while (bytes->len <= limit_bytes && !feof(file) && !ferror(file))
		g_byte_array_append(bytes, chunk, (guint)fread(chunk, 1, sizeof(chunk), file));
	const int code = ferror(file) ? errno : 0;

	fclose(file);
	if (code)
		error_set(error, STATUS_BAD_INPUT, "cannot read %s: %s", path, g_strerror(code));
	else if (bytes->len > limit_bytes)
		file_refuse_size(path, limit_bytes, error);
	else
		return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
	return NULL;
}

static bool write_stream(const char *path, const void *data, size_t size, struct error *error)
{
	const bool standard = strcmp(path, "-") == 0;
	FILE *file = standard ? stdout : fopen(path, "wbe");
	bool written = file && fwrite(data, 1, size, file) == size && fflush(file) == 0;

	if (file && !standard)
		written = fclose(file) == 0 && written;
	return written || error_input(error, "cannot write %s: %s", path, g_strerror(errno));
}

bool file_replace(const char *path, const void *data, size_t size, struct error *error)
{
	g_autoptr(GError) problem = NULL;
	char resolved[PATH_MAX];
	struct stat status;

	/* Renaming over /dev/stdout or a pipe would replace the device; over a link, the link. */
	if (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))
		return write_stream(path, data, size, error);
	if (g_file_set_contents_full(realpath(path, resolved) ? resolved : path, data, (gssize)size,
				     G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
				     0666, &problem))
		return true;
	const char *cause = strrchr(problem->message, ':');

	return error_input(
		error, "cannot write %s%s\nCheck that its folder exists, is writable and has room.",
		path, cause ? cause : "");
}

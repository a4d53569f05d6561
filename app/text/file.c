#include "app/text/file.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void file_refuse_size(const char *path, size_t limit_bytes, struct error *error)
{
	const bool large = limit_bytes >= MIB;

	error_set(error, STATUS_BAD_INPUT,
		  "%s: is larger than %g %s, the limit for this kind of file\nCheck that it is the "
		  "right file.",
		  path, (double)limit_bytes / (double)(large ? MIB : KIB), large ? "MiB" : "KiB");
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

static bool is_text(const char *data, size_t size)
{
	if (size && !g_utf8_validate_len(data, size, NULL))
		return false;
	for (const char *c = data; c < data + size; c = g_utf8_next_char(c))
		if (g_unichar_iscntrl(g_utf8_get_char(c)) && !strchr("\t\r\n", *c))
			return false;
	return true;
}

static bool refuse_write(const char *path, const char *cause, struct error *error)
{
	return error_input(
		error,
		"cannot write %s: %s\nCheck that its folder exists, is writable and has room.",
		path, cause);
}

static bool write_stream(FILE *file, const char *path, const void *data, size_t size,
			 struct error *error)
{
	if (isatty(fileno(file)) && !is_text(data, size))
		return error_input(error, "this is binary, and would garble the terminal\nName a "
					  "file with -o, or send it into a pipe.");
	if (fwrite(data, 1, size, file) == size && fflush(file) == 0)
		return true;
	clearerr(file); /* so that it is reported once */
	return refuse_write(path, g_strerror(errno), error);
}

static bool write_device(const char *path, const void *data, size_t size, struct error *error)
{
	FILE *file = fopen(path, "wbe");

	if (!file)
		return refuse_write(path, g_strerror(errno), error);

	const bool written = write_stream(file, path, data, size, error);

	fclose(file);
	return written;
}

bool file_is_standard_output(const char *path)
{
	return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

bool file_replace(const char *path, const void *data, size_t size, struct error *error)
{
	g_autoptr(GError) problem = NULL;
	char resolved[PATH_MAX];
	struct stat status;
	const bool exists = stat(path, &status) == 0;

	if (file_is_standard_output(path))
		return write_stream(stdout, "the results", data, size, error);
	/* Renaming over a device or a pipe would replace the device; over a link, the link. */
	if (exists && !S_ISREG(status.st_mode))
		return write_device(path, data, size, error);
	if (exists && access(path, W_OK) != 0)
		return error_input(error, "cannot write %s: %s\nName another file.", path,
				   g_strerror(errno));
	if (g_file_set_contents_full(realpath(path, resolved) ? resolved : path, data, (gssize)size,
				     G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
				     exists ? (int)(status.st_mode & 0777) : 0666, &problem))
		return true;

	const char *cause = strrchr(problem->message, ':');

	return refuse_write(path, cause ? cause + 2 : problem->message, error);
}

#include "app/text/error.h"

#include <stdarg.h>

void error_set(struct error *error, enum status status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_vsnprintf(error->text, sizeof(error->text), format, arguments);
	va_end(arguments);
	error->status = status;
}

void error_prefix(struct error *error, const char *format, ...)
{
	char text[sizeof(error->text)];
	va_list arguments;

	va_start(arguments, format);
	g_vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	g_strlcat(text, error->text, sizeof(text));
	g_strlcpy(error->text, text, sizeof(error->text));
}

enum status status_worst(enum status a, enum status b)
{
	if (a == STATUS_FAILED || b == STATUS_FAILED)
		return STATUS_FAILED;
	return a != STATUS_OK ? a : b;
}

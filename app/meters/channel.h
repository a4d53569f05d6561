/* The way to a meter: a serial port, or a child process. Never blocks. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "app/text/error.h"

struct serial_line {
	uint32_t baud, data_bits, stop_bits;
	char parity; /* 'N', 'E' or 'O' */
	bool handshake;
};

struct channel {
	int fd; /* -1 when closed */
	pid_t child;
};

/* "9600" or "9600,7O1"; what is left out stays as it is. */
bool channel_parse_line(const char *text, struct serial_line *line, struct error *error);

bool channel_open_serial(struct channel *channel, const char *path, const struct serial_line *line,
			 struct error *error);

/* The child is found on the PATH, and has `name` set to 1 in its environment. */
bool channel_open_child(struct channel *channel, const char *const *words, const char *name,
			struct error *error);

/* Ends the child, if there is one. */
void channel_close(struct channel *channel);

bool channel_write(const struct channel *channel, const char *text);

/* The number of bytes, which is 0 where none wait; or -1 once the other end has gone. */
ssize_t channel_read(const struct channel *channel, char *bytes, size_t size);

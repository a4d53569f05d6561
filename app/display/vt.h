/* The virtual terminal that this process runs on, if any. While it is held, a switch away waits
 * until the card has been given up. It stays in text mode: the console can neither draw on nor
 * blank a card that has a master, and graphics mode would outlast a kill -9. */
#pragma once

#include <signal.h>
#include <stdbool.h>

struct vt {
	int tty;     /* -1 over SSH or on a desktop */
	int signals; /* readable when the kernel asks for something; or -1 */
	sigset_t saved_mask;
};

enum vt_request {
	VT_REQUEST_NONE,
	VT_REQUEST_LEAVE,
	VT_REQUEST_RETURN
};

#define VT_NONE ((struct vt){ .tty = -1, .signals = -1 })

void vt_init(struct vt *vt);
void vt_finish(struct vt *vt);

enum vt_request vt_poll(const struct vt *vt);
void vt_acknowledge(const struct vt *vt, enum vt_request request);

#include "app/display/vt.h"

#include <fcntl.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define SIGNAL_LEAVE SIGRTMIN
#define SIGNAL_RETURN (SIGRTMIN + 1)

void vt_init(struct vt *vt)
{
	const struct vt_mode mode = { .mode = VT_PROCESS,
				      .relsig = (short)SIGNAL_LEAVE,
				      .acqsig = (short)SIGNAL_RETURN };
	struct vt_mode present;
	sigset_t signals;

	*vt = VT_NONE;
	vt->tty = open("/dev/tty", O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (vt->tty < 0)
		return;
	if (ioctl(vt->tty, VT_GETMODE, &present) != 0) { /* only a virtual terminal answers */
		close(vt->tty);
		*vt = VT_NONE;
		return;
	}
	sigemptyset(&signals);
	sigaddset(&signals, SIGNAL_LEAVE);
	sigaddset(&signals, SIGNAL_RETURN);
	sigprocmask(SIG_BLOCK, &signals, &vt->saved_mask);
	vt->signals = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
	ioctl(vt->tty, VT_SETMODE, &mode);
}

void vt_finish(struct vt *vt)
{
	if (vt->tty < 0)
		return;
	ioctl(vt->tty, VT_SETMODE, &(struct vt_mode){ .mode = VT_AUTO });
	while (vt_poll(vt) != VT_REQUEST_NONE) /* one left pending would kill us once unblocked */
		;
	sigprocmask(SIG_SETMASK, &vt->saved_mask, NULL);
	close(vt->signals);
	close(vt->tty);
	*vt = VT_NONE;
}

enum vt_request vt_poll(const struct vt *vt)
{
	struct signalfd_siginfo info;

	if (vt->signals < 0 || read(vt->signals, &info, sizeof(info)) != sizeof(info))
		return VT_REQUEST_NONE;
	return (int)info.ssi_signo == SIGNAL_LEAVE ? VT_REQUEST_LEAVE : VT_REQUEST_RETURN;
}

void vt_acknowledge(const struct vt *vt, enum vt_request request)
{
	ioctl(vt->tty, VT_RELDISP, request == VT_REQUEST_LEAVE ? 1 : VT_ACKACQ);
}

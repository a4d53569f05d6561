/* input_device touch|mouse|keyboard: a uinput device that lasts until the end of standard input.
 * It prints "ready", and then takes one command a line:
 *
 *   touch FINGER X Y    puts a finger down or moves it; X and Y are 0 to 9999
 *   lift FINGER, wait MICROSECONDS
 *   move DX DY, wheel NOTCHES, key CODE 1|0      a button is a key: 272 is the left one
 *
 * The guest has no udev daemon, so this writes the device's entry in udev's database itself, and
 * a program sees only the devices that were there when it started. */
#include <fcntl.h>
#include <glib.h>
#include <glob.h>
#include <linux/uinput.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#define FINGERS 10
#define TOUCH_RANGE 10000

static void emit(int fd, int type, int code, int value)
{
	const struct input_event event = { .type = type, .code = code, .value = value };

	if (write(fd, &event, sizeof(event)) != sizeof(event))
		g_error("cannot write to the device");
}

static void add_axis(int fd, int code, int count, int per_mm)
{
	ioctl(fd, UI_ABS_SETUP,
	      &(struct uinput_abs_setup){ code, { .maximum = count - 1, .resolution = per_mm } });
}

/* Returns udev's name for the kind. */
static const char *describe(int fd, const char *kind)
{
	ioctl(fd, UI_SET_EVBIT, EV_KEY);
	if (g_str_equal(kind, "touch")) {
		ioctl(fd, UI_SET_KEYBIT, BTN_TOUCH);
		ioctl(fd, UI_SET_EVBIT, EV_ABS);
		ioctl(fd, UI_SET_PROPBIT, INPUT_PROP_DIRECT);
		add_axis(fd, ABS_X, TOUCH_RANGE, 32);
		add_axis(fd, ABS_Y, TOUCH_RANGE, 57);
		add_axis(fd, ABS_MT_POSITION_X, TOUCH_RANGE, 32);
		add_axis(fd, ABS_MT_POSITION_Y, TOUCH_RANGE, 57);
		add_axis(fd, ABS_MT_SLOT, FINGERS, 0);
		add_axis(fd, ABS_MT_TRACKING_ID, FINGERS, 0);
		return "TOUCHSCREEN";
	}
	if (g_str_equal(kind, "mouse")) {
		ioctl(fd, UI_SET_KEYBIT, BTN_LEFT);
		ioctl(fd, UI_SET_EVBIT, EV_REL);
		ioctl(fd, UI_SET_RELBIT, REL_X);
		ioctl(fd, UI_SET_RELBIT, REL_Y);
		ioctl(fd, UI_SET_RELBIT, REL_WHEEL);
		return "MOUSE";
	}
	for (int key = KEY_ESC; key <= KEY_DELETE; key++)
		ioctl(fd, UI_SET_KEYBIT, key);
	return "KEYBOARD";
}

static bool tell_udev(int fd, const char *kind)
{
	char name[32] = "";
	g_autofree char *number = NULL;
	glob_t found;

	ioctl(fd, UI_GET_SYSNAME(sizeof(name)), name);

	g_autofree char *pattern = g_strdup_printf("/sys/class/input/%s/event*/dev", name);

	if (glob(pattern, 0, NULL, &found) != 0 ||
	    !g_file_get_contents(found.gl_pathv[0], &number, NULL, NULL))
		return false;
	globfree(&found);

	g_autofree char *path = g_strconcat("/run/udev/data/c", g_strstrip(number), NULL);
	g_autofree char *entry = g_strdup_printf("I:1\nE:ID_INPUT=1\nE:ID_INPUT_%s=1\n", kind);

	return g_mkdir_with_parents("/run/udev/data", 0755) == 0 &&
	       g_file_set_contents(path, entry, -1, NULL);
}

static void obey(int fd, char *line)
{
	g_auto(GStrv) words = g_strsplit(g_strstrip(line), " ", 4);
	int n[3] = { 0 };

	for (guint i = 1; i < g_strv_length(words); i++)
		n[i - 1] = (int)g_ascii_strtoll(words[i], NULL, 10);
	if (g_str_has_prefix(line, "wait")) {
		static gint64 due_us; /* so that waits in a row keep an exact beat */
		const gint64 now_us = g_get_monotonic_time();

		due_us = (now_us - due_us > n[0] ? now_us : due_us) + n[0];
		g_usleep((gulong)(due_us - now_us));
		return;
	}
	if (g_str_has_prefix(line, "touch")) {
		emit(fd, EV_ABS, ABS_MT_SLOT, n[0]);
		emit(fd, EV_ABS, ABS_MT_TRACKING_ID, n[0]);
		emit(fd, EV_ABS, ABS_MT_POSITION_X, n[1]);
		emit(fd, EV_ABS, ABS_MT_POSITION_Y, n[2]);
	} else if (g_str_has_prefix(line, "lift")) {
		emit(fd, EV_ABS, ABS_MT_SLOT, n[0]);
		emit(fd, EV_ABS, ABS_MT_TRACKING_ID, -1);
	} else if (g_str_has_prefix(line, "move")) {
		emit(fd, EV_REL, REL_X, n[0]);
		emit(fd, EV_REL, REL_Y, n[1]);
	} else if (g_str_has_prefix(line, "wheel")) {
		emit(fd, EV_REL, REL_WHEEL, n[0]);
	} else {
		emit(fd, EV_KEY, n[0], n[1]);
	}
	emit(fd, EV_SYN, SYN_REPORT, 0);
}

int main(int count, char **words)
{
	const int fd = open("/dev/uinput", O_WRONLY);
	const char *kind = describe(fd, count > 1 ? words[1] : "");
	char line[80];

	if (ioctl(fd, UI_DEV_SETUP,
		  &(struct uinput_setup){ { .bustype = BUS_USB }, .name = "test" }) != 0 ||
	    ioctl(fd, UI_DEV_CREATE) != 0 || !tell_udev(fd, kind)) {
		perror("input_device");
		return 1;
	}
	puts("ready");
	fflush(stdout);
	while (fgets(line, sizeof(line), stdin))
		obey(fd, line);
	return 0;
}

#include "app/display/backlight.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "app/text/words.h"

static char *read_text(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);
	char *text = NULL;

	return g_file_get_contents(path, &text, NULL, NULL) ? g_strstrip(text) : NULL;
}

static int64_t read_number(const char *folder, const char *name)
{
	g_autofree char *text = read_text(folder, name);

	return text ? g_ascii_strtoll(text, NULL, 10) : -1;
}

/* Allocates nothing, since it also runs after a crash. */
static bool write_brightness(const struct backlight *backlight, int64_t value)
{
	char path[sizeof(backlight->folder) + 16];
	char text[24];
	const int length = g_snprintf(text, sizeof(text), "%" G_GINT64_FORMAT "\n", value);

	g_snprintf(path, sizeof(path), "%s/brightness", backlight->folder);

	const int fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
	const bool written = fd >= 0 && write(fd, text, (size_t)length) == length;

	return fd >= 0 && close(fd) == 0 && written;
}

void backlight_init(struct backlight *backlight, const char *sysfs, const char *card,
		    const char *connector, bool internal)
{
	g_autofree char *class = g_build_filename(sysfs, "class", "backlight", NULL);
	g_autoptr(GDir) devices = g_dir_open(class, 0, NULL);
	int32_t best = 0;

	*backlight = (struct backlight){ .saved = -1 };
	g_snprintf(backlight->connector_folder, sizeof(backlight->connector_folder),
		   "%s/class/drm/%s-%s", sysfs, card, connector);
	for (const char *name = devices ? g_dir_read_name(devices) : NULL; name;
	     name = g_dir_read_name(devices)) {
		g_autofree char *folder = g_build_filename(class, name, NULL);
		g_autofree char *child = g_build_filename(backlight->connector_folder, name, NULL);
		g_autofree char *type = read_text(folder, "type");
		/* The connector's own device is certain. For the rest, the kernel's ABI gives this
		 * order. */
		const int32_t rank =
			g_file_test(child, G_FILE_TEST_EXISTS) ? 5
			: internal ? 2 + words_index("raw|platform|firmware", type ? type : "")
				   : 0;

		if (rank > best && read_number(folder, "max_brightness") > 0) {
			best = rank;
			g_strlcpy(backlight->folder, folder, sizeof(backlight->folder));
			backlight->max = read_number(folder, "max_brightness");
		}
	}
}

bool backlight_set(struct backlight *backlight, double percent, struct error *error)
{
	if (!backlight->folder[0])
		return error_untested(
			error, "this connector has no backlight in /sys/class/backlight\nSet the "
			       "brightness on the bench's own supply or inverter.");

	const int64_t before = read_number(backlight->folder, "brightness");
	const int64_t wanted = llround((double)backlight->max * percent / 100);

	if (wanted != before && !write_brightness(backlight, wanted))
		return error_untested(error,
				      "cannot write %s/brightness: %s\nInstall the udev rule "
				      "90-panelbench.rules, and join the group video.",
				      backlight->folder, g_strerror(errno));
	backlight->wanted = wanted;
	if (backlight->saved < 0)
		backlight->saved = before;
	return true;
}

void backlight_restore(const struct backlight *backlight)
{
	if (backlight->saved >= 0)
		write_brightness(backlight, backlight->saved);
}

void backlight_resume(const struct backlight *backlight)
{
	if (backlight->saved >= 0)
		write_brightness(backlight, backlight->wanted);
}

void backlight_describe(const struct backlight *backlight, json_t *settings)
{
	const int64_t savings =
		read_number(backlight->connector_folder, "amdgpu/panel_power_savings");

	if (backlight->folder[0])
		json_object_update_new(
			settings,
			json_pack("{so sI sI}", "backlight",
				  document_text(strrchr(backlight->folder, '/') + 1), "brightness",
				  (json_int_t)read_number(backlight->folder, "brightness"),
				  "max_brightness", (json_int_t)backlight->max));
	if (savings >= 0)
		json_object_set_new(settings, "panel_power_savings", json_integer(savings));
}

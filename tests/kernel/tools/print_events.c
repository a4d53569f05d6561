/* Lights a KMS display at its native mode, and prints its input events until it is killed. */
#include <stdio.h>

#include "app/display/display.h"

static void print(const struct event *event)
{
	static const char *const names[] = {
		[EVENT_POINTER_MOVE] = "move",	[EVENT_POINTER_DOWN] = "press",
		[EVENT_POINTER_UP] = "release", [EVENT_WHEEL] = "wheel",
		[EVENT_TOUCH_DOWN] = "touch",	[EVENT_TOUCH_MOVE] = "drag",
		[EVENT_TOUCH_UP] = "lift",	[EVENT_CLOSE] = "close",
	};

	if (event->type == EVENT_KEY)
		printf("key:%x\n", event->key);
	else
		printf("%s:%d:%.0f,%.0f\n", names[event->type], (int)event->finger, event->x,
		       event->y);
}

int main(void)
{
	const struct display_options options = { BACKEND_KMS, .pointer = true, .keyboard = true };
	struct error error;
	struct display *display = display_create(&options, &error);
	struct event event;

	if (!display ||
	    display->ops->set_timing(display, &display->sink.native, &error) != MODESET_TAKEN) {
		fprintf(stderr, "%s\n", error.text);
		return 1;
	}
	printf("has%s%s%s\n", display->has_keys ? ":keys" : "",
	       display->has_pointer ? ":pointer" : "", display->has_touch ? ":touch" : "");
	for (;;) {
		fflush(stdout);
		display->ops->wait(display, -1, 100);
		while (display->ops->poll(display, event_clock_ns(), &event))
			print(&event);
	}
}

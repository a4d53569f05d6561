#include "app/bench/keying.h"

#define TYPED_LIMIT 1000

void keying_edit(GString *text, uint32_t key, size_t limit)
{
	if (key == KEY_BACKSPACE && text->len)
		g_string_truncate(text,
				  (gsize)(g_utf8_prev_char(text->str + text->len) - text->str));
	else if (key && key != KEY_BACKSPACE && key < KEY_LEFT &&
		 text->len + (size_t)g_unichar_to_utf8(key, NULL) < limit)
		g_string_append_unichar(text, key);
}

bool keying_press(struct workflow *flow, GString *typed, const struct event *key, int64_t now_ns)
{
	const bool is_text = flow->wants_text && key->key != KEY_ESCAPE && key->key < KEY_LEFT;
	const struct offer *offer = is_text ? NULL : workflow_offer_for(flow, key->key);

	if (is_text && key->key != KEY_ENTER) {
		keying_edit(typed, key->key, TYPED_LIMIT);
	} else if (is_text || offer) {
		g_autofree char *line = g_strdup(typed->str);

		g_string_truncate(typed, 0);
		workflow_send(flow, offer ? &(struct cue){ offer->cue, now_ns, offer->value,
							   .event = key }
					  : &(struct cue){ CUE_TEXT, now_ns, .text = line });
	}
	return is_text || offer;
}

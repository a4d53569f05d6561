/* Turns an operator's keys into a workflow's cues, for any front end. */
#pragma once

#include "app/bench/workflow.h"

/* Sends the offer that the key stands for, or adds the key to `typed`, which Enter sends. False
 * where the workflow has no use for it. */
bool keying_press(struct workflow *flow, GString *typed, const struct event *key, int64_t now_ns);

/* Applies a character or Backspace to a text, which is kept under `limit` bytes. */
void keying_edit(GString *text, uint32_t key, size_t limit);

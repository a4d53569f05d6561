/* Shell completions, from the table of commands. Names of panels and patterns are asked of the
 * program at the time, so that the user's own are among them. */
#pragma once

void completion_print_bash(void);
void completion_print_fish(void);

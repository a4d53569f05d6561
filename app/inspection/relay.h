/* Runs a plan's power command, with no shell, without blocking, and within a time limit. */
#pragma once

#include "app/bench/workflow.h"

/* It ends once the command has succeeded; a failure is offered for another try. An empty command
 * succeeds at once. */
struct workflow *relay_create(const char *command, bool on);

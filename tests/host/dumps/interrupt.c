// SPDX-License-Identifier: GPL-2.0-only
/* Replaces the C library's fsync(), to send a signal while an output is unfinished. */

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

int fsync(int fd)
{
	const char *number = getenv("SIGNAL_IN_FSYNC");

	return number ? raise(atoi(number)) : 0;
}

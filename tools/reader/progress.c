// SPDX-License-Identifier: GPL-2.0-only
/* The progress bar, on standard error. */

#include <string.h>

#include "reader.h"

#define BAR_WIDTH	30

static time_t seconds_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec;
}

struct progress progress_begin(const struct options *options)
{
	return (struct progress){ options->progress, seconds_now(), -1 };
}

void progress_show(struct progress *progress, const char *what, u32 done, u32 total)
{
	int percent = 100ULL * done / total;
	char bar[BAR_WIDTH + 1] = "";
	unsigned int left;

	if (!progress->shown || percent == progress->percent)
		return;

	progress->percent = percent;
	left = (unsigned long long)(seconds_now() - progress->began) * (total - done) / done;
	memset(bar, '#', percent * BAR_WIDTH / 100);
	fprintf(stderr, "\r%-13s [%-*s] %3d%% %3u:%02u left", what, BAR_WIDTH, bar, percent,
		left / 60, left % 60);
}

void progress_end(struct progress *progress)
{
	if (progress->percent >= 0)
		fputc('\n', stderr);
}

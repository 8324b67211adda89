/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef REPORT_H
#define REPORT_H

enum { SHOW_NOTHING, SHOW_STEPS, SHOW_CHIP };

extern int verbosity;

/* The driver broke @rule, which reads "rule/way". Ends the sequence. */
__noreturn __printf(2, 3) void violation(const char *rule, const char *format, ...);
/* The same, but the sequence can go on if the run is after another rule. */
__printf(2, 3) void complaint(const char *rule, const char *format, ...);
/* The test itself cannot go on. */
__noreturn __printf(1, 2) void die(const char *format, ...);
__printf(2, 3) void show(int level, const char *format, ...);

#endif

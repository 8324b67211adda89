/* SPDX-License-Identifier: GPL-2.0-only */
/* Getting the chip open, and the rules that follow every request. */
#ifndef SESSION_H
#define SESSION_H

#include "model.h"
#include "step.h"

void session_begin(void);
bool session_open(bool to_write);
void session_judge(const char *what, int ret, bool unprotected);
void session_mark_request(void);
void session_look(void);
void session_end(void);

/* kept.c */
void kept_begin(void);

/* retest.c */
void retest_begin(void);
bool retest_fills_a_page(void);
bool retest_has_reclaimed(unsigned int die, unsigned int slot);
void retest_check_patterns(bool passed);
void retest(const struct step *step);

/* pages.c */
#define DATA_NAMES	"random none sparse ones table no-ecc 5a"
enum { DATA_RANDOM, DATA_NONE, DATA_SPARSE, DATA_ONES, DATA_TABLE, DATA_NO_ECC, DATA_5A };

void pages_verify(void);
void pages_panic(const struct step *step);

#endif

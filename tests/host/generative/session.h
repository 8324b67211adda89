/* SPDX-License-Identifier: GPL-2.0-only */
/* Getting the chip open, and the rules that follow every request. */
#ifndef SESSION_H
#define SESSION_H

#include "model.h"
#include "step.h"

void session_begin(void);
bool session_open(bool to_write);
void session_judge(const char *what, int ret, bool raw);
void session_mark_request(void);
void session_look(void);
void session_end(void);

/* kept.c */
void kept_begin(void);

/* retest.c */
void retest(const struct step *step);

/* pages.c */
void pages_verify(void);
void pages_panic(const struct step *step);

#endif

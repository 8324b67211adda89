/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef READERS_H
#define READERS_H

/* Reads that a second thread has completed, in all sequences. */
extern unsigned long readers_served;

void readers_begin(void);
/* For each bus cycle of a request that changes the chip. */
void readers_meet_cycle(unsigned int changing_block);
void readers_check(void);

#endif

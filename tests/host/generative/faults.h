/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef FAULTS_H
#define FAULTS_H

#define MAX_FAULT_TYPES	20

enum { ON_ANY, ON_PROGRAM, ON_ERASE, ON_POOL, ON_POOL_PROGRAM, ON_POOL_ERASE };
enum { TARGET_PAGE, TARGET_TABLE, TARGET_VACANT, TARGET_SPARE, TARGET_FAR_SPARE };

/**
 * struct faults - what the faults have done
 * @paused: none that is waiting strikes, and the bus works
 * @bus_struck: the last request met a dead bus, or a chip that stayed busy
 * @chip_is_lost: the request before it did, so the driver has to recover the chip
 * @burst_struck: the last request met a burst of failures
 * @bits_stuck: an operation has met stuck bits, even if a cut hid that
 * @weak_bits: each program leaves so many wrong bits, and says that ECC may cover them
 * @weak_column: the byte that has them
 * @weak_unless_zero: a program of 00h in that column passes
 * @stalls: how often a thread has been held up
 * @struck: in all sequences, the faults of each of fault_steps[] that took effect
 * @burst_failures: the operations that bursts have failed
 */
struct faults {
	bool paused, bus_struck, chip_is_lost, burst_struck, bits_stuck;
	unsigned int weak_bits, weak_column;
	bool weak_unless_zero;
	unsigned int stalls;
	unsigned long struck[MAX_FAULT_TYPES];
	unsigned long burst_failures;
};

extern struct faults faults;

void faults_begin(void);
void faults_end_runs(void);
void faults_wear_free_slots(unsigned int die);

#endif

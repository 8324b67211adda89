// SPDX-License-Identifier: GPL-2.0-only
/*
 * A second thread, and the locks. A thread runs until it waits, sleeps or calls
 * cond_resched(). An unlock gives the CPU to nobody, which is the worst case for
 * the thread that waits for the lock.
 */

#include <sanitizer/asan_interface.h>
#include <ucontext.h>

#include "../report.h"
#include "shim.h"

#define STACK_SIZE	(1024 * 1024)
/* After so many waits with no sleep, unlock or wake-up between, neither thread can go on. */
#define DEADLOCK_WAITS	4

#ifndef __SANITIZE_ADDRESS__
#define __sanitizer_start_switch_fiber(...)
#define __sanitizer_finish_switch_fiber(...)
#endif

static struct thread {
	ucontext_t context;
	const void *stack;
	size_t stack_size;
	bool is_saved;
} main_thread, second_thread, *running = &main_thread;

static void (*second_function)(void);
static jmp_buf *main_must_jump;
static unsigned int waits;

static struct thread *other_thread(void)
{
	return running == &main_thread ? &second_thread : &main_thread;
}

static void finish_switch(void)
{
	__sanitizer_finish_switch_fiber(NULL, &other_thread()->stack, &other_thread()->stack_size);
}

/* The sanitizer warns about swapcontext(), but not about its two halves. */
static void switch_threads(void)
{
	struct thread *self = running;
	jmp_buf *target;

	getcontext(&self->context);
	if (!self->is_saved) {
		self->is_saved = true;
		running = other_thread();
		__sanitizer_start_switch_fiber(NULL, running->stack, running->stack_size);
		setcontext(&running->context);
	}
	self->is_saved = false;
	finish_switch();

	target = main_must_jump;
	main_must_jump = NULL;
	if (target)
		_longjmp(*target, 1);
}

static void run_second_thread(void)
{
	finish_switch();
	second_function();
	second_function = NULL;
	switch_threads();
}

/* Runs @function beside the caller, until it ends or the board reboots. */
void shim_start_thread(void (*function)(void))
{
	static char stack[STACK_SIZE];

	second_function = function;
	second_thread = (struct thread){ .stack = stack, .stack_size = sizeof(stack) };
	getcontext(&second_thread.context);
	second_thread.context.uc_stack = (stack_t){ .ss_sp = stack, .ss_size = sizeof(stack) };
	makecontext(&second_thread.context, run_second_thread, 0);
	ASAN_UNPOISON_MEMORY_REGION(stack, sizeof(stack));
	waits = 0;
	switch_threads();
}

bool shim_has_second_thread(void)
{
	return second_function;
}

bool shim_in_second_thread(void)
{
	return running == &second_thread;
}

void shim_drop_second_thread(void)
{
	second_function = NULL;
}

/* _longjmp() to a place in the main thread. */
void shim_jump(jmp_buf *target)
{
	if (shim_in_second_thread()) {
		main_must_jump = target;
		switch_threads();
	}
	_longjmp(*target, 1);
}

void cond_resched(void)
{
	might_sleep();
	waits = 0;
	if (shim_has_second_thread())
		switch_threads();
}

/* For a thread that cannot go on until the other one has done something. */
void shim_wait(void)
{
	WARN_ON(!shim_has_second_thread() || ++waits > DEADLOCK_WAITS);
	switch_threads();
}

void wake_up_all(wait_queue_head_t *queue)
{
	queue->wake_ups++;
	waits = 0;
}

/* A missing wake-up shows as a deadlock. */
void shim_wait_for_wake_up(const wait_queue_head_t *queue)
{
	unsigned int before = queue->wake_ups;

	while (queue->wake_ups == before)
		shim_wait();
}

void mutex_init(struct mutex *lock)
{
	lock->held = false;
}

bool mutex_trylock(struct mutex *lock)
{
	might_sleep();
	if (lock->held)
		return false;
	lock->held = true;
	return true;
}

void mutex_lock(struct mutex *lock)
{
	while (!mutex_trylock(lock))
		shim_wait();
}

void mutex_unlock(struct mutex *lock)
{
	WARN_ON(!lock->held);
	lock->held = false;
	waits = 0;
}

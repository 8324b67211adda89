/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A mutex that goes to the thread which is waiting for it.
 *
 * A thread that unlocks a plain mutex and locks it again at once usually gets
 * it back, before the waiting thread has run. A reader would then wait for
 * several programs or erases. Here the first waiter holds a second mutex, which
 * all other threads have to pass.
 */
#ifndef __MTD_COMMON_FAIR_MUTEX_H
#define __MTD_COMMON_FAIR_MUTEX_H

#include <linux/kernel.h>
#include <linux/lockdep.h>
#include <linux/mutex.h>

/**
 * struct mtd_fair_mutex - the mutex
 * @next: held by the thread that gets @owner next
 * @owner: held by the thread that has locked the mutex
 */
struct mtd_fair_mutex {
	struct mutex next; /* see above */
	struct mutex owner; /* see above */
};

/* A macro, so that each caller gets lockdep classes of its own. */
#define mtd_fair_mutex_init(lock) do {			\
	struct mtd_fair_mutex *__fair = (lock);		\
							\
	mutex_init(&__fair->next);			\
	mutex_init(&__fair->owner);			\
} while (0)

static inline bool mtd_fair_is_contended(struct mtd_fair_mutex *lock)
{
	return mutex_is_locked(&lock->next);
}

static inline bool mtd_fair_trylock(struct mtd_fair_mutex *lock)
{
	return !mtd_fair_is_contended(lock) && mutex_trylock(&lock->owner);
}

static inline void mtd_fair_lock_nested(struct mtd_fair_mutex *lock, unsigned int subclass)
{
	might_sleep();
	might_lock_nested(&lock->owner, subclass);
	if (mtd_fair_trylock(lock))
		return;

	mutex_lock_nested(&lock->next, subclass);
	mutex_lock_nested(&lock->owner, subclass);
	mutex_unlock(&lock->next);
}

static inline void mtd_fair_lock(struct mtd_fair_mutex *lock)
{
	mtd_fair_lock_nested(lock, 0);
}

static inline void mtd_fair_unlock(struct mtd_fair_mutex *lock)
{
	mutex_unlock(&lock->owner);
}

#endif /* __MTD_COMMON_FAIR_MUTEX_H */

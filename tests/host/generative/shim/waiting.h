/* SPDX-License-Identifier: GPL-2.0-only */
/* Time, locks and interrupts. See thread.c for what a thread can wait for. */
#ifndef SHIM_WAITING_H
#define SHIM_WAITING_H

typedef s64 ktime_t;

#define NSEC_PER_USEC		1000L
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define USEC_PER_MSEC		1000L
#define USEC_PER_SEC		1000000L
#define HZ			1000
#define hrtimer_resolution	1

ktime_t ktime_get(void);
#define ktime_get_resolution_ns()	hrtimer_resolution
#define ktime_sub(later, earlier)	((later) - (earlier))
#define ktime_to_ns(time)		(time)
#define ktime_add_ns(time, ns)		((time) + (ns))
#define ktime_add_us(time, us)		((time) + NSEC_PER_USEC * (us))
#define ktime_us_delta(later, earlier)	(ktime_sub(later, earlier) / NSEC_PER_USEC)
#define jiffies				((unsigned long)(ktime_get() / NSEC_PER_MSEC))
#define msecs_to_jiffies(ms)		(ms)
#define usecs_to_jiffies(us)		DIV_ROUND_UP(us, USEC_PER_MSEC)
#define time_before(a, b)		((long)((a) - (b)) < 0)
#define time_after(a, b)		time_before(b, a)

bool preemptible(void);
void might_sleep(void);
void cond_resched(void);
void ndelay(unsigned long ns);
void fsleep(unsigned long us);
void usleep_range(unsigned long least_us, unsigned long most_us);
#define udelay(us)		ndelay(NSEC_PER_USEC * (us))
#define mdelay(ms)		ndelay(NSEC_PER_MSEC * (ms))
#define msleep(ms)		fsleep(USEC_PER_MSEC * (ms))
#define cpu_relax()		ndelay(10)

#define read_poll_timeout(read, value, condition, sleep_us, timeout_us, sleep_first, ...) ({ \
	ktime_t _end = ktime_add_us(ktime_get(), timeout_us);	\
								\
	while ((value) = read(__VA_ARGS__), !(condition) && ktime_get() <= _end) \
		udelay(sleep_us);				\
	(condition) ? 0 : -ETIMEDOUT;				\
})

struct mutex {
	bool held;
};

typedef struct mutex spinlock_t;
typedef struct {
	unsigned int wake_ups;
} wait_queue_head_t;

void mutex_init(struct mutex *lock);
void mutex_lock(struct mutex *lock);
bool mutex_trylock(struct mutex *lock);
void mutex_unlock(struct mutex *lock);
void wake_up_all(wait_queue_head_t *queue);
void shim_wait_for_wake_up(const wait_queue_head_t *queue);
#define mutex_is_locked(lock)		((lock)->held)
#define mutex_lock_nested(lock, class)	mutex_lock(lock)
#define might_lock_nested(lock, class)	might_sleep()
#define lockdep_assert_held(lock)	WARN_ON(!(lock)->held)
#define spin_lock_init			mutex_init
#define spin_lock_irq			mutex_lock
#define spin_unlock_irq			mutex_unlock
#define init_waitqueue_head(queue)	((void)(queue))
#define wait_event(queue, condition)	({ while (!(condition)) shim_wait_for_wake_up(&(queue)); })
#define wait_event_lock_irq(queue, condition, lock) WARN_ON(!(condition))

struct completion {
	bool done;
};

#define init_completion(completion)	((completion)->done = false)
#define reinit_completion		init_completion
#define complete_all(completion)	((completion)->done = true)
unsigned long wait_for_completion_timeout(struct completion *completion, unsigned long ticks);

typedef enum { IRQ_HANDLED } irqreturn_t;
typedef irqreturn_t (*irq_handler_t)(int irq, void *context);

#define IRQF_TRIGGER_RISING	1
#define IRQF_TRIGGER_FALLING	2
void enable_irq(unsigned int irq);
void disable_irq_nosync(unsigned int irq);

struct work_struct {
	void (*function)(struct work_struct *work);
};

typedef u64 async_cookie_t;

#define system_highpri_wq	NULL
#define INIT_WORK(work, to_do)	((work)->function = (to_do))
bool queue_work(void *queue, struct work_struct *work);
void async_schedule(void (*function)(void *context, async_cookie_t cookie), void *context);

#endif

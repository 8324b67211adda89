/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Waiting for a flash chip: on its ready pin, or by polling.
 *
 * Every wait returns 0 or -ETIMEDOUT, and looks at the chip once more after
 * its deadline, so that a thread that lost the CPU sees no false timeout.
 * A chip takes a moment to pull its pin low after a command; the caller must
 * wait for that time first.
 */
#ifndef __MTD_COMMON_READY_H
#define __MTD_COMMON_READY_H

#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/iopoll.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/minmax.h>

/* For a wait shorter than this, spinning costs less than sleeping. */
#define MTD_POLL_SPIN_US	10
/* The same without high-resolution timers, where any sleep lasts a whole tick. */
#define MTD_POLL_COARSE_SPIN_US	200
/* The pause between polls is the time waited so far, divided by this. */
#define MTD_POLL_FRACTION	32

/* Returns a positive value when ready, 0 when busy, or a negative error. */
typedef int (*mtd_poll_fn)(void *context);

static inline bool mtd_timers_are_precise(void)
{
	return hrtimer_resolution <= NSEC_PER_USEC;
}

static inline void mtd_poll_pause(unsigned long us)
{
	if (us > (mtd_timers_are_precise() ? MTD_POLL_SPIN_US : MTD_POLL_COARSE_SPIN_US))
		usleep_range(us, us);
	else if (us)
		udelay(us);
}

/**
 * mtd_poll() - sleep for an operation's typical time, then poll
 * @ready: looks at the chip
 * @context: passed to @ready
 * @typical_us: the time before the first look; may be 0
 * @timeout_us: the time from now after which the chip counts as stuck
 *
 * Return: 0, -ETIMEDOUT, or the error that @ready returned.
 */
static inline int mtd_poll(mtd_poll_fn ready, void *context,
			   unsigned int typical_us, unsigned int timeout_us)
{
	ktime_t start = ktime_get();

	mtd_poll_pause(typical_us);
	for (;;) {
		unsigned long waited_us = ktime_us_delta(ktime_get(), start);
		int ret = ready(context);

		if (ret)
			return min(ret, 0);
		if (waited_us > timeout_us)
			return -ETIMEDOUT;
		mtd_poll_pause(waited_us / MTD_POLL_FRACTION + 1);
	}
}

/* As mtd_poll(), for a panic: no sleep, no lock and no clock. */
static inline int mtd_poll_atomic(mtd_poll_fn ready, void *context,
				  unsigned int timeout_us)
{
	unsigned int waited_us;

	for (waited_us = 0; ; waited_us += MTD_POLL_SPIN_US) {
		int ret = ready(context);

		if (ret)
			return min(ret, 0);
		if (waited_us > timeout_us)
			return -ETIMEDOUT;
		udelay(MTD_POLL_SPIN_US);
	}
}

/**
 * struct mtd_ready - a ready/busy pin
 * @gpio: the pin, asserted when the chip is ready; NULL if it is not wired
 * @has_irq: the pin interrupts when the chip becomes ready
 * @irq: that interrupt
 * @masked: mtd_ready_mask() has disabled it
 * @edge: completed by that interrupt
 */
struct mtd_ready {
	struct gpio_desc *gpio;
	bool has_irq;
	unsigned int irq;
	bool masked;
	struct completion edge;
};

static inline irqreturn_t mtd_ready_irq(int irq, void *context)
{
	struct mtd_ready *rdy = context;

	complete_all(&rdy->edge);
	return IRQ_HANDLED;
}

/**
 * devm_mtd_ready_get() - claim an optional entry of "rdy-gpios"
 * @dev: the chip's device
 * @rdy: filled in; must live until @dev is unbound
 * @index: which entry
 *
 * A pin that cannot interrupt is polled instead.
 *
 * Return: 0, also if the pin is not wired, or an error that has been logged.
 */
static inline int devm_mtd_ready_get(struct device *dev, struct mtd_ready *rdy,
				     unsigned int index)
{
	unsigned long trigger;
	int irq, ret;

	init_completion(&rdy->edge);
	rdy->has_irq = false;
	rdy->masked = false;
	rdy->gpio = devm_gpiod_get_index_optional(dev, "rdy", index, GPIOD_IN);
	if (IS_ERR(rdy->gpio))
		return dev_err_probe(dev, PTR_ERR(rdy->gpio), "cannot get rdy-gpios\n");
	if (!rdy->gpio)
		return 0;

	irq = gpiod_to_irq(rdy->gpio);
	if (irq == -EPROBE_DEFER)
		return irq;
	if (irq <= 0)
		return 0;

	trigger = gpiod_is_active_low(rdy->gpio) ? IRQF_TRIGGER_FALLING :
						   IRQF_TRIGGER_RISING;
	ret = devm_request_any_context_irq(dev, irq, mtd_ready_irq, trigger,
					   dev_name(dev), rdy);
	if (ret < 0)
		dev_warn(dev, "no interrupt from rdy-gpios (%pe), polling the pin\n",
			 ERR_PTR(ret));
	rdy->has_irq = ret >= 0;
	rdy->irq = irq;
	return 0;
}

static inline bool mtd_ready_wired(const struct mtd_ready *rdy)
{
	return rdy->gpio;
}

/* Whether the pin is wired and can be read without sleeping. */
static inline bool mtd_ready_wired_atomic(const struct mtd_ready *rdy)
{
	return rdy->gpio && !gpiod_cansleep(rdy->gpio);
}

/* The controller's own -ETIMEDOUT or -EIO would be taken for the flash's. */
static inline int mtd_ready_checked(int level)
{
	return level < 0 ? -ECOMM : level;
}

/* An mtd_poll_fn for a struct mtd_ready. */
static inline int mtd_ready_level(void *context)
{
	const struct mtd_ready *rdy = context;

	return mtd_ready_checked(gpiod_get_value_cansleep(rdy->gpio));
}

static inline int mtd_ready_level_atomic(void *context)
{
	const struct mtd_ready *rdy = context;

	return mtd_ready_checked(gpiod_get_value(rdy->gpio));
}

/**
 * mtd_ready_wait() - sleep until a wired pin says ready
 * @rdy: the pin; one thread at a time may wait on it
 * @typical_us: the operation's typical time, for a pin that has to be polled
 * @timeout_us: the time from now after which the chip counts as stuck
 *
 * Return: 0, -ETIMEDOUT, or -ECOMM if the pin cannot be read.
 */
static inline int mtd_ready_wait(struct mtd_ready *rdy, unsigned int typical_us,
				 unsigned int timeout_us)
{
	ktime_t deadline;

	if (!rdy->has_irq || timeout_us <= MTD_POLL_SPIN_US)
		return mtd_poll(mtd_ready_level, rdy, typical_us, timeout_us);

	if (rdy->masked)
		enable_irq(rdy->irq);
	rdy->masked = false;

	deadline = ktime_add_us(ktime_get(), timeout_us);
	for (;;) {
		s64 left_us = ktime_us_delta(deadline, ktime_get());
		int ret;

		reinit_completion(&rdy->edge);
		ret = mtd_ready_level(rdy);
		if (ret)
			return min(ret, 0);
		if (left_us < 0)
			return -ETIMEDOUT;
		wait_for_completion_timeout(&rdy->edge, usecs_to_jiffies(left_us) + 1);
	}
}

/* Disables the interrupt until the next mtd_ready_wait(), as nobody waits for it. May sleep. */
static inline void mtd_ready_mask(struct mtd_ready *rdy)
{
	if (rdy->has_irq && !rdy->masked) {
		disable_irq_nosync(rdy->irq);
		rdy->masked = true;
	}
}

/**
 * mtd_ready_spin() - spin until the pin says ready, for a short time
 * @rdy: the pin, wired or not
 * @after_us: the time to sleep first; may be 0
 * @for_us: the longest time to spin
 *
 * For a wait so short that an interrupt and a wake-up after it would show in the
 * speed. The pin's interrupt stays off until the next mtd_ready_wait().
 *
 * Return: true if the chip is ready; otherwise wait in the ordinary way.
 */
static inline bool mtd_ready_spin(struct mtd_ready *rdy, unsigned int after_us,
				  unsigned int for_us)
{
	int level;

	if (!mtd_ready_wired_atomic(rdy) || (after_us && !mtd_timers_are_precise()))
		return false;
	if (mtd_ready_level_atomic(rdy) > 0)
		return true;

	mtd_ready_mask(rdy);
	mtd_poll_pause(after_us);
	read_poll_timeout(mtd_ready_level_atomic, level, level, 0, for_us, false, rdy);
	return level > 0;
}

/* As mtd_ready_wait(), for a panic. Needs mtd_ready_wired_atomic(). */
static inline int mtd_ready_wait_atomic(struct mtd_ready *rdy,
					unsigned int timeout_us)
{
	return mtd_poll_atomic(mtd_ready_level_atomic, rdy, timeout_us);
}

#endif /* __MTD_COMMON_READY_H */

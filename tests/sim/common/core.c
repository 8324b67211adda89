// SPDX-License-Identifier: GPL-2.0-only
/* Time, power, breaches and the cycle log. */
#include <linux/delay.h>
#include <linux/irqdesc.h>
#include <linux/jhash.h>
#include <linux/math64.h>
#include <linux/printk.h>
#include <linux/timekeeping.h>

#include "../../modules/test-compat.h"
#include "internal.h"

/* About one turn of the wait loop. More is preemption, which is not given back. */
#define SIM_MAX_OVERSHOOT_NS	100
#define SIM_SHORTEST_DELAY_NS	200
#define SIM_LOGGED_PER_RULE	50

const char *const sim_timing_names[3] = { "none", "typical", "max" };

void sim_run_alarm(struct sim *sim)
{
	while (sim->alarm <= sim->now) {
		sim->alarm = SIM_NEVER;
		if (sim->powered)
			sim->family->advance(sim);
	}
}

/*
 * The chip catches up whenever it is accessed, so the timer is needed only to
 * deliver interrupts.
 */
void sim_arm_timer(struct sim *sim)
{
	u64 due = sim->irq_pending & sim->irq_enabled ? 0 : sim->alarm;

	if (!sim->irq_enabled || due >= sim->timer_due || oops_in_progress)
		return;
	sim->timer_due = due;
	hrtimer_start(&sim->timer, ns_to_ktime(due), HRTIMER_MODE_ABS_HARD);
}

/* Only now is it known how much of the time since the last visit was ours. */
static void sim_begin_visit(struct sim *sim, u64 clock)
{
	struct sim_visit *last = &sim->visits[sim->visit];
	u64 resumed = min(READ_ONCE(last->returned) + sim->call_ns - sim->overshoot, clock);

	last->ended = sim->now;
	last->overran = resumed > sim->now ? resumed - sim->now : 0;
	sim->own_ns += last->overran;
	sim->now = max(sim->now, clock);
	sim->left = last->ended;
	sim->away_ns = sim->margin ? 0 : sim->now - last->ended - last->overran;
	sim->visit = (sim->visit + 1) % SIM_VISITS;
	sim->visits[sim->visit].began = sim->now;
}

/* The running time that followed the event at @when, if that was in a recent visit. */
static __always_inline u64 sim_own_time(const struct sim *sim, u64 when)
{
	unsigned int age;

	if (when < sim->visits[(sim->visit + 1) % SIM_VISITS].began ||
	    when >= sim->visits[sim->visit].began)
		return 0;
	for (age = 1; age < SIM_VISITS; age++) {
		const struct sim_visit *visit = &sim->visits[(sim->visit - age) % SIM_VISITS];

		if (visit->began <= when)
			return when <= visit->ended ? visit->overran : 0;
	}
	return 0;
}

unsigned long sim_enter(struct sim *sim)
{
	unsigned long flags;

	local_irq_save(flags);
	/* A panic may have stopped the CPU that holds the lock. */
	while (!raw_spin_trylock(&sim->lock)) {
		if (oops_in_progress && num_online_cpus() == 1)
			raw_spin_lock_init(&sim->lock);
		cpu_relax();
	}

	if (sim_timed(sim) || sim->alarm != SIM_NEVER) {
		sim_begin_visit(sim, ktime_get_mono_fast_ns() - sim->overshoot);
		sim_run_alarm(sim);
	}
	sim->entered = sim->now;
	return flags;
}

static __always_inline u64 sim_wait_until(u64 end)
{
	u64 clock;

	do {
		clock = ktime_get_mono_fast_ns();
	} while (clock < end);
	return clock;
}

/*
 * The wait ends a little late. The next cycle starts that much earlier on the
 * chip's clock, so that a run of cycles takes the sum of their times.
 */
static __always_inline void sim_wait_out_cycles(struct sim *sim, struct sim_visit *visit, u64 end)
{
	u64 clock = sim_wait_until(end);

	WRITE_ONCE(sim->overshoot, min_t(u64, clock - end, SIM_MAX_OVERSHOOT_NS));
	WRITE_ONCE(visit->returned, clock);
}

/* With @charged, the caller does not run again before @end. */
static __always_inline void sim_end_visit(struct sim *sim, unsigned long flags, u64 end,
					  bool charged)
{
	struct sim_visit *visit = &sim->visits[sim->visit];

	sim_run_alarm(sim);
	if (sim->irq_enabled)
		sim_arm_timer(sim);
	raw_spin_unlock(&sim->lock);
	local_irq_restore(flags);
	if (charged)
		sim_wait_out_cycles(sim, visit, end);
	else if (sim_timed(sim))	/* a pin may have queued behind another CPU's cycles */
		WRITE_ONCE(visit->returned, sim_wait_until(num_online_cpus() > 1 ? end : 0));
}

/* For the controls that hold a caller up. */
static noinline void sim_end_visit_late(struct sim *sim, unsigned long flags, bool may_hold)
{
	u64 end = sim->now;
	bool hold, charged = end != sim->entered || sim->stalling;

	if (sim->stalling) {
		end = ktime_get_mono_fast_ns() + (u64)sim->stall_us * NSEC_PER_USEC;
		sim->stall_us = 0;
		sim->stalling = false;
	}
	if (sim->dawdle_us)
		udelay(sim->dawdle_us);
	hold = may_hold && sim_hold_is_due(sim, flags);
	sim_end_visit(sim, flags, end, charged);
	if (hold)
		sim_hold_caller(sim);
}

void sim_leave(struct sim *sim, unsigned long flags)
{
	u64 cycles_ns = sim->now - sim->entered;

	sim->bus_ns += cycles_ns;
	if (unlikely(sim->stalling | sim->dawdle_us | sim->hold_after))
		sim_end_visit_late(sim, flags, true);
	else
		sim_end_visit(sim, flags, sim->now, cycles_ns);
}

/* As sim_leave(), for a test's use of a control, which is no access to the chip. */
void sim_leave_control(struct sim *sim, unsigned long flags)
{
	sim_end_visit_late(sim, flags, false);
}

static enum hrtimer_restart sim_timer_fired(struct hrtimer *timer)
{
	struct sim *sim = container_of(timer, struct sim, timer);
	unsigned long flags, raised;
	unsigned int pin;

	flags = sim_enter(sim);
	sim->now = max(sim->now, ktime_get_mono_fast_ns());
	sim->entered = sim->now;
	sim_run_alarm(sim);
	sim->timer_due = SIM_NEVER;
	raised = sim->irq_pending & sim->irq_enabled;
	sim->irq_pending &= ~raised;
	sim_leave(sim, flags);

	for_each_set_bit(pin, &raised, SIM_MAX_PINS)
		generic_handle_irq_safe(sim->irq_base + pin);
	return HRTIMER_NORESTART;
}

/* The part of a visit that lies outside its two looks at the clock. */
static u64 sim_measure_call(void)
{
	u64 shortest = U64_MAX;
	unsigned int i;

	for (i = 0; i < 8; i++) {
		u64 before = ktime_get_mono_fast_ns();

		shortest = min(shortest, ktime_get_mono_fast_ns() - before);
	}
	return shortest;
}

void sim_clock_init(struct sim *sim)
{
	sim->call_ns = sim_measure_call();
	raw_spin_lock_init(&sim->lock);
	sim->now = ktime_get_mono_fast_ns();
	sim->alarm = SIM_NEVER;
	sim->timer_due = SIM_NEVER;
	hrtimer_setup(&sim->timer, sim_timer_fired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
}

/* @outcome is what becomes of the operations that a loss of power interrupts. */
void sim_set_power(struct sim *sim, bool on, enum sim_outcome outcome)
{
	unsigned long ready_pins = sim->family->ready_pins;
	unsigned int pin;

	if (on == sim->powered)
		return;
	sim_trace(sim, "power %d", on);
	if (on) {
		sim->powered = true;
		sim->cut_after = 0;
		sim->host_lost_track = true;
		sim->family->power_on(sim);
		return;
	}

	sim->family->power_off(sim, outcome);
	sim->powered = false;
	sim->stuck = false;
	sim->alarm = SIM_NEVER;
	/* Ready pins are open drain, and the board pulls them up. */
	for_each_set_bit(pin, &ready_pins, SIM_MAX_PINS)
		sim_set_ready(sim, pin, true);
}

bool sim_op_begun(struct sim *sim, enum sim_op kind)
{
	sim->ops++;
	if (sim->cut_on != SIM_ANY_OP && sim->cut_on != kind)
		return true;
	if (sim->cut_after && !--sim->cut_after)
		sim_set_power(sim, false, sim->cut_mode);
	return sim->powered;
}

/* Even on both sides of the typical time, which so stays the mean, and never past the maximum. */
s64 sim_deviation(struct sim *sim, u64 typical_ns, u64 max_ns)
{
	u64 reach = min(div_u64(typical_ns * sim->spread, 100), max_ns - min(typical_ns, max_ns));
	s64 ns = mul_u64_u32_shr(2 * reach, prandom_u32_state(&sim->spread_random), 32) - reach;

	sim->spread_ns += ns;
	return ns;
}

/* The times have numbers of their own, so that "spread" does not move a seed's faults. */
void sim_set_seed(struct sim *sim, u32 seed)
{
	sim->seed = seed;
	prandom_seed_state(&sim->random, seed);
	/* Small seeds would all begin with nearly the same numbers. */
	prandom_seed_state(&sim->spread_random, jhash_1word(seed, 0));
}

static struct sim_rule *sim_find_rule(struct sim *sim, const char *name)
{
	struct sim_rule *rule = sim->rules;

	while (rule->name && strcmp(rule->name, name) && rule < &sim->rules[SIM_MAX_RULES - 1])
		rule++;
	rule->name = name;
	return rule;
}

void sim_breach(struct sim *sim, const char *rule, const char *fmt, ...)
{
	struct va_format what = { .fmt = fmt };
	va_list args;

	if (!sim->powered)
		return;
	sim_trace(sim, "breach %s", rule);
	if (++sim_find_rule(sim, rule)->count > SIM_LOGGED_PER_RULE)
		return;

	va_start(args, fmt);
	what.va = &args;
	pr_err(KBUILD_MODNAME ": BREACH %s: %pV\n", rule, &what);
	va_end(args);
}

static __always_inline s64 sim_gap(const struct sim *sim, u64 since)
{
	return sim->now - since - sim_own_time(sim, since);
}

void sim_too_soon(struct sim *sim, const char *rule, u64 since, u64 min_ns)
{
	sim_breach(sim, rule, "%lld ns, where at least %llu are needed", sim_gap(sim, since),
		   min_ns);
}

void sim_check_timed_gap(struct sim *sim, const char *rule, u64 since, u64 min_ns)
{
	/* Shorter times may be met by the board's bus cycles alone, which are exact. */
	if (unlikely(sim->margin) && min_ns >= SIM_SHORTEST_DELAY_NS)
		min_ns += div_u64(min_ns * sim->margin, 100);
	if (sim_gap(sim, since) < (s64)min_ns)
		sim_too_soon(sim, rule, since, min_ns);
}

void sim_trace_line(struct sim *sim, const char *fmt, ...)
{
	struct va_format what = { .fmt = fmt };
	char *end = sim->trace + sim->trace_len;
	size_t room = SIM_TRACE_SIZE - sim->trace_len;
	va_list args;

	if (room < 256) {
		sim->trace_len += scnprintf(end, room, "%llu full\n", sim->now);
		sim->tracing = false;
		return;
	}

	va_start(args, fmt);
	what.va = &args;
	sim->trace_len += scnprintf(end, room, "%llu %pV\n", sim->now, &what);
	va_end(args);
}

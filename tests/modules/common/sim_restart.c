// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes a simulated chip through a real panic or reboot. It picks the moment:
 * it can panic while the chip is busy or on the bus, and it holds a reboot back
 * until the chip is busy. As the kernel's last act it notes the chip's state
 * for the next boot and cuts the power. The simulator's keep_at keeps the cells.
 */
#include <linux/delay.h>
#include <linux/fs.h>
#include <linux/io.h>
#include <linux/kmsg_dump.h>
#include <linux/file.h>
#include <linux/reboot.h>

#include "../test-compat.h"
#include "../../sim/common/sim.h"

/* No multiple of a chip's times, so that the looks fall on every phase. */
#define LOOK_NS		37001
#define RECENT_NS	2000
/* Trapped accesses are this far apart at most. */
#define TRAPPED_NS	20000
#define STATE_SIZE	32

static char *array;
module_param(array, charp, 0444);
MODULE_PARM_DESC(array, "Path of the simulator's array file");

static unsigned long address;
module_param(address, ulong, 0444);
MODULE_PARM_DESC(address, "Physical address of memory that outlives a restart");

static char panic_when[8];
module_param_string(panic_when, panic_when, sizeof(panic_when), 0644);
MODULE_PARM_DESC(panic_when, "Panic when the chip is \"busy\", or in use on the \"bus\"");

static char left_in[STATE_SIZE];
module_param_string(left_in, left_in, sizeof(left_in), 0444);
MODULE_PARM_DESC(left_in, "The state in which the previous boot left the chip");

static struct file *array_file;
static struct sim *sim;
static char *kept_state;
static struct hrtimer watch;

/* Interrupts are off, and there is one CPU or the others have been stopped. */
static const char *chip_state(void)
{
	if (sim->alarm <= ktime_get_mono_fast_ns()) {
		sim->now = max(sim->now, sim->alarm);
		sim->alarm = SIM_NEVER;
		sim->family->advance(sim);
	}
	return sim->family->state(sim);
}

static bool chip_is_busy(void)
{
	unsigned long flags;
	bool busy;

	raw_spin_lock_irqsave(&sim->lock, flags);
	busy = sim->alarm > ktime_get_mono_fast_ns() && !strcmp(sim->family->state(sim), "busy");
	raw_spin_unlock_irqrestore(&sim->lock, flags);
	return busy;
}

/* Then the interrupted thread is inside the driver, and so holds its lock. */
static bool chip_is_on_the_bus(void)
{
	return !is_idle_task(current) && !chip_is_busy() &&
	       READ_ONCE(sim->now) + (sim->mapped ? TRAPPED_NS : RECENT_NS) >
	       ktime_get_mono_fast_ns();
}

/* A driver with interrupts off has held this look up until the end of its transfer. */
static bool chip_was_on_the_bus(u64 when)
{
	unsigned int i;

	for (i = 0; i < SIM_VISITS; i++)
		if (i != sim->visit && sim->visits[i].began < when && when < sim->visits[i].ended)
			return true;
	return false;
}

static enum hrtimer_restart look(struct hrtimer *timer)
{
	if (sysfs_streq(panic_when, "busy") && chip_is_busy())
		panic("the chip is busy");
	if (sysfs_streq(panic_when, "bus") &&
	    (chip_is_on_the_bus() || chip_was_on_the_bus(hrtimer_get_expires(timer))))
		panic("the chip is on the bus");
	hrtimer_forward_now(timer, *panic_when ? LOOK_NS : NSEC_PER_SEC / 10);
	return HRTIMER_RESTART;
}

static int await_busy_chip(struct notifier_block *block, unsigned long event, void *unused)
{
	while (!chip_is_busy())
		usleep_range(20, 40);
	return NOTIFY_DONE;
}

static struct notifier_block reboot_block = {
	.notifier_call = await_busy_chip,
	.priority = INT_MAX,
};

static void stop_chip(struct kmsg_dumper *dumper, TEST_DUMP_DETAIL detail)
{
	local_irq_disable();
	strscpy(kept_state, chip_state(), STATE_SIZE);
	sim->family->power_off(sim, SIM_TORN);
	sim->powered = false;
}

/* Dumpers run in the order of their registration: load this module after mtdoops. */
static struct kmsg_dumper last_dumper = {
	.dump = stop_chip,
	.max_reason = KMSG_DUMP_SHUTDOWN,
};

static int __init sim_restart_init(void)
{
	if (!array || !address)
		return -EINVAL;
	array_file = filp_open(array, O_RDONLY, 0);
	if (IS_ERR(array_file))
		return PTR_ERR(array_file);
	sim = array_file->private_data;
	kept_state = memremap(address, STATE_SIZE, MEMREMAP_WB);
	if (!kept_state) {
		fput(array_file);
		return -ENOMEM;
	}

	strscpy(left_in, kept_state, STATE_SIZE);
	*kept_state = 0;
	kmsg_dump_register(&last_dumper);
	register_reboot_notifier(&reboot_block);
	hrtimer_setup(&watch, look, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	hrtimer_start(&watch, LOOK_NS, HRTIMER_MODE_REL_HARD);
	return 0;
}
module_init(sim_restart_init);

static void __exit sim_restart_exit(void)
{
	hrtimer_cancel(&watch);
	unregister_reboot_notifier(&reboot_block);
	kmsg_dump_unregister(&last_dumper);
	memunmap(kept_state);
	fput(array_file);
}
module_exit(sim_restart_exit);

MODULE_DESCRIPTION("Takes a simulated flash chip through a panic or reboot");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * UBI and UBIFS write random numbers and nanoseconds to flash. So that a seed
 * gives the same run twice, this module makes these constant for the program
 * torture-fs.
 */
#include <linux/kprobes.h>
#include <linux/module.h>
#include <linux/ptrace.h>
#include <linux/sched.h>

#define FIXED	0x9e3779b9

struct request {
	void *buf;
	size_t len;
};

/* An entry handler that returns non-zero leaves the call alone. */
static int note_request(struct kretprobe_instance *call, struct pt_regs *regs)
{
	struct request *request = (struct request *)call->data;

	request->buf = (void *)regs_get_kernel_argument(regs, 0);
	request->len = regs_get_kernel_argument(regs, 1);
	return !in_task() || strcmp(current->comm, "torture-fs");
}

static int fix_word(struct kretprobe_instance *call, struct pt_regs *regs)
{
	regs_set_return_value(regs, FIXED);
	return 0;
}

static int fix_bytes(struct kretprobe_instance *call, struct pt_regs *regs)
{
	const struct request *request = (struct request *)call->data;

	memset(request->buf, (u8)FIXED, request->len);
	return 0;
}

static int fix_time(struct kretprobe_instance *call, struct pt_regs *regs)
{
	const struct request *request = (struct request *)call->data;

	memset(request->buf, 0, sizeof(struct timespec64));
	return 0;
}

#define PROBE(function, fix) (&(struct kretprobe) {	\
	.kp.symbol_name = function,			\
	.entry_handler = note_request,			\
	.handler = fix,					\
	.data_size = sizeof(struct request),		\
})

static struct kretprobe *probes[] = {
	PROBE("get_random_u32", fix_word),
	PROBE("get_random_bytes", fix_bytes),
	PROBE("ktime_get_coarse_real_ts64", fix_time),
};

static int __init fixed_random_init(void)
{
	return register_kretprobes(probes, ARRAY_SIZE(probes));
}
module_init(fixed_random_init);

static void __exit fixed_random_exit(void)
{
	unregister_kretprobes(probes, ARRAY_SIZE(probes));
}
module_exit(fixed_random_exit);

MODULE_DESCRIPTION("Constant random numbers, for repeatable file-system tests");
MODULE_LICENSE("GPL");

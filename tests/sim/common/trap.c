// SPDX-License-Identifier: GPL-2.0-only
/*
 * Catches a driver's accesses to the memory-mapped windows, on x86-64.
 *
 * ioremap() does its work, but its caller is handed the physical address under
 * a tag that makes the pointer non-canonical. Every use then raises a general
 * protection fault, and the handler carries out the instruction on the
 * simulated bus. That takes one exception, and holds on any number of CPUs.
 * The kernel's mmiotrace takes two, and lets other CPUs through meanwhile.
 */
#include <linux/kdebug.h>
#include <linux/kprobes.h>

#include "x86-move.h"

#define SIM_TAG			(0xf1a5UL << 48)
#define SIM_MAX_MAPPINGS	8

/* The entry is free while @size is 0. */
struct sim_mapping {
	phys_addr_t start;
	size_t size;
	unsigned long real;
};

static struct sim *sim_trapped;
static const struct resource *sim_trapped_space;
static struct sim_mapping sim_mappings[SIM_MAX_MAPPINGS];
static DEFINE_RAW_SPINLOCK(sim_mappings_lock);

static bool sim_in_space(phys_addr_t address)
{
	return sim_trapped_space->parent && address >= sim_trapped_space->start &&
	       address <= sim_trapped_space->end;
}

static int sim_ioremap_called(struct kretprobe_instance *call, struct pt_regs *regs)
{
	struct sim_mapping *asked = (void *)call->data;

	asked->start = regs_get_kernel_argument(regs, 0);
	asked->size = regs_get_kernel_argument(regs, 1);
	return !sim_in_space(asked->start);
}

static int sim_ioremap_returned(struct kretprobe_instance *call, struct pt_regs *regs)
{
	const struct sim_mapping *asked = (void *)call->data;
	struct sim_mapping *mapping;

	if (!regs_return_value(regs))
		return 0;

	raw_spin_lock(&sim_mappings_lock);
	for (mapping = sim_mappings; mapping < &sim_mappings[SIM_MAX_MAPPINGS]; mapping++) {
		if (mapping->size)
			continue;
		mapping->start = asked->start;
		mapping->real = regs_return_value(regs);
		WRITE_ONCE(mapping->size, asked->size);
		regs_set_return_value(regs, SIM_TAG ^ asked->start);
		break;
	}
	raw_spin_unlock(&sim_mappings_lock);
	WARN(mapping == &sim_mappings[SIM_MAX_MAPPINGS], "too many mappings of the windows\n");
	return 0;
}

static int sim_iounmap_called(struct kprobe *probe, struct pt_regs *regs)
{
	struct sim_mapping *mapping;

	raw_spin_lock(&sim_mappings_lock);
	for (mapping = sim_mappings; mapping < &sim_mappings[SIM_MAX_MAPPINGS]; mapping++) {
		if (mapping->size && regs->di == (SIM_TAG ^ mapping->start)) {
			regs->di = mapping->real;
			WRITE_ONCE(mapping->size, 0);
		}
	}
	raw_spin_unlock(&sim_mappings_lock);
	return 0;
}

static bool sim_is_mapped(const struct sim_access *access)
{
	const struct sim_mapping *mapping;

	for (mapping = sim_mappings; mapping < &sim_mappings[SIM_MAX_MAPPINGS]; mapping++)
		if (access->address >= mapping->start &&
		    access->address + access->size <= mapping->start + READ_ONCE(mapping->size))
			return true;
	return false;
}

static void sim_pass_on(const struct x86_move *move, unsigned long pointer, void *data)
{
	const struct sim_access access = {
		.kind = move->kind,
		.address = SIM_TAG ^ pointer,
		.size = move->size,
		.data = data,
	};

	if (sim_is_mapped(&access))
		sim_mapped_access(sim_trapped, &access);
	else
		sim_mapped_refuse(sim_trapped, "access-unmapped", &access);
}

static void sim_run_mov(const struct x86_move *move)
{
	/* A 32-bit load clears the upper half of its register. Narrower ones keep the rest. */
	if (move->kind == SIM_LOAD && move->size == 4)
		*move->reg = 0;
	sim_pass_on(move, move->address, move->reg);
}

static void sim_run_movs(const struct x86_move *move, struct pt_regs *regs)
{
	unsigned long count = move->repeated ? regs->cx : 1;

	for (; count; count--, regs->si += move->size, regs->di += move->size)
		sim_pass_on(move, regs->si, (void *)regs->di);
	if (move->repeated)
		regs->cx = 0;
}

/* The kernel's oops follows, and shows the instruction. */
static void sim_blame_instruction(struct pt_regs *regs)
{
	unsigned long flags;
	unsigned int i;

	for (i = 0; i < X86_REGISTERS; i++) {
		if (!sim_in_space(SIM_TAG ^ *x86_register(regs, i)))
			continue;
		flags = sim_enter(sim_trapped);
		sim_breach(sim_trapped, "access-instruction", "at %pS", (void *)regs->ip);
		sim_leave(sim_trapped, flags);
		return;
	}
}

static int sim_fault(struct notifier_block *block, unsigned long event, void *data)
{
	struct pt_regs *regs = ((struct die_args *)data)->regs;
	struct x86_move move;

	if (event != DIE_GPF || user_mode(regs))
		return NOTIFY_DONE;
	if (!x86_decode_move(&move, regs) ||
	    (move.kind == SIM_COPY && sim_in_space(SIM_TAG ^ regs->di))) {
		sim_blame_instruction(regs);
		return NOTIFY_DONE;
	}
	if (!sim_in_space(SIM_TAG ^ move.address))
		return NOTIFY_DONE;

	if (move.kind == SIM_COPY)
		sim_run_movs(&move, regs);
	else
		sim_run_mov(&move);
	regs->ip = (unsigned long)move.next;
	return NOTIFY_STOP;
}

static struct notifier_block sim_fault_notifier = {
	.notifier_call = sim_fault,
	.priority = INT_MAX,
};

static struct kretprobe sim_ioremap_probe = {
	.kp.symbol_name = "ioremap",
	.entry_handler = sim_ioremap_called,
	.handler = sim_ioremap_returned,
	.data_size = sizeof(struct sim_mapping),
};

static struct kprobe sim_iounmap_probe = {
	.symbol_name = "iounmap",
	.pre_handler = sim_iounmap_called,
};

static void sim_trap_remove(void *unused)
{
	unregister_die_notifier(&sim_fault_notifier);
	unregister_kretprobe(&sim_ioremap_probe);
	unregister_kprobe(&sim_iounmap_probe);
}

int sim_trap_init(struct sim *sim, const struct resource *space)
{
	int err;

	sim_trapped = sim;
	sim_trapped_space = space;
	err = register_kprobe(&sim_iounmap_probe);
	if (err)
		return dev_err_probe(sim->dev, err, "cannot put a kprobe on iounmap()\n");
	err = register_kretprobe(&sim_ioremap_probe);
	if (err) {
		unregister_kprobe(&sim_iounmap_probe);
		return dev_err_probe(sim->dev, err, "cannot put a kretprobe on ioremap()\n");
	}
	register_die_notifier(&sim_fault_notifier);
	return devm_add_action_or_reset(sim->dev, sim_trap_remove, NULL);
}

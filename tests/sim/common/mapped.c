// SPDX-License-Identifier: GPL-2.0-only
/* With mapped=1: the windows as memory resources, and the accesses that their bus takes. */
#include <linux/log2.h>

#include "internal.h"
#include "mapped.h"

/* The windows lie in the middle of this, so that an access which misses them is caught too. */
#define SIM_SPACE_SIZE		SZ_64M
#define SIM_REGISTER_SPAN	16
#define SIM_ACCESS_SIZES	4

static const char *const sim_access_names[SIM_ACCESS_KINDS] = { "read", "write", "copy" };

static struct resource sim_space = { .name = KBUILD_MODNAME, .flags = IORESOURCE_MEM };
static struct resource sim_resources[SIM_WINDOWS];
static atomic_long_t sim_accesses[SIM_WINDOWS][SIM_ACCESS_KINDS][SIM_ACCESS_SIZES];

void sim_mapped_refuse(struct sim *sim, const char *rule, const struct sim_access *access)
{
	unsigned long flags = sim_enter(sim);

	sim_breach(sim, rule, "%u-bit %s at %pa", BITS_PER_BYTE * access->size,
		   sim_access_names[access->kind], &access->address);
	sim_leave(sim, flags);
	if (access->kind != SIM_STORE)
		memset(access->data, 0xff, access->size);
}

/* Each access to a register is one cycle. Returns the rule that is broken, if any. */
static const char *sim_access_register(struct sim *sim, enum sim_window window, u32 offset,
				       const struct sim_access *access)
{
	if (offset)
		return "access-place";
	if (access->size != (window == SIM_DATA ? sim->width : 1))
		return "access-width";

	if (access->kind == SIM_STORE)
		sim_bus_write(sim, window, access->data, access->size);
	else
		sim_bus_read(sim, window, access->data, access->size);
	return NULL;
}

/* Only a copy may differ from the bus in width: it takes part of a cycle, or several. */
static const char *sim_access_memory(struct sim *sim, u32 offset, const struct sim_access *access)
{
	if (!IS_ALIGNED(offset, access->size))
		return "access-place";
	if (access->kind != SIM_COPY && access->size != sim->width)
		return "access-width";

	if (access->kind == SIM_STORE)
		sim->family->memory_write(sim, offset, access->data);
	else
		sim->family->memory_read(sim, offset, access->data, access->size);
	return NULL;
}

void sim_mapped_access(struct sim *sim, const struct sim_access *access)
{
	const char *broken = "access-place";
	unsigned int i;

	for (i = 0; i < sim->nr_resources; i++) {
		phys_addr_t offset = access->address - sim_resources[i].start;

		if (offset >= resource_size(&sim_resources[i]))
			continue;
		atomic_long_inc(&sim_accesses[i][access->kind][ilog2(access->size)]);
		broken = sim->windows ? sim_access_register(sim, i, offset, access) :
					sim_access_memory(sim, offset, access);
	}
	if (broken)
		sim_mapped_refuse(sim, broken, access);
}

static void sim_show_sizes(struct seq_file *out, unsigned int window, enum sim_access_kind kind)
{
	unsigned int order;

	for (order = 0; order < SIM_ACCESS_SIZES; order++) {
		long count = atomic_long_read(&sim_accesses[window][kind][order]);

		if (count)
			seq_printf(out, "%s-%s%u %ld\n", sim_resources[window].name,
				   sim_access_names[kind], BITS_PER_BYTE << order, count);
	}
}

void sim_accesses_show(struct sim *sim, struct seq_file *out)
{
	unsigned int window, kind;

	for (window = 0; window < sim->nr_resources; window++)
		for (kind = 0; kind < SIM_ACCESS_KINDS; kind++)
			sim_show_sizes(out, window, kind);
}

int sim_accesses_store(struct sim *sim, char *line)
{
	if (strcmp(line, "0"))
		return -EINVAL;
	memset(sim_accesses, 0, sizeof(sim_accesses));
	return 0;
}

static void sim_add_resource(struct sim *sim, const char *name, size_t offset, size_t size)
{
	struct resource *res = &sim_resources[sim->nr_resources++];

	res->name = name;
	res->flags = IORESOURCE_MEM;
	res->start = sim_space.start + SIM_SPACE_SIZE / 2 + offset;
	res->end = res->start + size - 1;
}

/* The registers share a page, as they do where low address lines tell them apart. */
static void sim_place_windows(struct sim *sim)
{
	unsigned int i;

	sim->resources = sim_resources;
	if (!sim->windows)
		sim_add_resource(sim, "memory", 0, sim->memory_size);
	for (i = 0; sim->windows && i < SIM_WINDOWS; i++)
		sim_add_resource(sim, sim_window_names[i], (i + 1) * SIM_REGISTER_SPAN,
				 SIM_REGISTER_SPAN);
}

static bool sim_data_on_pins(const struct sim *sim)
{
	const struct sim_wire *wire;

	for (wire = sim->board.wires; wire && wire->name; wire++)
		if (!strcmp(wire->name, "data"))
			return true;
	return false;
}

static void sim_release_space(void *space)
{
	release_resource(space);
}

int sim_mapped_init(struct sim *sim)
{
	int err;

	if (!sim->mapped)
		return 0;
	if (sim_data_on_pins(sim))
		return dev_err_probe(sim->dev, -EINVAL, "mapped=1 needs windows, not bus=gpio\n");
	err = sim_trap_init(sim, &sim_space);
	if (err)
		return err;

	/* Nothing answers at these addresses, which are above all that the guests have. */
	err = allocate_resource(&iomem_resource, &sim_space, SIM_SPACE_SIZE,
				iomem_resource.end / 4, iomem_resource.end / 2, SIM_SPACE_SIZE,
				NULL, NULL);
	if (err)
		return dev_err_probe(sim->dev, err, "no free addresses for the windows\n");
	sim_place_windows(sim);
	return devm_add_action_or_reset(sim->dev, sim_release_space, &sim_space);
}

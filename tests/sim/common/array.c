// SPDX-License-Identifier: GPL-2.0-only
/* The cells: whole, torn and unstable changes, and snapshots. */
#include <linux/bitmap.h>
#include <linux/io.h>
#include <linux/jhash.h>
#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "internal.h"

static unsigned long sim_keep_at;
module_param_named(keep_at, sim_keep_at, ulong, 0444);
MODULE_PARM_DESC(keep_at, "Physical address of unused RAM, where the array outlives a reboot");

/* A unit is saved when it first changes, so the cost follows the work done. */
struct sim_snapshot {
	u8 *bytes;
	u8 **weak;
	unsigned long *saved;
	void *state;
	bool taken;
};

/* Most bits end up old or most end up new; one in 2^rarity is an exception. */
struct sim_tearing {
	bool mostly_new;
	unsigned int rarity;
	bool unstable;
};

static size_t sim_units(const struct sim_array *array)
{
	return array->size / array->unit;
}

static u32 sim_signature(const struct sim *sim)
{
	return jhash(sim->part, strlen(sim->part), sim->array.size);
}

/* The kept memory holds a page for the signature, the cells, and the state. */
static int sim_array_map(struct sim *sim)
{
	struct sim_array *array = &sim->array;
	size_t total = PAGE_ALIGN(array->size) + array->state_size;

	array->kept = memremap(sim_keep_at, PAGE_SIZE + total, MEMREMAP_WB);
	if (!array->kept)
		return -ENOMEM;
	array->bytes = (u8 *)array->kept + PAGE_SIZE;
	array->state = array->bytes + PAGE_ALIGN(array->size);

	/* The family's probe is about to make a new chip there. */
	if (*array->kept == sim_signature(sim)) {
		array->earlier = vmalloc(total);
		if (!array->earlier)
			return -ENOMEM;
		memcpy(array->earlier, array->bytes, total);
	}
	memset(array->state, 0, array->state_size);
	return 0;
}

/* Brings back the chip of a boot that ended with the simulator loaded. */
void sim_array_recall(struct sim *sim)
{
	struct sim_array *array = &sim->array;

	if (array->earlier)
		memcpy(array->bytes, array->earlier, PAGE_ALIGN(array->size) + array->state_size);
	vfree(array->earlier);
	array->earlier = NULL;
	if (array->kept)
		*array->kept = sim_signature(sim);
}

static int sim_array_alloc(struct sim_array *array)
{
	array->bytes = vmalloc(array->size);
	array->state = kvzalloc(array->state_size, GFP_KERNEL);
	return array->bytes && array->state ? 0 : -ENOMEM;
}

int sim_array_init(struct sim *sim, size_t size, size_t unit, size_t state_size)
{
	struct sim_array *array = &sim->array;

	if (!unit || size % unit)
		return -EINVAL;
	array->size = size;
	array->unit = unit;
	array->state_size = state_size;
	array->weak = kvcalloc(sim_units(array), sizeof(*array->weak), GFP_KERNEL);
	if (!array->weak || (sim_keep_at ? sim_array_map(sim) : sim_array_alloc(array)))
		return -ENOMEM;
	memset(array->bytes, 0xff, size);
	return 0;
}

static void sim_free_masks(u8 **masks, size_t count)
{
	while (masks && count--)
		kfree(masks[count]);
	kvfree(masks);
}

static void sim_snapshot_free(struct sim_snapshot *snapshot, size_t units)
{
	vfree(snapshot->bytes);
	sim_free_masks(snapshot->weak, units);
	bitmap_free(snapshot->saved);
	kvfree(snapshot->state);
	kfree(snapshot);
}

void sim_array_free(struct sim *sim)
{
	struct sim_array *array = &sim->array;

	if (!array->unit)
		return;
	if (array->snapshot)
		sim_snapshot_free(array->snapshot, sim_units(array));
	sim_free_masks(array->weak, sim_units(array));
	vfree(array->earlier);
	if (array->kept) {
		*array->kept = 0;
		memunmap(array->kept);
	} else {
		vfree(array->bytes);
		kvfree(array->state);
	}
}

static void sim_save_unit(struct sim_array *array, size_t unit)
{
	struct sim_snapshot *snapshot = array->snapshot;
	size_t offset = unit * array->unit;

	if (__test_and_set_bit(unit, snapshot->saved))
		return;
	memcpy(snapshot->bytes + offset, array->bytes + offset, array->unit);
	if (array->weak[unit]) {
		snapshot->weak[unit] = kmemdup(array->weak[unit], array->unit, GFP_ATOMIC);
		WARN_ON(!snapshot->weak[unit]);
	}
}

void sim_array_touch(struct sim *sim, size_t offset, size_t len)
{
	struct sim_array *array = &sim->array;
	size_t unit;

	if (!array->snapshot || !array->snapshot->taken)
		return;
	for (unit = offset / array->unit; unit * array->unit < offset + len; unit++)
		sim_save_unit(array, unit);
}

static void sim_set_weak_mask(struct sim_array *array, size_t unit, u8 *mask)
{
	array->weak_units += !!mask - !!array->weak[unit];
	kfree(array->weak[unit]);
	array->weak[unit] = mask;
}

static void sim_weaken(struct sim_array *array, size_t offset, u8 bits)
{
	size_t unit = offset / array->unit;

	if (!array->weak[unit])
		sim_set_weak_mask(array, unit, kzalloc(array->unit, GFP_ATOMIC));
	if (!WARN_ON_ONCE(!array->weak[unit]))
		array->weak[unit][offset % array->unit] |= bits;
}

/* The weak mask at @offset or NULL, and in @len how much of it this unit has. */
static u8 *sim_weak_span(struct sim_array *array, size_t offset, size_t *len)
{
	u8 *mask = array->weak[offset / array->unit];
	size_t within = offset % array->unit;

	*len = min(*len, array->unit - within);
	return mask ? mask + within : NULL;
}

/* Makes the bits that are 0 in @keep, or all if it is NULL, read steadily. */
static void sim_settle(struct sim_array *array, size_t offset, const u8 *keep, size_t len)
{
	size_t done, span, i;

	for (done = 0; array->weak_units && done < len; done += span) {
		size_t unit = (offset + done) / array->unit;
		u8 *weak;

		span = len - done;
		weak = sim_weak_span(array, offset + done, &span);
		if (!weak)
			continue;
		for (i = 0; i < span; i++)
			weak[i] &= keep ? keep[done + i] : 0;
		if (!memchr_inv(array->weak[unit], 0, array->unit))
			sim_set_weak_mask(array, unit, NULL);
	}
}

void sim_array_read(struct sim *sim, size_t offset, u8 *buf, size_t len)
{
	struct sim_array *array = &sim->array;
	size_t done, span, i;

	memcpy(buf, array->bytes + offset, len);
	if (unlikely(sim->wires.period))
		sim_wires_rattle(sim, offset, buf, len);
	for (done = 0; array->weak_units && done < len; done += span) {
		const u8 *weak;

		span = len - done;
		weak = sim_weak_span(array, offset + done, &span);
		for (i = 0; weak && i < span; i++)
			if (weak[i])
				buf[done + i] ^= weak[i] & sim_random(sim);
	}
}

/*
 * The dangerous tears are those that look almost untouched or almost finished,
 * so the exceptions range from half of the bits down to a handful.
 */
static struct sim_tearing sim_choose_tearing(struct sim *sim, size_t len,
					     enum sim_outcome outcome)
{
	unsigned int rarest = max_t(int, ilog2(len), 1);
	struct sim_tearing tearing = {
		.mostly_new = sim->tear == SIM_TEAR_LATE,
		.rarity = sim->tear == SIM_TEAR_HALF ? 1 : rarest,
		.unstable = outcome == SIM_UNSTABLE,
	};

	if (sim->tear == SIM_TEAR_ANY) {
		tearing.mostly_new = sim_random(sim) & 1;
		if (sim_random_below(sim, 3))
			tearing.rarity = 1 + sim_random_below(sim, rarest);
	}
	return tearing;
}

static void sim_tear_byte(struct sim *sim, const struct sim_tearing *tearing,
			  size_t offset, u8 new, u8 at_risk)
{
	u8 *byte = &sim->array.bytes[offset];
	u8 exceptions = at_risk;
	unsigned int i;

	for (i = 0; i < tearing->rarity && exceptions; i++)
		exceptions &= sim_random(sim);
	*byte = (tearing->mostly_new ? new : *byte) ^ exceptions;
	if (tearing->unstable && exceptions)
		sim_weaken(&sim->array, offset, exceptions);
}

/* Tears the change to @data, or to FFh if NULL; @overwrite may also set bits. */
static void sim_tear(struct sim *sim, size_t offset, const u8 *data, size_t len,
		     enum sim_outcome outcome, bool overwrite)
{
	struct sim_tearing tearing = sim_choose_tearing(sim, len, outcome);
	size_t i;

	for (i = 0; i < len; i++) {
		u8 old = sim->array.bytes[offset + i];
		u8 new = data ? data[i] : 0xff;

		if (data && !overwrite)
			new &= old;
		sim_tear_byte(sim, &tearing, offset + i, new, overwrite ? 0xff : old ^ new);
	}
}

static void sim_clear_bits(u8 *cells, const u8 *data, size_t len)
{
	unsigned long word, mask;

	for (; len >= sizeof(word); len -= sizeof(word)) {
		memcpy(&word, cells, sizeof(word));
		memcpy(&mask, data, sizeof(mask));
		word &= mask;
		memcpy(cells, &word, sizeof(word));
		cells += sizeof(word);
		data += sizeof(word);
	}
	while (len--)
		*cells++ &= *data++;
}

static void sim_change(struct sim *sim, size_t offset, const u8 *data, size_t len,
		       enum sim_outcome outcome, bool overwrite)
{
	struct sim_array *array = &sim->array;

	if (outcome == SIM_CLEAN)
		return;
	sim_array_touch(sim, offset, len);
	if (outcome != SIM_DONE) {
		sim_tear(sim, offset, data, len, outcome, overwrite);
		return;
	}

	if (!data)
		memset(array->bytes + offset, 0xff, len);
	else if (overwrite)
		memcpy(array->bytes + offset, data, len);
	else
		sim_clear_bits(array->bytes + offset, data, len);
	sim_settle(array, offset, overwrite ? NULL : data, len);
}

void sim_array_program(struct sim *sim, size_t offset, const u8 *data, size_t len,
		       enum sim_outcome outcome)
{
	sim_change(sim, offset, data, len, outcome, false);
}

void sim_array_erase(struct sim *sim, size_t offset, size_t len, enum sim_outcome outcome)
{
	sim_change(sim, offset, NULL, len, outcome, false);
}

void sim_array_rewrite(struct sim *sim, size_t offset, const u8 *data, size_t len,
		       enum sim_outcome outcome)
{
	sim_change(sim, offset, data, len, outcome, true);
}

void sim_array_load(struct sim *sim, size_t offset, const u8 *data, size_t len)
{
	size_t unit = offset / sim->array.unit;

	sim_array_rewrite(sim, offset, data, len, SIM_DONE);
	for (; sim->family->loaded && unit * sim->array.unit < offset + len; unit++)
		sim->family->loaded(sim, unit);
}

/* Called unlocked, because it sleeps. */
int sim_snapshot_alloc(struct sim *sim)
{
	struct sim_array *array = &sim->array;
	size_t units = sim_units(array);
	struct sim_snapshot *snapshot;

	if (array->snapshot)
		return 0;
	snapshot = kzalloc(sizeof(*snapshot), GFP_KERNEL);
	if (!snapshot)
		return -ENOMEM;
	snapshot->bytes = vmalloc(array->size);
	snapshot->weak = kvcalloc(units, sizeof(*snapshot->weak), GFP_KERNEL);
	snapshot->saved = bitmap_zalloc(units, GFP_KERNEL);
	snapshot->state = kvmalloc(array->state_size, GFP_KERNEL);
	if (!snapshot->bytes || !snapshot->weak || !snapshot->saved || !snapshot->state) {
		sim_snapshot_free(snapshot, units);
		return -ENOMEM;
	}
	if (cmpxchg(&array->snapshot, NULL, snapshot))
		sim_snapshot_free(snapshot, units);
	return 0;
}

int sim_snapshot_take(struct sim *sim)
{
	struct sim_array *array = &sim->array;
	struct sim_snapshot *snapshot = array->snapshot;
	size_t unit;

	for_each_set_bit(unit, snapshot->saved, sim_units(array)) {
		kfree(snapshot->weak[unit]);
		snapshot->weak[unit] = NULL;
	}
	bitmap_zero(snapshot->saved, sim_units(array));
	memcpy(snapshot->state, array->state, array->state_size);
	snapshot->taken = true;
	return 0;
}

/* The snapshot stays, so it can be restored any number of times. */
int sim_snapshot_restore(struct sim *sim)
{
	struct sim_array *array = &sim->array;
	struct sim_snapshot *snapshot = array->snapshot;
	size_t unit;

	if (!snapshot || !snapshot->taken)
		return -ENODATA;

	sim_set_power(sim, false, SIM_CLEAN);
	for_each_set_bit(unit, snapshot->saved, sim_units(array)) {
		size_t offset = unit * array->unit;

		memcpy(array->bytes + offset, snapshot->bytes + offset, array->unit);
		sim_set_weak_mask(array, unit, snapshot->weak[unit]);
		snapshot->weak[unit] = NULL;
	}
	bitmap_zero(snapshot->saved, sim_units(array));
	memcpy(array->state, snapshot->state, array->state_size);
	sim_set_power(sim, true, SIM_CLEAN);
	return 0;
}

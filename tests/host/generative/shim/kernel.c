// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's services, which forget everything at a reboot. */

#include <malloc.h>
#include <stdarg.h>

#include "../cells.h"
#include "../report.h"
#include "shim.h"

#define MAX_ALLOCATIONS	1024
#define MAX_ACTIONS	32
#define MAX_GROUPS	4
#define POISON		0x5a
#define CLOCK_READ_NS	20

struct shim shim;
int system_state, oops_in_progress;

static void *allocations[MAX_ALLOCATIONS];
static const struct attribute_group *groups[MAX_GROUPS];
static struct {
	void (*undo)(void *context);
	void *context;
} actions[MAX_ACTIONS];
static void *saved[MAX_ALLOCATIONS];
static unsigned int allocation_count, saved_count, group_count, action_count;

bool shim_warn(bool condition, const char *function)
{
	if (condition)
		violation("kernel/warning", "a warning or a deadlock in %s()", function);
	return false;
}

void shim_unreached(void)
{
	die("the driver has called a function that the shim only declares");
}

void dev_info(const struct device *dev, const char *format, ...)
{
	char text[256];
	va_list args;

	if (verbosity < SHOW_STEPS)
		return;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	printf("#     driver: %s", text);
}

void *memchr_inv(const void *start, int value, size_t len)
{
	const u8 *byte = start;

	if (!len || (*byte == (u8)value && !memcmp(byte, byte + 1, len - 1)))
		return NULL;
	while (*byte == (u8)value)
		byte++;
	return (void *)byte;
}

void shim_bitmap_fill(unsigned long *map, unsigned int first, unsigned int count, bool value)
{
	while (count--)
		(value ? __set_bit : __clear_bit)(first + count, map);
}

void shim_bitmap_mix(unsigned long *to, const unsigned long *a, const unsigned long *b,
		     unsigned int bits, char how)
{
	for (unsigned int i = 0; i < BITS_TO_LONGS(bits); i++)
		to[i] = a[i] & (how == '&' ? b[i] : ~b[i]);
}

void *kmalloc(size_t size, int flags)
{
	void *memory = malloc(size);

	might_sleep();
	if (!memory || allocation_count == MAX_ALLOCATIONS)
		die("out of memory");
	allocations[allocation_count++] = memory;
	return memset(memory, POISON, size);
}

void *kzalloc(size_t size, int flags)
{
	return memset(kmalloc(size, flags), 0, size);
}

void kfree(const void *memory)
{
	for (unsigned int i = 0; i < allocation_count; i++) {
		if (allocations[i] != memory)
			continue;
		free(allocations[i]);
		shim.has_image &= i >= saved_count;
		allocations[i] = allocations[--allocation_count];
		return;
	}
	WARN_ON(memory);
}

char *kasprintf(int flags, const char *format, ...)
{
	char *text = kmalloc(NAME_MAX, flags);
	va_list args;

	va_start(args, format);
	vsnprintf(text, NAME_MAX, format, args);
	va_end(args);
	return text;
}

ktime_t ktime_get(void)
{
	shim.now += CLOCK_READ_NS;
	return shim.now - shim.slept;
}

bool preemptible(void)
{
	return !shim.in_panic;
}

void might_sleep(void)
{
	if (shim.in_panic)
		violation("kernel/panic", "the driver sleeps or locks in a panic");
}

void ndelay(unsigned long ns)
{
	shim.now += ns - (shim.short_delays ? ns / 100 : 0);
}

void fsleep(unsigned long us)
{
	cond_resched();
	shim.now += us * NSEC_PER_USEC;
}

void usleep_range(unsigned long least_us, unsigned long most_us)
{
	fsleep(least_us);
}

int devm_add_action_or_reset(struct device *dev, void (*action)(void *context), void *context)
{
	if (action_count == MAX_ACTIONS)
		die("too many device resources");
	actions[action_count].undo = action;
	actions[action_count++].context = context;
	return 0;
}

static void devm_free(void *memory)
{
	kfree(memory);
}

void *devm_kzalloc(struct device *dev, size_t size, int flags)
{
	void *memory = kzalloc(size, flags);

	devm_add_action_or_reset(dev, devm_free, memory);
	return memory;
}

void shim_unbind(void)
{
	group_count = 0;
	while (action_count) {
		action_count--;
		actions[action_count].undo(actions[action_count].context);
	}
	if (allocation_count || shim.mtd || shim.raw_mtd)
		violation("kernel/leak", "memory or an MTD device outlives the binding");
}

/* The driver is given no chance to tidy up. */
void shim_reboot(void)
{
	while (allocation_count)
		free(allocations[--allocation_count]);
	group_count = 0;
	action_count = 0;
	shim_drop_second_thread();
	shim.mtd = NULL;
	shim.raw_mtd = NULL;
	shim.in_panic = false;
	shim.expert_mode = false;
	shim.has_image = false;
}

void shim_save_memory(void)
{
	for (saved_count = 0; saved_count < allocation_count; saved_count++) {
		size_t size = malloc_usable_size(allocations[saved_count]);

		saved[saved_count] = memcpy(scratch_alloc(size), allocations[saved_count], size);
	}
	shim.has_image = true;
}

void shim_restore_memory(void)
{
	for (unsigned int i = 0; i < saved_count; i++)
		memcpy(allocations[i], saved[i], malloc_usable_size(allocations[i]));
}

static struct mtd_info **place_of(const struct mtd_info *mtd)
{
	return strstr(mtd->name, "-raw") ? &shim.raw_mtd : &shim.mtd;
}

int mtd_device_register(struct mtd_info *mtd, const void *partitions, int count)
{
	WARN_ON(*place_of(mtd));
	mtd->partitions.next = &mtd->partitions;
	*place_of(mtd) = mtd;
	return 0;
}

int mtd_device_unregister(struct mtd_info *mtd)
{
	*place_of(mtd) = NULL;
	return 0;
}

bool mtd_check_expert_analysis_mode(void)
{
	return shim.expert_mode;
}

bool sysfs_streq(const char *a, const char *b)
{
	size_t len = strcspn(a, "\n");

	return len == strcspn(b, "\n") && !strncmp(a, b, len);
}

int devm_device_add_group(struct device *dev, const struct attribute_group *group)
{
	if (group_count == MAX_GROUPS)
		die("too many sysfs groups");
	groups[group_count++] = group;
	return 0;
}

/* Only the files at the top of the device's directory can be found. */
static void *find_file(const char *name, bool binary)
{
	for (unsigned int i = 0; i < group_count; i++) {
		struct attribute **file = binary ? (void *)groups[i]->bin_attrs : groups[i]->attrs;

		for (; !groups[i]->name && file && *file; file++)
			if (!strcmp((*file)->name, name))
				return *file;
	}
	return NULL;
}

ssize_t shim_sysfs_read(struct device *dev, const char *name, char *page)
{
	struct device_attribute *text = find_file(name, false);
	const struct bin_attribute *binary = find_file(name, true);

	if (text)
		return text->show(dev, text, page);
	return binary ? binary->read(NULL, &dev->kobj, binary, page, 0, PAGE_SIZE) : -ENOENT;
}

ssize_t shim_sysfs_write(struct device *dev, const char *name, const void *contents, size_t len)
{
	struct device_attribute *text = find_file(name, false);
	const struct bin_attribute *binary = find_file(name, true);
	static char page[PAGE_SIZE] __aligned(8);

	memcpy(page, contents, len);
	page[len] = '\0';
	if (text)
		return text->store(dev, text, page, len);
	return binary ? binary->write(NULL, &dev->kobj, binary, page, 0, len) : -ENOENT;
}

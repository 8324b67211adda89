/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated AND chip and its driver, named by $SIM, $DEVICE and $DRIVER. */
#ifndef AND_RIG_H
#define AND_RIG_H

#include <endian.h>
#include <glob.h>

#include "rig.h"

/* From Documentation/and-format.md. */
#define SECTORS		16384
#define HOMES		15744
#define POOL		(SECTORS - HOMES)
#define MAX_DIES	2
#define MAX_SECTOR_SIZE	2112
#define TABLE_MAGIC	"HITANDBT"
#define HOME_MASK	0x3fff
#define HOME_GROWN	0x4000
#define GROWN_BAD	0xfffc
#define FACTORY_BAD	0xfffd
#define FOR_TABLE	0xfffe
#define SPARE		0xffff

struct table {
	unsigned char header[20];
	unsigned short pool[POOL];
	unsigned char bad_blocks[128];
	unsigned char crc[4];
};

static struct {
	const char *sim;
	const char *device;
	const char *driver;
	unsigned int dies;
	unsigned int page_size;
	unsigned int sector_size;
	unsigned int block_pages;
	unsigned int table_span;
	int array;
	bool bound;
	bool ready;
	struct flash flash;
} chip;

static inline const char *setting(const char *name)
{
	const char *value = getenv(name);

	if (!value)
		die("$%s is not set", name);
	return value;
}

/* The driver must be unbound. */
static inline void chip_find(void)
{
	off_t bytes_per_address;

	chip.sim = setting("SIM");
	chip.device = setting("DEVICE");
	chip.driver = setting("DRIVER");
	chip.array = open_in(chip.sim, "array", O_RDWR);
	if (chip.array < 0)
		die("cannot open the array: %m");

	bytes_per_address = lseek(chip.array, 0, SEEK_END) / SECTORS;
	chip.page_size = bytes_per_address == MAX_SECTOR_SIZE ? 2048 : 512;
	chip.block_pages = chip.page_size == 2048 ? 64 : 32;
	chip.table_span = chip.page_size == 2048 ? 2 : 6;
	chip.sector_size = chip.page_size + chip.page_size / 32;
	chip.dies = bytes_per_address / chip.sector_size;
}

static inline void chip_open_mtd(void)
{
	char state[32], path[PATH_MAX];
	glob_t found;

	chip.ready = try_get(chip.device, "state", state, sizeof(state)) && !strcmp(state, "ready");
	if (!chip.ready)
		return;

	snprintf(path, sizeof(path), "%s/mtd/mtd*[0-9]", chip.device);
	if (glob(path, 0, NULL, &found))
		die("the chip has no MTD");
	snprintf(path, sizeof(path), "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	flash_open(&chip.flash, path);
}

static inline int chip_bind(void)
{
	int ret = try_set(chip.driver, "bind", strrchr(chip.device, '/') + 1);

	chip.bound = !ret;
	if (chip.bound)
		chip_open_mtd();
	return ret;
}

static inline void chip_unbind(void)
{
	if (chip.ready)
		close(chip.flash.fd);
	if (chip.bound)
		set_text(chip.driver, "unbind", strrchr(chip.device, '/') + 1);
	chip.ready = false;
	chip.bound = false;
}

static inline void chip_get_tables(struct table *tables)
{
	int fd = open_in(chip.device, "table", O_RDONLY);

	if (transfer_result(read(fd, tables, MAX_DIES * sizeof(*tables)),
			    chip.dies * sizeof(*tables)))
		die("cannot read the table");
	close(fd);

	for (struct table *table = tables; table < tables + chip.dies; table++)
		for (unsigned int slot = 0; slot < POOL; slot++)
			table->pool[slot] = le16toh(table->pool[slot]);
}

/* Sector numbers here run through die 0 and on into die 1. */
static inline void array_read(unsigned int sector, unsigned int count, void *bytes)
{
	size_t size = (size_t)count * chip.sector_size;

	if (transfer_result(pread(chip.array, bytes, size, (off_t)sector * chip.sector_size), size))
		die("cannot read the array");
}

static inline void array_write(unsigned int sector, unsigned int count, const void *bytes)
{
	for (unsigned int done = 0, step; done < count; done += step) {
		step = count - done < 256 ? count - done : 256;
		if (transfer_result(pwrite(chip.array, bytes + done * chip.sector_size,
					   step * chip.sector_size,
					   (off_t)(sector + done) * chip.sector_size),
				    step * chip.sector_size))
			die("cannot write the array");
	}
}

static inline void sector_control(const char *control, unsigned int sector, const char *rest)
{
	char line[64];

	snprintf(line, sizeof(line), "%u %u %s", sector / SECTORS, sector % SECTORS, rest);
	set_text(chip.sim, control, line);
}

/* Reads one of the simulator's lists of sectors. */
static inline void sector_list(const char *control, bool *listed)
{
	FILE *list = fdopen(open_in(chip.sim, control, O_RDONLY), "r");
	unsigned int die_number, sector;

	if (!list)
		die("cannot read %s", control);
	while (fscanf(list, "%u %u", &die_number, &sector) == 2)
		listed[die_number * SECTORS + sector] = true;
	fclose(list);
}

/* Which of the operations in the history was the last in a pool, counting from 1. */
static inline unsigned int last_pool_op(void)
{
	FILE *history = fdopen(open_in(chip.sim, "history", O_RDONLY), "r");
	unsigned int sector, count = 0, last = 0;
	char event[8];

	if (!history)
		die("cannot read the history");
	while (fscanf(history, "%7s %*s %*u %u", event, &sector) == 2) {
		count += !strcmp(event, "begin");
		if (sector >= HOMES)
			last = count;
	}
	fclose(history);
	return last;
}

static inline bool entry_is_home(unsigned int entry)
{
	return entry < 2 * HOME_GROWN;
}

static inline unsigned int pool_sector(unsigned int die_number, unsigned int slot)
{
	return die_number * SECTORS + HOMES + slot;
}

static inline unsigned int page_sector(const struct table *tables, unsigned int page)
{
	unsigned int die_number = page % chip.dies, home = page / chip.dies;

	for (unsigned int slot = 0; slot < POOL; slot++)
		if ((tables[die_number].pool[slot] & ~HOME_GROWN) == (int)home)
			return pool_sector(die_number, slot);
	return die_number * SECTORS + home;
}

static inline bool sector_holds_table(unsigned int sector)
{
	unsigned char bytes[MAX_SECTOR_SIZE];

	array_read(sector, 1, bytes);
	return !memcmp(bytes, TABLE_MAGIC, strlen(TABLE_MAGIC));
}

#endif /* AND_RIG_H */

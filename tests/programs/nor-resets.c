// SPDX-License-Identifier: GPL-2.0-only
/*
 * A warm reset after every bus cycle of one operation.
 *
 *   nor-resets SIM DRIVER MTD PINS TRACE [CHANGES]...
 *
 * TRACE is the simulator's log of the operation, which began at its last
 * snapshot with the PINS steps in force, and the driver is now unbound. For each
 * cycle in turn the chip is taken back, given the cycles up to that one, and
 * probed. The probe must work, leave the chip idle, and use no RESET#.
 *
 * A read changes nothing in the chip, so of a run of reads only the last is
 * taken. The chip stays powered, and its time goes on.
 *
 * Nothing may have changed except as the CHANGES say:
 *   erase=OFFSET+LENGTH, otp-erase   all as before, or all blank
 *   program, otp-program             each byte as before or as in the end
 *   lock, otp-lock                   as before or as in the end
 *   unlock                           any protection
 * Prints the number of resets.
 */
#include <err.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_CELLS	(8 << 20)
#define MAX_OTP		(2 * 65537)
#define MAX_SCRIPT	(1024 * 1024)
#define BLOCK		65536
#define CYCLE_NS	90
#define RESET_NS	400000	/* no board is back sooner */

struct chip {
	unsigned char cells[MAX_CELLS], otp[MAX_OTP];
	size_t size, otp_size;
	char protected[1024];
};

static struct chip before, after, found;
static const char *sim, *driver, *mtd;
static char **changes;
static char script[MAX_SCRIPT], where[160];
static size_t script_len;

static int open_in(const char *dir, const char *name, int flags)
{
	char path[256];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	fd = open(path, flags);
	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static void put(const char *dir, const char *name, const char *text)
{
	int fd = open_in(dir, name, O_WRONLY);

	if (write(fd, text, strlen(text)) < 0)
		err(1, "%s: %s", where, name);
	close(fd);
}

static size_t get(const char *name, void *buffer, size_t size)
{
	int fd = open_in(sim, name, O_RDONLY);
	size_t done = 0;
	ssize_t n;

	while (done < size && (n = read(fd, (char *)buffer + done, size - done)) > 0)
		done += n;
	close(fd);
	return done;
}

static char *get_text(const char *name, char *text, size_t size)
{
	text[get(name, text, size - 1)] = 0;
	return text;
}

static void look_at(struct chip *chip)
{
	chip->size = get("array", chip->cells, sizeof(chip->cells));
	chip->otp_size = get("otp", chip->otp, sizeof(chip->otp));
	get_text("protected", chip->protected, sizeof(chip->protected));
}

/* What follows the word in the arguments, or NULL. */
static const char *may(const char *change)
{
	char **arg;

	for (arg = changes; *arg; arg++)
		if (!strncmp(*arg, change, strlen(change)))
			return *arg + strlen(change);
	return NULL;
}

static void check_bytes(const char *what, const unsigned char *now, const unsigned char *old,
			const unsigned char *end, size_t start, size_t stop, bool may_change)
{
	size_t i;

	if (!memcmp(now + start, old + start, stop - start))
		return;
	for (i = start; i < stop; i++)
		if (now[i] != old[i] && (!may_change || now[i] != end[i]))
			errx(1, "%s: %s %#zx went from %02x to %02x", where, what, i, old[i],
			     now[i]);
}

/* A finished erase is taken back, so that only stray changes are left to find. */
static void forgive_erase(unsigned char *now, const unsigned char *old, size_t len)
{
	if (now[0] == 0xff && !memcmp(now, now + 1, len - 1))
		memcpy(now, old, len);
	else if (memcmp(now, old, len))
		errx(1, "%s: the erase was cut short", where);
}

/* Two chips lie one after the other in the simulator's files. */
static void check_chip(size_t index, size_t chips)
{
	size_t size = found.size / chips, otp_size = found.otp_size / chips - 1;
	size_t base = index * size, otp = index * (otp_size + 1), start, len;

	if (may("erase=") && sscanf(may("erase="), "%zu+%zu", &start, &len) == 2)
		forgive_erase(found.cells + base + start / chips,
			      before.cells + base + start / chips, len / chips);
	for (start = base; start < base + size; start += BLOCK)
		check_bytes("cell", found.cells, before.cells, after.cells, start, start + BLOCK,
			    may("program"));

	if (may("otp-erase"))
		forgive_erase(found.otp + otp, before.otp + otp, otp_size);
	check_bytes("OTP cell", found.otp, before.otp, after.otp, otp, otp + otp_size,
		    may("otp-program"));
	check_bytes("OTP lock", found.otp, before.otp, after.otp, otp + otp_size,
		    otp + otp_size + 1, may("otp-lock"));
}

/* A lock of several groups may have got as far as any of them; the tests lock one. */
static void check_protection(void)
{
	if (may("unlock") || !strcmp(found.protected, before.protected))
		return;
	if (!may("lock") || strcmp(found.protected, after.protected))
		errx(1, "%s: the protected ranges are %s", where, found.protected);
}

static void check_reading(void)
{
	unsigned char first;
	int fd = open(mtd, O_RDONLY);

	if (fd < 0 || read(fd, &first, 1) != 1)
		err(1, "%s: %s", where, mtd);
	close(fd);
	if (first != found.cells[0] && first != found.cells[1])
		errx(1, "%s: the first byte reads as %02x", where, first);
}

static void reset_and_probe(void)
{
	const char *device = strrchr(driver, '/') + 1;
	size_t i, chips = before.size > MAX_CELLS / 2 ? 2 : 1;
	char text[1024];

	put(sim, "rollback", "1");
	put(sim, "stats", "0");
	sprintf(script + script_len, "wait %d", RESET_NS);
	put(sim, "bus", script);
	put(driver, "bind", device);

	if (strcmp(get_text("state", text, sizeof(text)), "idle\n"))
		errx(1, "%s: the probe left the chip %s", where, text);
	if (!strstr(get_text("stats", text, sizeof(text)), "hardware_resets 0\n"))
		errx(1, "%s: the probe used RESET#", where);
	look_at(&found);
	check_reading();
	for (i = 0; i < chips; i++)
		check_chip(i, chips);
	check_protection();
	put(driver, "unbind", device);
}

static void add_step(const char *format, ...)
{
	va_list args;

	if (script_len > MAX_SCRIPT - 256)
		errx(1, "the operation is too long");
	va_start(args, format);
	script_len += vsprintf(script + script_len, format, args);
	va_end(args);
}

/* The log has the byte on the lowest lines first, a step the highest. */
static void add_write(const char *address, const char *bytes)
{
	int i;

	add_step("w %s ", address);
	for (i = strlen(bytes) - 2; i >= 0; i -= 2)
		add_step("%.2s", bytes + i);
	add_step(";");
}

static unsigned int sweep(FILE *trace)
{
	char line[128], verb[16], first[32], second[32];
	long long now, clock = 0, last_read = 0;
	unsigned int number = 0, resets = 0;

	while (fgets(line, sizeof(line), trace)) {
		number++;
		if (sscanf(line, "%lld %15s %31s %31s", &now, verb, first, second) != 4)
			errx(1, "cannot use this line of the trace: %s", line);
		if (!strcmp(verb, "r"))
			last_read = now;
		if (!strcmp(verb, "r") || !strcmp(first, "rdy"))
			continue;

		if (clock && last_read > clock) {
			add_step("wait %lld;", last_read - clock);
			clock = last_read;
			snprintf(where, sizeof(where), "before line %u", number);
			reset_and_probe();
			resets++;
		}
		if (clock && now > clock)
			add_step("wait %lld;", now - clock);
		clock = now;
		if (!strcmp(verb, "w")) {
			add_write(first, second);
			clock += CYCLE_NS;
		} else {
			add_step("pin %s %s;", first, second);
		}
		snprintf(where, sizeof(where), "after line %u, %s %s %s", number, verb, first,
			 second);
		reset_and_probe();
		resets++;
	}
	return resets;
}

int main(int argc, char **argv)
{
	FILE *trace;

	if (argc < 6)
		errx(2, "usage: nor-resets SIM DRIVER MTD PINS TRACE [CHANGES]...");
	sim = argv[1];
	driver = argv[2];
	mtd = argv[3];
	add_step("%s;", argv[4]);
	changes = argv + 6;
	trace = fopen(argv[5], "r");
	if (!trace)
		err(1, "%s", argv[5]);

	look_at(&after);
	put(sim, "rollback", "1");
	look_at(&before);
	printf("%u\n", sweep(trace));
	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * hostcall COMMAND: run a shell command on the host, with this program's input,
 * output and exit status. They travel through memory that the runner shares.
 */
#include <endian.h>
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* The numbers are little-endian. */
struct call {
	uint32_t done;
	uint32_t status;
	uint32_t length;
	char command[4084];
	char data[];
};

static size_t setting(const char *name)
{
	const char *value = getenv(name);

	if (!value)
		errx(1, "%s is not set", name);
	return strtoul(value, NULL, 0);
}

/*
 * This is the first program to run in a resumed guest, and QEMU 7.2 does not save the MIPS
 * CPU's timer. A sleep until a time that has passed makes the kernel set the timer again.
 */
static void restart_timer(void)
{
	const struct timespec past = { .tv_nsec = 1 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &past, NULL);
}

static void ring_host(void)
{
	static const char line[] = "<2>@@call\n";
	int kmsg = open("/dev/kmsg", O_WRONLY);

	if (kmsg < 0 || write(kmsg, line, strlen(line)) < 0)
		err(1, "/dev/kmsg");
}

int main(int argc, char **argv)
{
	size_t size = setting("CALL_SIZE");
	struct call *call;
	size_t length;
	int mem;

	if (argc != 2 || strlen(argv[1]) >= sizeof(call->command))
		errx(1, "usage: hostcall COMMAND");

	restart_timer();
	mem = open("/dev/mem", O_RDWR);
	if (mem < 0 || flock(mem, LOCK_EX))
		err(1, "/dev/mem");
	call = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, mem, setting("CALL_ADDR"));
	if (call == MAP_FAILED)
		err(1, "cannot map the host's window");

	call->done = 0;
	memcpy(call->command, argv[1], strlen(argv[1]) + 1);
	call->length = htole32(fread(call->data, 1, size - sizeof(*call), stdin));
	if (!feof(stdin))
		errx(1, "the input is unreadable or too long");

	ring_host();
	while (!__atomic_load_n(&call->done, __ATOMIC_ACQUIRE))
		usleep(100);

	length = le32toh(call->length);
	if (fwrite(call->data, 1, length, stdout) != length || fflush(stdout))
		err(1, "cannot write the output");
	return le32toh(call->status);
}

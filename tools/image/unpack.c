// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a file of a dump to its plain bytes. The system's own programs undo any
 * compression, so that the tool builds with no library.
 */

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "image.h"

/* The largest part, padded to a power of two. */
#define PLAIN_LIMIT	(64 << 20)
/* Enough for that part as records of 16 bytes in UTF-16. */
#define TEXT_LIMIT	(256 << 20)
#define MAX_LAYERS	3
#define EXIT_NO_PROGRAM	127

/* @name is the program that undoes it, unless it is an @archive of many files. */
struct wrapper {
	const char *name;
	const char *magic;
	size_t offset;
	bool archive;
};

static const struct wrapper wrappers[] = {
	{ "gzip", .magic = "\x1f\x8b\x08" },
	{ "xz", .magic = "\3757zXZ" },
	{ "bzip2", .magic = "BZh" },
	{ "zstd", .magic = "\x28\xb5\x2f\xfd" },
	{ "zip", .magic = "PK\3\4", .archive = true },
	{ "7z", .magic = "7z\xbc\xaf\x27\x1c", .archive = true },
	{ "tar", .magic = "ustar", .offset = 257, .archive = true },
	{ }
};

static const struct wrapper *wrapper_of(const struct input *file)
{
	const struct wrapper *wrapper;

	for (wrapper = wrappers; wrapper->name; wrapper++) {
		size_t len = strlen(wrapper->magic);

		if (file->size >= wrapper->offset + len &&
		    !memcmp(file->bytes + wrapper->offset, wrapper->magic, len))
			return wrapper;
	}

	return NULL;
}

/* A chip's first page can hold a compressed file, or records. It has a marker then. */
static bool is_plain(const struct input *file)
{
	const struct and_part *part;

	for (part = and_parts; part->name; part++)
		if (sector_is_marked(file, part->die, 0))
			return true;

	return is_plain_size(file->size);
}

/* Returns false if there is more than any dump has. */
static bool read_bounded(struct input *file, FILE *stream)
{
	size_t limit;

	input_append(file, stream, HEAD_SIZE);
	limit = records_detect(file) ? TEXT_LIMIT : PLAIN_LIMIT;
	input_append(file, stream, limit + 1);
	return file->size <= limit;
}

static pid_t start_child(int ends[2])
{
	pid_t child = pipe(ends) ? -1 : fork();

	if (child < 0)
		err(EXIT_FAILURE, "cannot start a process");

	close(ends[!!child]);
	return child;
}

/* In a child: becomes @program, and has a child of its own feed it @file. */
static void run_filter(const char *program, const struct input *file, int output)
{
	int ends[2];

	if (!start_child(ends)) {
		close(output);
		_exit(!write_all(ends[1], file->bytes, file->size));
	}

	if (dup2(ends[0], STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0)
		execlp(program, program, "-dc", NULL);
	_exit(EXIT_NO_PROGRAM);
}

static void await_filter(pid_t child, const char *program, const char *path)
{
	int status;

	if (waitpid(child, &status, 0) < 0)
		err(EXIT_FAILURE, "cannot wait for %s", program);
	if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NO_PROGRAM)
		errx(EXIT_FAILURE, "%s: is compressed with %s, which is not installed", path,
		     program);
	if (status)
		errx(EXIT_FAILURE, "%s: %s cannot decompress it: the file is damaged or cut off",
		     path, program);
}

static void decompress(struct input *file, const char *program)
{
	struct input plain = { .path = file->path };
	FILE *stream;
	int ends[2];
	pid_t child;

	/* A parent that ignores it would hide the program's verdict. */
	signal(SIGCHLD, SIG_DFL);
	child = start_child(ends);
	if (!child)
		run_filter(program, file, ends[1]);

	stream = fdopen(ends[0], "rb");
	if (!stream)
		err(EXIT_FAILURE, "cannot read from %s", program);
	if (!read_bounded(&plain, stream)) {
		kill(child, SIGKILL);
		errx(EXIT_FAILURE, "%s: too long: its %s data expands past any AND part's size",
		     file->path, program);
	}

	fclose(stream);
	await_filter(child, program, file->path);
	free(file->bytes);
	*file = plain;
}

static void unwrap(struct input *file)
{
	const struct wrapper *wrapper;
	unsigned int layers = 0;

	while (!is_plain(file) && (wrapper = wrapper_of(file))) {
		if (wrapper->archive)
			errx(EXIT_FAILURE, "%s: is a %s archive; take the dump out of it",
			     file->path, wrapper->name);
		if (++layers > MAX_LAYERS)
			errx(EXIT_FAILURE, "%s: is compressed more than %u times over", file->path,
			     MAX_LAYERS);
		decompress(file, wrapper->name);
	}
}

static void decode_records(struct input *file)
{
	struct input plain;
	const char *fault = records_decode(file, PLAIN_LIMIT, &plain);

	if (fault)
		errx(EXIT_FAILURE, "%s: %s", file->path, fault);

	free(file->bytes);
	*file = plain;
}

void input_unpack(struct input *file, const char *path)
{
	FILE *stream = input_open(file, path);

	if (!read_bounded(file, stream))
		errx(EXIT_FAILURE, "%s: too long for a raw dump of any AND part", path);
	input_close(stream);

	unwrap(file);
	if (!is_plain(file) && records_detect(file))
		decode_records(file);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Reads and writes whole files. An output must not be one of the inputs, under any name. */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "image.h"

/* The data and the OOB bytes of each die, and an image or a table. */
#define MAX_INPUTS	(2 * AND_MAX_DIES + 1)
#define READ_STEP	BIT(20)

static struct {
	const char *path;
	struct stat file;
} inputs[MAX_INPUTS];
static unsigned int input_count;

/* The temporary file that a signal must remove, or NULL. */
static const char *unfinished;

void *reallocate(void *memory, size_t size)
{
	memory = realloc(memory, size);
	if (!memory)
		errx(EXIT_FAILURE, "out of memory");

	return memory;
}

void *allocate(size_t size)
{
	return reallocate(NULL, size);
}

/* The name under which @file is an input, or NULL. */
static const char *input_name(const struct stat *file)
{
	unsigned int i;

	for (i = 0; i < input_count; i++)
		if (inputs[i].file.st_dev == file->st_dev && inputs[i].file.st_ino == file->st_ino)
			return inputs[i].path;

	return NULL;
}

static void refuse_if_input(const char *name, const struct stat *output)
{
	if (input_name(output))
		errx(EXIT_FAILURE, "%s is an input, and inputs are never changed", name);
}

/* Declare all inputs before reading any. @path is NULL for an option that was not given. */
void input_declare(const char *path)
{
	struct stat file;

	if (!path)
		return;
	if (strcmp(path, "-") ? stat(path, &file) : fstat(STDIN_FILENO, &file))
		err(EXIT_FAILURE, "cannot open %s", path);
	if (input_name(&file))
		errx(EXIT_FAILURE, "%s and %s are the same file", input_name(&file), path);

	inputs[input_count].path = path;
	inputs[input_count++].file = file;
}

/* Refuses an output that is an input, before any work is done. @path may be NULL. */
void outputs_check(const char *path)
{
	struct stat file;

	if (!fstat(STDOUT_FILENO, &file) && S_ISREG(file.st_mode))
		refuse_if_input("standard output", &file);
	if (path && strcmp(path, "-") && !stat(path, &file))
		refuse_if_input(path, &file);
}

FILE *input_open(struct input *input, const char *path)
{
	FILE *stream = strcmp(path, "-") ? fopen(path, "rb") : stdin;

	if (!stream)
		err(EXIT_FAILURE, "cannot open %s", path);

	*input = (struct input){ .path = path };
	return stream;
}

/* Reads until the stream ends or @input has @size bytes. */
void input_append(struct input *input, FILE *stream, size_t size)
{
	do {
		size_t room = min_t(size_t, size, 4 * input->size + READ_STEP);

		input->bytes = reallocate(input->bytes, room);
		input->size += fread(input->bytes + input->size, 1, room - input->size, stream);
		if (ferror(stream))
			err(EXIT_FAILURE, "cannot read %s", input->path);
	} while (input->size < size && !feof(stream));
}

void input_close(FILE *stream)
{
	if (stream != stdin)
		fclose(stream);
}

/* Reads at most @limit + 1 bytes, so the caller can see that the file is too long. */
void input_read(struct input *input, const char *path, size_t limit)
{
	FILE *stream = input_open(input, path);

	input_append(input, stream, limit + 1);
	input_close(stream);
}

bool write_all(int fd, const u8 *bytes, size_t size)
{
	while (size) {
		ssize_t done = write(fd, bytes, size);

		if (done < 0)
			return false;
		bytes += done;
		size -= done;
	}

	return true;
}

static void remove_unfinished(int number)
{
	if (unfinished)
		unlink(unfinished);
	signal(number, SIG_DFL);
	raise(number);
}

/* A signal that is ignored, as under nohup, stays ignored. */
static void remove_on_signal(const char *path)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };
	unsigned int i;

	unfinished = path;
	for (i = 0; i < ARRAY_SIZE(signals); i++)
		if (signal(signals[i], remove_unfinished) == SIG_IGN)
			signal(signals[i], SIG_IGN);
}

/* Renames @path to the first free name PATH.old-N. Scripts expect no message here. */
static int set_aside(const char *path)
{
	unsigned int number = 0;
	struct stat taken;
	char *name = NULL;
	int ret;

	do {
		free(name);
		if (asprintf(&name, "%s.old-%u", path, ++number) < 0)
			return -1;
	} while (!lstat(name, &taken));

	ret = rename(path, name);
	free(name);
	return ret;
}

/* Writes a temporary file and renames it, so that @path never holds half an output. */
static void replace_file(const char *path, mode_t mode, const void *bytes, size_t size,
			 bool keep_old)
{
	char *temporary;
	int fd, error;

	if (asprintf(&temporary, "%s.tmp-XXXXXX", path) < 0)
		errx(EXIT_FAILURE, "out of memory");

	fd = mkstemp(temporary);
	if (fd < 0)
		err(EXIT_FAILURE, "cannot create %s", path);

	remove_on_signal(temporary);
	/* This can fail, because FAT has no modes. */
	fchmod(fd, mode);
	if (!write_all(fd, bytes, size) || fsync(fd) || close(fd) ||
	    (keep_old && set_aside(path)) || rename(temporary, path)) {
		error = errno;
		unlink(temporary);
		errx(EXIT_FAILURE, "cannot write %s: %s", path, strerror(error));
	}
	unfinished = NULL;
	free(temporary);
}

static void overwrite(const char *path, const struct stat *old, const void *bytes, size_t size,
		      bool keep_old)
{
	int fd = open(path, O_WRONLY);
	char *target;

	if (fd < 0)
		err(EXIT_FAILURE, "cannot open %s", path);

	if (S_ISREG(old->st_mode)) {
		target = realpath(path, NULL);
		replace_file(target ?: path, old->st_mode & 0777, bytes, size, keep_old);
		free(target);
	} else if (!write_all(fd, bytes, size)) {
		err(EXIT_FAILURE, "cannot write %s", path);
	}
	close(fd);
}

/* With @keep_old, the file that is at @path gets another name and is not lost. */
void output_write(const char *path, const void *bytes, size_t size, bool keep_old)
{
	struct stat old;
	mode_t mask;

	if (!strcmp(path, "-")) {
		if (!write_all(STDOUT_FILENO, bytes, size))
			err(EXIT_FAILURE, "cannot write to standard output");
	} else if (!stat(path, &old)) {
		refuse_if_input(path, &old);
		overwrite(path, &old, bytes, size, keep_old);
	} else {
		mask = umask(0);
		umask(mask);
		replace_file(path, 0666 & ~mask, bytes, size, false);
	}
}

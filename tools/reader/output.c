// SPDX-License-Identifier: GPL-2.0-only
/* Files that get their name once they are whole, and never replace another. */

#include <fcntl.h>
#include <libgen.h>
#include <linux/fs.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "reader.h"

#define DRAFT_SUFFIX	".partial-XXXXXX"
#define SCRATCH_SUFFIX	".passes-XXXXXX"

/* A symbolic link takes its name, even if it leads nowhere. */
bool name_is_taken(const char *name)
{
	struct stat status;

	return name && !lstat(name, &status);
}

void check_is_new(const char *name)
{
	if (name_is_taken(name))
		die("%s exists, and is never replaced; give the name of a new file", name);
}

static void create_draft(struct output *output, const char *name, const char *suffix)
{
	int fd;

	output->draft = text_of("%s%s", name, suffix);
	fd = mkstemp(output->draft);
	output->file = fd < 0 ? NULL : fdopen(fd, "w");
	if (!output->file)
		die("cannot create %s: %s", name, strerror(errno));
}

/*
 * Neither exists yet, and links or a FAT that ignores case can make two names one.
 * So ask the file system whether a draft of the first is one of the second.
 */
bool names_are_one_file(const char *first, const char *second)
{
	struct output trial;
	char *twin;
	bool same;

	create_draft(&trial, first, DRAFT_SUFFIX);
	twin = text_of("%s%s", second, trial.draft + strlen(first));
	same = !access(twin, F_OK);
	fclose(trial.file);
	unlink(trial.draft);
	free(twin);
	free(trial.draft);
	return same;
}

void output_open(struct output *output, const char *name)
{
	mode_t mask = umask(0);

	umask(mask);
	create_draft(output, name, DRAFT_SUFFIX);
	/* A memory card's FAT has no modes, which is no reason to stop. */
	fchmod(fileno(output->file), 0666 & ~mask);
}

/* Returns false, with errno set, if the disk has no room for @size bytes. */
bool output_reserve(const struct output *output, off_t size)
{
	return !output->file || !fallocate(fileno(output->file), FALLOC_FL_KEEP_SIZE, 0, size) ||
	       (errno != ENOSPC && errno != EDQUOT);
}

/* Does nothing if @output is not open. */
void output_discard(const struct output *output)
{
	if (output->file)
		unlink(output->draft);
}

/* A file that is gone when the program ends. Not in /tmp, which is RAM on a small board. */
void output_open_scratch(struct output *output, const char *beside)
{
	create_draft(output, beside, SCRATCH_SUFFIX);
	unlink(output->draft);
}

static __noreturn void give_up(const char *what, const struct output *output)
{
	die("cannot %s %s: %s. The dump is not finished, and any .partial file may be wrong", what,
	    output->draft, strerror(errno));
}

void output_put(const struct output *output, off_t at, const void *bytes, size_t len)
{
	while (len) {
		ssize_t done = pwrite(fileno(output->file), bytes, len, at);

		if (done < 0)
			give_up("write", output);
		at += done;
		bytes += done;
		len -= done;
	}
}

void output_get(const struct output *output, off_t at, void *bytes, size_t len)
{
	errno = EIO;
	if (pread(fileno(output->file), bytes, len, at) != len)
		give_up("read", output);
}

/* Buffered, so not for a file that output_put() writes. Does nothing if @output is not open. */
void output_append(const struct output *output, const void *bytes, size_t len)
{
	if (output->file && fwrite(bytes, 1, len, output->file) != len)
		give_up("write", output);
}

/* Another program may have taken the name during the dump. Older C libraries lack the call. */
static int rename_to_new(const char *from, const char *to)
{
	if (!syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE))
		return 0;

	/* NFS and some FUSE file systems lack the flag. */
	if (!link(from, to))
		return unlink(from);
	if (!name_is_taken(to))
		return rename(from, to);
	errno = EEXIST;
	return -1;
}

/* The owner's next step is often to switch off. Not every file system can do this. */
static void sync_directory_of(const char *name)
{
	char *path = text_of("%s", name);
	int fd = open(dirname(path), O_RDONLY | O_DIRECTORY);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
	free(path);
}

/* @name may be that of the draft. Does nothing if @output is not open. */
void output_close(struct output *output, const char *name)
{
	if (!output->file)
		return;

	if (fflush(output->file) || ferror(output->file) || fsync(fileno(output->file)) ||
	    fclose(output->file))
		give_up("write", output);
	output->file = NULL;
	if (strcmp(name, output->draft) && rename_to_new(output->draft, name))
		die("cannot give the name %s: %s. The file is kept as %s", name, strerror(errno),
		    output->draft);
	sync_directory_of(name);
}

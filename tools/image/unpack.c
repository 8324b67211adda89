// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads an input file and unpacks it to plain bytes. It runs the system's programs to
 * decompress, so that the tool needs no library.
 */

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "image.h"

/* Enough for the largest part as records of 16 bytes in UTF-16. */
#define TEXT_LIMIT	(256 << 20)
#define MAX_LAYERS	3
#define EXIT_NO_PROGRAM	127

/* @name is the program that decompresses the file. The user must unpack an @archive. */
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
	{ "zstd", .magic = "\x50\x2a\x4d\x18" },	/* as pzstd writes it */
	{ "zip", .magic = "PK\3\4", .archive = true },
	{ "7z", .magic = "7z\xbc\xaf\x27\x1c", .archive = true },
	{ "rar", .magic = "Rar!\x1a\x07", .archive = true },
	{ "lz4", .magic = "\x04\x22\x4d\x18", .archive = true },
	{ "lzip", .magic = "LZIP\1", .archive = true },
	{ "lzop", .magic = "\x89LZO", .archive = true },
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

/* A chip's data can start like a packed file. A marker or the size shows that it is not one. */
static bool is_plain(const struct input *file, bool (*is_whole)(u64 size))
{
	const struct and_part *part;

	for (part = and_parts; part->name; part++)
		if (sector_is_marked(file, part->die, 0))
			return true;

	return is_whole(file->size);
}

/* Returns false if the stream is longer than any dump. */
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

/* Runs in a child process. Executes @program, and starts another child that writes @file to it. */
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

static const char *await_filter(pid_t child, const char *program)
{
	int status;

	if (waitpid(child, &status, 0) < 0)
		err(EXIT_FAILURE, "cannot wait for %s", program);
	if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NO_PROGRAM)
		return phrase("is compressed with %s, which is not installed", program);
	if (status)
		return phrase("%s cannot decompress it: the file is damaged or cut off", program);

	return NULL;
}

/* After a failure, @file has as much as could be decompressed. */
static const char *decompress(struct input *file, const char *program)
{
	struct input plain = { .path = file->path, .form = FORM_COMPRESSED };
	const char *fault;
	FILE *stream;
	int ends[2];
	pid_t child;
	bool fits;

	/* If the parent process ignores SIGCHLD, waitpid() would not get the exit status. */
	signal(SIGCHLD, SIG_DFL);
	child = start_child(ends);
	if (!child)
		run_filter(program, file, ends[1]);

	stream = fdopen(ends[0], "rb");
	if (!stream)
		err(EXIT_FAILURE, "cannot read from %s", program);
	fits = read_bounded(&plain, stream);
	if (!fits)
		kill(child, SIGKILL);
	fclose(stream);
	fault = await_filter(child, program);

	free(file->bytes);
	*file = plain;
	return fits ? fault :
		      phrase("too long: its %s data expands past any AND part's size", program);
}

static const char *unwrap(struct input *file, bool (*is_whole)(u64 size))
{
	const struct wrapper *wrapper;
	const char *fault = NULL;
	unsigned int layers = 0;

	while (!fault && !is_plain(file, is_whole) && (wrapper = wrapper_of(file))) {
		if (wrapper->archive) {
			file->form |= FORM_ARCHIVE;
			return phrase("is a %s archive; unpack it first", wrapper->name);
		}
		if (++layers > MAX_LAYERS)
			return phrase("is compressed more than %u times", MAX_LAYERS);
		fault = decompress(file, wrapper->name);
	}

	return fault;
}

/*
 * The first record can have a high address for two reasons: the programmer added a base
 * address, or it left out FFh at the start. If the records cover the whole chip, the
 * address is a base. Otherwise only a multiple of PLAIN_LIMIT is taken as one.
 */
static const char *insert_leading_gap(struct input *file, bool (*is_whole)(u64 size))
{
	size_t gap = is_whole(file->size) ? 0 : file->address % PLAIN_LIMIT;

	if (gap + file->size > PLAIN_LIMIT)
		return phrase("too long for any AND part: addresses 0x%llx to 0x%llx",
			      (unsigned long long)file->address,
			      (unsigned long long)file->address + file->size - 1);

	file->bytes = reallocate(file->bytes, gap + file->size);
	memmove(file->bytes + gap, file->bytes, file->size);
	memset(file->bytes, 0xff, gap);
	file->size += gap;
	file->absent += gap;
	file->leading_gap = gap;
	return NULL;
}

static const char *decode_records(struct input *file, bool (*is_whole)(u64 size))
{
	struct input plain;
	const char *fault;

	file->form |= FORM_RECORDS;
	fault = records_decode(file, PLAIN_LIMIT, &plain);
	if (fault)
		return fault;

	free(file->bytes);
	*file = plain;
	return insert_leading_gap(file, is_whole);
}

/*
 * @is_whole tells whether a size is that of a complete, plain file of the expected kind.
 * The caller frees the bytes, also after a failure.
 */
const char *input_unpack(struct input *file, const char *path, bool (*is_whole)(u64 size))
{
	FILE *stream = input_open(file, path);
	bool fits = read_bounded(file, stream);
	const char *fault;

	input_close(stream);
	if (!fits)
		return "too long for a raw dump or an image of any AND part";

	fault = unwrap(file, is_whole);
	if (fault || is_plain(file, is_whole) || !records_detect(file))
		return fault;

	return decode_records(file, is_whole);
}

/* As input_unpack(), but exits on a failure. It adds @advice if the file seemed to be packed. */
void input_load(struct input *file, const char *path, bool (*is_whole)(u64 size),
		const char *advice)
{
	const char *fault = input_unpack(file, path, is_whole);

	if (fault && advice && file->form)
		errx(EXIT_FAILURE, "%s: %s; %s", path, fault, advice);
	if (fault)
		errx(EXIT_FAILURE, "%s: %s", path, fault);

	if (file->text_lines == 1)
		warnx("%s: ignoring line %lu, which is not a record", path, file->first_text_line);
	else if (file->text_lines)
		warnx("%s: ignoring %lu lines that are not records; the first is line %lu", path,
		      file->text_lines, file->first_text_line);
}

/* Whether @file is longer than @size, and the rest is one repeated byte. */
bool is_padded_from(const struct input *file, size_t size)
{
	return file->size > size &&
	       !memchr_inv(file->bytes + size, file->bytes[size], file->size - size);
}

/* Removes padding or adds FFh, and warns of every byte that is not as in the file. */
void input_resize(struct input *file, size_t size)
{
	if (file->size > size) {
		warnx("%s: ignoring %zu bytes of padding at its end", file->path,
		      file->size - size);
	} else if (file->size < size) {
		file->bytes = reallocate(file->bytes, size);
		memset(file->bytes + file->size, 0xff, size - file->size);
		file->absent += size - file->size;
	}

	if (file->absent)
		warnx("%s: its records leave out %zu bytes, which are taken as FFh", file->path,
		      file->absent);
	file->size = size;
	file->absent = 0;
}

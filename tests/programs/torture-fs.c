// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random file work under UBIFS or JFFS2 with power cuts, also during mount and
 * recovery, checked after each mount against a record of what was synced.
 *
 * A change counts as synced if fsync() returned while the chip still had power:
 * on a board the processor stops with the chip. Here it runs on, and the module
 * cut_shield keeps the file system from noticing.
 */
#define _GNU_SOURCE
#include <mtd/ubi-user.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "steady.h"
#include "torture.h"

#define MOUNT_POINT	"/torture"
#define TEMPORARY	MOUNT_POINT "/new"
#define SCRATCH		MOUNT_POINT "/scratch"
#define UBI_NUMBER	7
#define UBI_DEVICE	"/dev/ubi7"
#define UBI_VOLUME	"ubi7_0"
#define FILES		8
#define MAX_FILE	12288
#define MAX_CHANGE	5000
#define MAX_PAGE	2048
#define REREADS		16
#define ABSENT		(-1)

struct version {
	int size;
	uint8_t data[MAX_FILE];
};

/*
 * A change that was cut leaves the file in doubt even after it has been read
 * back, since nothing has promised that it will stay so. The doubt ends when
 * @rescue has been synced over it. It is @shaken if an unstable cut fell in that time.
 */
struct record {
	char path[32];
	struct version synced, changed, rescue;
	bool in_doubt, in_place, rescuing, shaken;
};

static struct record files[FILES];
static uint64_t work_random;
static bool ubifs, attached, mounted;
static const char *step;	/* what was being done, for the report */

static int result(const char *what, int ret)
{
	if (ret >= 0)
		return 0;
	step = what;
	return -errno;
}

static int ubi_control(unsigned long request, const void *argument)
{
	int fd = open("/dev/ubi_ctrl", O_RDONLY);
	int ret;

	if (fd < 0)
		die("cannot open /dev/ubi_ctrl: %m");
	ret = result("UBI attach", ioctl(fd, request, argument));
	close(fd);
	return ret;
}

static int make_volume(void)
{
	const char *ubi = "/sys/class/ubi/ubi7";
	struct ubi_mkvol_req request = {
		.alignment = 1, .vol_type = UBI_DYNAMIC_VOLUME, .name_len = 1, .name = "t",
		.bytes = get_number(ubi, "avail_eraseblocks") * get_number(ubi, "eraseblock_size"),
	};
	int fd = open(UBI_DEVICE, O_RDONLY);
	int ret;

	if (fd < 0)
		die("cannot open %s: %m", UBI_DEVICE);
	ret = result("making the volume", ioctl(fd, UBI_IOCMKVOL, &request));
	close(fd);
	return ret;
}

static int mount_fs(const struct torture *t, bool format)
{
	struct ubi_attach_req request = {
		.ubi_num = UBI_NUMBER, .mtd_num = t->partition, .max_beb_per1024 = 1,
	};
	char source[16] = UBI_VOLUME;
	int ret = 0;

	/* The first of these may be very short. */
	steady_pause();
	steady_pause();
	if (ubifs) {
		ret = ubi_control(UBI_IOCATT, &request);
		attached = !ret;
		steady_pause();
		if (attached && format)
			ret = make_volume();
	} else {
		snprintf(source, sizeof(source), "mtd%d", t->partition);
	}
	if (ret)
		return ret;

	ret = result("mount", mount(source, MOUNT_POINT, ubifs ? "ubifs" : "jffs2",
				    MS_NOATIME, "compr=none"));
	mounted = !ret;
	/* A JFFS2 writer spins while this thread finishes an erase. */
	if (mounted && !ubifs)
		steady_give_way("jffs2_gcd_");
	return ret;
}

static void unmount_fs(void)
{
	const int32_t number = UBI_NUMBER;

	if (mounted && umount(MOUNT_POINT))
		die("cannot unmount: %m");
	if (attached && ubi_control(UBI_IOCDET, &number))
		die("cannot detach UBI: %m");
	mounted = false;
	attached = false;
}

static int sync_directory(void)
{
	int fd = open(MOUNT_POINT, O_RDONLY);
	int ret = result("opening the directory", fd);

	if (ret)
		return ret;
	ret = result("fsync of the directory", fsync(fd));
	close(fd);
	return ret;
}

static int write_all(int fd, const uint8_t *data, int start, int end)
{
	while (start < end) {
		ssize_t done = pwrite(fd, data + start, end - start, start);

		if (done < 0)
			return result("write", -1);
		start += done;
	}
	return 0;
}

/* Writes bytes @start to @end of @version; with none, truncates to its size. */
static int store(const char *path, const struct version *version, int start, int end)
{
	int fd = open(path, O_WRONLY | O_CREAT, 0644);
	int ret = result("open", fd);

	if (ret)
		return ret;
	if (start < end)
		ret = write_all(fd, version->data, start, end);
	else
		ret = result("truncate", ftruncate(fd, version->size));
	ret = ret ?: result("fsync", fsync(fd));
	close(fd);
	return ret;
}

static int remove_if_present(const char *path)
{
	return unlink(path) && errno != ENOENT ? result("unlink", -1) : 0;
}

static int replace(const struct record *file, const struct version *version)
{
	/* A cut rename on JFFS2 can leave both names, so the old one is not reused. */
	return remove_if_present(TEMPORARY) ?:
	       store(TEMPORARY, version, 0, version->size) ?:
	       result("rename", rename(TEMPORARY, file->path)) ?:
	       sync_directory();
}

static void invent(struct version *version)
{
	version->size = 1 + random_below(&work_random, MAX_CHANGE);
	random_payload(&work_random, version->data, version->size);
}

static int overwrite_or_append(struct record *file, bool append)
{
	struct version *next = &file->changed;
	int start = append ? next->size : (int)random_below(&work_random, next->size + 1);
	int most = random_below(&work_random, 2) ? MAX_CHANGE : 100;
	int end = start + 1 + random_below(&work_random, most);

	random_payload(&work_random, next->data + start, end - start);
	if (end > next->size)
		next->size = end;
	return store(file->path, next, start, end);
}

static int change(struct record *file)
{
	unsigned int kind = random_below(&work_random, 10);
	struct version *next = &file->changed;

	*next = file->synced;
	file->in_doubt = true;
	file->in_place = next->size != ABSENT && kind > 2;
	if (next->size == ABSENT || kind < 2) {
		invent(next);
		return replace(file, next);
	}
	if (kind == 2) {
		next->size = ABSENT;
		return result("unlink", unlink(file->path)) ?: sync_directory();
	}
	if (kind == 3 || next->size > MAX_FILE - MAX_CHANGE) {
		next->size = random_below(&work_random, next->size + 1);
		return store(file->path, next, 0, 0);
	}
	return overwrite_or_append(file, kind > 6);
}

static int rescue(struct record *file)
{
	if (!file->rescuing)
		invent(&file->rescue);
	file->rescuing = true;
	return replace(file, &file->rescue);
}

/* Data that is never synced, so that cuts also find write-back and buffers at work. */
static int scribble(void)
{
	static struct version junk;
	int fd = open(SCRATCH, O_WRONLY | O_CREAT | O_TRUNC, 0644);
	int ret = result("open", fd);

	if (ret)
		return ret;
	invent(&junk);
	ret = write_all(fd, junk.data, 0, junk.size);
	/* A commit, which is when UBIFS frees and erases blocks. */
	if (!ret && !random_below(&work_random, 3))
		ret = result("syncfs", syncfs(fd));
	close(fd);
	return ret;
}

static int work_once(const struct torture *t)
{
	struct record *file = &files[random_below(&work_random, FILES)];
	int ret;

	if (!random_below(&work_random, 4))
		steady_pause();
	if (!random_below(&work_random, 8))
		return scribble();

	ret = file->in_doubt ? rescue(file) : change(file);
	if (ret || !has_power(t))
		return ret;
	file->synced = file->rescuing ? file->rescue : file->changed;
	file->in_doubt = false;
	file->rescuing = false;
	file->shaken = false;
	return 0;
}

static bool same(const struct version *a, const struct version *b)
{
	return a->size == b->size && (a->size == ABSENT || !memcmp(a->data, b->data, a->size));
}

/* A change in place is not atomic: any byte may be old or new, and new space a hole. */
static bool is_between(const struct version *seen, const struct version *old,
		       const struct version *new)
{
	if ((seen->size < old->size && seen->size < new->size) ||
	    (seen->size > old->size && seen->size > new->size))
		return false;

	for (int i = 0; i < seen->size; i++) {
		uint8_t before = i < old->size ? old->data[i] : 0;
		uint8_t after = i < new->size ? new->data[i] : 0;

		if (seen->data[i] != before && seen->data[i] != after)
			return false;
	}
	return true;
}

static bool is_allowed(const struct record *file, const struct version *seen)
{
	if (same(seen, &file->synced))
		return true;
	if (file->rescuing && same(seen, &file->rescue))
		return true;
	if (!file->in_doubt)
		return false;
	return file->in_place ? is_between(seen, &file->synced, &file->changed) :
				same(seen, &file->changed);
}

static int load(const char *path, struct version *version)
{
	int fd = open(path, O_RDONLY);
	struct stat status;
	int ret;

	version->size = ABSENT;
	if (fd < 0)
		return errno == ENOENT ? 0 : -errno;
	if (fstat(fd, &status))
		ret = -errno;
	else if (status.st_size > MAX_FILE)
		ret = -EFBIG;
	else
		ret = transfer_result(read(fd, version->data, MAX_FILE), status.st_size);
	if (!ret)
		version->size = status.st_size;
	close(fd);
	return ret;
}

/* Whether some page reads differently from time to time, and none is steadily beyond repair. */
static bool only_unstable_pages_are_bad(const struct torture *t)
{
	bool any_unstable = false, any_ruined = false;
	uint8_t first[MAX_PAGE], again[MAX_PAGE];
	struct flash flash;
	uint32_t size;

	flash_open_number(&flash, t->partition);
	size = flash.info.writesize > 1 ? flash.info.writesize : MAX_PAGE;
	for (uint32_t at = 0; at < flash.info.size; at += size) {
		int ret = flash_read(&flash, at, first, size);
		bool unstable = false;

		for (int i = 0; i < REREADS && !unstable; i++)
			unstable = flash_read(&flash, at, again, size) != ret ||
				   memcmp(first, again, size);
		any_unstable |= unstable;
		any_ruined |= ret && !unstable;
	}
	close(flash.fd);
	return any_unstable && !any_ruined;
}

/*
 * JFFS2 can build on a node that reads well at one time and badly at the next. That costs it
 * the file that was being changed, or one whose node it was moving or erasing.
 */
static bool is_known_loss(const struct torture *t, const struct record *file,
			  const struct version *seen, int error)
{
	if (ubifs || !t->unstable || (error && error != -EIO))
		return false;
	return (file->shaken && (error || seen->size == ABSENT)) || only_unstable_pages_are_bad(t);
}

/* What is read after the power has failed again proves nothing, and is not judged. */
static bool check_files(struct torture *t)
{
	const struct record *lost = NULL;
	static struct version seen;

	for (const struct record *file = files; file < files + FILES; file++) {
		int ret = load(file->path, &seen);

		if (!has_power(t))
			return true;
		if (!ret && is_allowed(file, &seen))
			continue;
		if (is_known_loss(t, file, &seen, ret))
			lost = file;
		else if (ret)
			return failure(t, "reading %s: %s", file->path, strerror(-ret));
		else
			return failure(t, "%s (%d bytes) is not what was synced (%d bytes%s)",
				       file->path, seen.size, file->synced.size,
				       file->in_doubt ? ", then changed" : "");
	}
	t->checks++;
	if (lost)
		printf("known limit, seed %lu: JFFS2 lost %s to unstable bits\n",
		       t->seed, lost->path);
	return !lost;
}

static bool is_unreadable_name(const char *path)
{
	return access(path, F_OK) && errno == EIO;
}

static bool step_failed(struct torture *t, int error)
{
	/* JFFS2 ignores ECC errors, and can take a new file's name from a page that tore it. */
	if (!ubifs && mounted && error == -EIO &&
	    (is_unreadable_name(TEMPORARY) || is_unreadable_name(SCRATCH))) {
		printf("known limit, seed %lu: JFFS2 has an unsynced file's name and no inode\n",
		       t->seed);
		return false;
	}
	return failure(t, "%s failed with the power on: %s", step, strerror(-error));
}

/* One life of the system: mount, check and work until the power fails. */
static bool survive_one_cut(struct torture *t)
{
	bool early = !random_below(&t->cut_random, 3);
	int ret;

	/* Each life has its own stream, so that one stray difference does not spread. */
	work_random = random_next(&t->cut_random);
	if (early)
		arm_cut(t, t->span, 4);
	ret = mount_fs(t, false);
	/* Background threads finish the recovery: nearly all of it, in JFFS2. */
	for (int i = 0; early && i < 3; i++)
		steady_pause();
	if (!ret && !check_files(t))
		return false;
	if (!has_power(t))
		t->in_recovery++;
	else if (!early && !ret)
		arm_cut(t, t->span, 4);

	while (!ret && has_power(t))
		ret = work_once(t);
	if (has_power(t))
		return step_failed(t, ret);
	count_cut(t);
	for (struct record *file = files; file < files + FILES; file++)
		file->shaken |= file->in_doubt && t->mode == CUT_UNSTABLE;
	unmount_fs();
	power_cycle(t);
	return true;
}

static int start_round(const struct torture *t)
{
	int ret;

	/* JFFS2 orders its blocks by a number that it carries from mount to mount. */
	if (!ubifs && system("rmmod jffs2 && modprobe jffs2"))
		die("cannot reload JFFS2");
	ret = mount_fs(t, true);
	work_random = t->seed;
	for (struct record *file = files; !ret && file < files + FILES; file++) {
		memset(file, 0, sizeof(*file));
		snprintf(file->path, sizeof(file->path), MOUNT_POINT "/file%td", file - files);
		invent(&file->synced);
		ret = replace(file, &file->synced);
	}
	unmount_fs();
	return ret;
}

static void play_round(struct torture *t)
{
	int ret = start_round(t);
	bool ok = !ret;

	while (ok && !round_is_over(t))
		ok = survive_one_cut(t);
	if (ok)
		ret = mount_fs(t, false);
	if (ret)
		step_failed(t, ret);
	else if (ok)
		check_files(t);
	unmount_fs();
}

int main(int argc, char **argv)
{
	static struct torture t;

	if (argc != 2 + TORTURE_ARGS || (strcmp(argv[1], "ubifs") && strcmp(argv[1], "jffs2")))
		die("usage: torture-fs ubifs|jffs2 " TORTURE_USAGE);
	ubifs = !strcmp(argv[1], "ubifs");
	if (mkdir(MOUNT_POINT, 0755) && errno != EEXIST)
		die("cannot make %s: %m", MOUNT_POINT);
	torture_init(&t, argv + 2);
	steady_begin();
	return torture_run(&t, play_round);
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* The test's side of the kernel shim. */
#ifndef SHIM_SHIM_H
#define SHIM_SHIM_H

#include <setjmp.h>

/**
 * struct shim - the kernel's state
 * @now: virtual time, in ns
 * @slept: the part of it in system sleep, for which the kernel's clocks stand still
 * @short_delays: ndelay() and udelay() end 1 % early, as the kernel's can
 * @expert_mode: the MTD core's expert_analysis_mode
 * @in_panic: nothing may sleep or lock
 * @has_image: shim_restore_memory() is possible, as nothing that was saved has been freed
 * @mtd: the normal MTD device, if it is registered
 * @raw_mtd: the raw one
 */
struct shim {
	s64 now;
	s64 slept;
	bool short_delays;
	bool expert_mode;
	bool in_panic;
	bool has_image;
	struct mtd_info *mtd;
	struct mtd_info *raw_mtd;
};

extern struct shim shim;

void shim_unbind(void);
void shim_reboot(void);
void shim_save_memory(void);
void shim_restore_memory(void);
ssize_t shim_sysfs_read(struct device *dev, const char *name, char *page);
ssize_t shim_sysfs_write(struct device *dev, const char *name, const void *text, size_t len);

void shim_start_thread(void (*function)(void));
bool shim_has_second_thread(void);
bool shim_in_second_thread(void);
void shim_drop_second_thread(void);
void shim_wait(void);
__noreturn void shim_jump(jmp_buf *target);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sharing the chip between readers, writers and an erase.
 *
 * A reader of a bank that is not being erased takes only that bank's lock. All
 * other readers and all writers claim the chip for one chunk at a time, which
 * suspends a running erase. If a request needs the sector that is being erased, or
 * the erase cannot be suspended, the request waits for the erase lock.
 */
#include <linux/sched.h>

#include "nor29.h"
#include "trace.h"

/* NEC's minimum time from resume to suspend. Hynix gives none, but its erase needs time too. */
#define NOR29_RESUME_TO_SUSPEND_US	100
/* After a suspend, the erase runs this many times as long as the suspend, so it cannot starve. */
#define NOR29_ERASE_SHARE		2
/* By the datasheets, a suspend takes effect within 20 us. */
#define NOR29_SUSPEND_TIMEOUT_US	1000
/* Recovery does not wait long for a chip that has already timed out. */
#define NOR29_STUCK_TIMEOUT_MS		1

void nor29_access_init(struct nor29_chip *chip)
{
	unsigned int i;

	mutex_init(&chip->erase_lock);
	mtd_fair_mutex_init(&chip->command_lock);
	for (i = 0; i < NOR29_BANKS; i++)
		mtd_fair_mutex_init(&chip->banks[i].lock);
	spin_lock_init(&chip->page_lock);
}

static unsigned int nor29_bank_of(const struct nor29_chip *chip, u32 ofs)
{
	return ofs >= chip->geo.bank_split;
}

/* Takes the command lock, and the locks of the banks that the range lies in. */
void nor29_lock_range(struct nor29_chip *chip, u32 ofs, u32 len)
{
	unsigned int i;

	mtd_fair_lock(&chip->command_lock);
	for (i = nor29_bank_of(chip, ofs); i <= nor29_bank_of(chip, ofs + len - 1); i++)
		mtd_fair_lock_nested(&chip->banks[i].lock, i);
}

void nor29_unlock_range(struct nor29_chip *chip, u32 ofs, u32 len)
{
	unsigned int i;

	for (i = nor29_bank_of(chip, ofs); i <= nor29_bank_of(chip, ofs + len - 1); i++)
		mtd_fair_unlock(&chip->banks[i].lock);
	mtd_fair_unlock(&chip->command_lock);
}

static int nor29_recover_if_needed(struct nor29_chip *chip)
{
	unsigned int timeout_ms = chip->just_resumed ? NOR29_LEFTOVER_TIMEOUT_MS :
						       NOR29_STUCK_TIMEOUT_MS;
	int ret;

	if (!chip->needs_recovery)
		return 0;

	chip->just_resumed = false;
	nor29_write_enable(chip);
	ret = nor29_recover(chip, timeout_ms) ?: nor29_check_present(chip, 0) ?:
	      nor29_check_same_part(chip);
	nor29_write_disable(chip);
	if (ret)
		return ret;

	nor29_bus_invalidate(chip, 0, chip->geo.size);
	WRITE_ONCE(chip->needs_recovery, false);
	return 0;
}

/* Needs the erase lock and no other. */
int nor29_ensure_read_mode(struct nor29_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->erase_lock);
	if (!READ_ONCE(chip->needs_recovery))
		return 0;

	nor29_lock_range(chip, 0, chip->geo.size);
	ret = nor29_recover_if_needed(chip);
	nor29_unlock_range(chip, 0, chip->geo.size);
	return ret;
}

int nor29_check_writable(const struct nor29_chip *chip)
{
	if (chip->read_only)
		return -EROFS;
	return READ_ONCE(chip->shut_down) && !chip->panicking ? -ESHUTDOWN : 0;
}

/* Takes all locks and enables writes. On success the chip is idle and in read mode. */
int nor29_claim_all(struct nor29_chip *chip)
{
	int ret;

	mutex_lock(&chip->erase_lock);
	nor29_lock_range(chip, 0, chip->geo.size);
	nor29_write_enable(chip);
	ret = nor29_recover_if_needed(chip);
	if (ret)
		nor29_release_all(chip);
	return ret;
}

int nor29_claim_all_to_change(struct nor29_chip *chip)
{
	return nor29_check_writable(chip) ?: nor29_claim_all(chip);
}

void nor29_release_all(struct nor29_chip *chip)
{
	nor29_write_disable(chip);
	nor29_unlock_range(chip, 0, chip->geo.size);
	mutex_unlock(&chip->erase_lock);
}

/* Waits for the operation in progress, and leaves the chip in read mode if it can. */
void nor29_quiesce(struct nor29_chip *chip)
{
	if (!nor29_claim_all(chip))
		nor29_release_all(chip);
}

/*
 * Takes no locks: the panic has stopped any thread that holds them, possibly in
 * the middle of a command. Call nor29_panic_release() afterwards, even on error.
 */
int nor29_panic_claim(struct nor29_chip *chip)
{
	int ret;

	chip->panicking = true;
	ret = nor29_check_writable(chip) ?: nor29_panic_undo_pins(chip);
	if (ret)
		return ret;

	ret = nor29_recover(chip, NOR29_LEFTOVER_TIMEOUT_MS);
	chip->erase.suspended = 0;
	chip->needs_recovery = ret;
	return ret;
}

void nor29_panic_release(struct nor29_chip *chip)
{
	chip->panicking = false;
}

/* Blocks or unblocks @range for readers and writers. Needs nor29_lock_range(). */
void nor29_erase_reserve(struct nor29_chip *chip, struct nor29_range range, bool on)
{
	chip->banks[nor29_bank_of(chip, range.start)].erasing = on;
	chip->erase = (struct nor29_erase) { };
	if (on)
		chip->erase.range = range;
}

static unsigned long nor29_least_run_ns(void)
{
	return mtd_margin(NOR29_RESUME_TO_SUSPEND_US * NSEC_PER_USEC);
}

void nor29_erase_started(struct nor29_chip *chip, bool may_suspend)
{
	struct nor29_erase *erase = &chip->erase;
	ktime_t now = ktime_get();

	erase->running = true;
	erase->may_suspend = may_suspend;
	erase->run_until = ktime_add_ns(now, nor29_least_run_ns());
	erase->deadline = ktime_add_ms(now, chip->geo.erase_timeout_ms);
}

static void nor29_erase_resume(struct nor29_chip *chip)
{
	struct nor29_erase *erase = &chip->erase;
	ktime_t now;
	s64 held_ns;

	nor29_cmd_resume(chip, erase->range.start, erase->suspended);
	erase->suspended = 0;

	now = ktime_get();
	held_ns = ktime_to_ns(ktime_sub(now, erase->suspended_at));
	erase->deadline = ktime_add_ns(erase->deadline, held_ns);
	erase->run_until = ktime_add_ns(now, max_t(s64, NOR29_ERASE_SHARE * held_ns,
						   nor29_least_run_ns()));
	trace_nor29_resume(chip, erase->range.start, held_ns);
}

/* DQ6 has stopped toggling: the erase is suspended, or it is over. */
static void nor29_erase_stopped(struct nor29_chip *chip)
{
	struct nor29_erase *erase = &chip->erase;

	if (erase->error)
		nor29_cmd_reset(chip, erase->range.start);
	erase->suspended = nor29_toggling(chip, erase->range.start, NOR29_DQ2_TOGGLE);
	erase->running = erase->suspended;
}

/* Reads the status of the running erase into @chip->erase. Needs the command lock. */
void nor29_erase_update(struct nor29_chip *chip)
{
	struct nor29_erase *erase = &chip->erase;
	u32 failed, busy = nor29_busy_lanes(chip, erase->range.start, &failed);

	if (failed)
		erase->error = -EREMOTEIO;
	if (busy)
		return;

	nor29_erase_stopped(chip);
	/* An earlier suspend command timed out, but has now taken effect. */
	if (erase->suspended) {
		erase->suspended_at = ktime_get();
		nor29_erase_resume(chip);
	}
}

/* Returns whether the chip is now free: the erase is suspended or has ended. */
static bool nor29_erase_suspend(struct nor29_chip *chip)
{
	struct nor29_erase *erase = &chip->erase;
	ktime_t early = ktime_sub(erase->run_until, ktime_get());
	int ret;

	if (early > 0)
		mtd_poll_pause(ktime_to_us(early) + 1);

	/* Any write clears DQ5 on a Hynix chip, so read the status before sending the suspend. */
	nor29_erase_update(chip);
	if (!erase->running)
		return true;

	erase->suspended_at = ktime_get();
	nor29_cmd_suspend(chip, erase->range.start);
	ret = nor29_wait(chip, erase->range.start, NOR29_SUSPEND_TIMEOUT_US);
	trace_nor29_suspend(chip, erase->range.start, ret);
	if (ret == -ETIMEDOUT) {
		erase->may_suspend = false;
		return false;
	}
	if (ret)
		erase->error = ret;
	nor29_erase_stopped(chip);
	return true;
}

/* Suspends the erase if necessary. Returns false if @ofs still cannot be accessed. */
static bool nor29_try_make_accessible(struct nor29_chip *chip, u32 ofs)
{
	const struct nor29_erase *erase = &chip->erase;

	if (chip->needs_recovery || nor29_overlaps(erase->range, ofs, 1))
		return false;
	if (!erase->running)
		return true;
	if (!erase->may_suspend || !nor29_erase_suspend(chip))
		return false;
	/* An erase also seems to end when the chip loses power. */
	return erase->running || !nor29_check_present(chip, ofs);
}

/* Waits for the erase in progress to end. The caller must hold no other lock. */
void nor29_request_wait_for_erase(struct nor29_chip *chip, struct nor29_request *req)
{
	if (!req->holds_erase_lock)
		mutex_lock(&chip->erase_lock);
	req->holds_erase_lock = true;
}

/**
 * nor29_claim() - get the chip for one chunk of a read or write
 * @chip: the chip
 * @req: zeroed before the first chunk, given to nor29_request_end() after the last
 * @ofs: where the chunk lies
 *
 * Return: 0, to be followed by nor29_release(), or an error if recovery failed.
 */
int nor29_claim(struct nor29_chip *chip, struct nor29_request *req, u32 ofs)
{
	int ret;

	do {
		nor29_lock_range(chip, ofs, 1);
		if (nor29_try_make_accessible(chip, ofs))
			return 0;
		nor29_unlock_range(chip, ofs, 1);

		nor29_request_wait_for_erase(chip, req);
		ret = nor29_ensure_read_mode(chip);
	} while (!ret);

	return ret;
}

void nor29_release(struct nor29_chip *chip, u32 ofs)
{
	if (chip->erase.suspended && !chip->needs_recovery)
		nor29_erase_resume(chip);
	nor29_unlock_range(chip, ofs, 1);
}

/* Locks the bank that @ofs is not in, unless a reader is using it. Needs nor29_claim(). */
bool nor29_try_lock_other_bank(struct nor29_chip *chip, u32 ofs)
{
	return mtd_fair_trylock(&chip->banks[!nor29_bank_of(chip, ofs)].lock);
}

void nor29_unlock_other_bank(struct nor29_chip *chip, u32 ofs)
{
	mtd_fair_unlock(&chip->banks[!nor29_bank_of(chip, ofs)].lock);
}

void nor29_request_end(struct nor29_chip *chip, struct nor29_request *req)
{
	if (req->holds_erase_lock)
		mutex_unlock(&chip->erase_lock);
}

static bool nor29_read_idle_bank(struct nor29_chip *chip, u32 ofs, u32 len, u8 *buf)
{
	unsigned int i = nor29_bank_of(chip, ofs);
	struct nor29_bank *bank = &chip->banks[i];
	bool good;

	mtd_fair_lock_nested(&bank->lock, i);
	good = !bank->erasing && !READ_ONCE(chip->needs_recovery);
	if (good) {
		nor29_bus_copy(chip, buf, ofs, len);
		/* The chip may have been reset meanwhile. Pairs with nor29_abort(). */
		rmb();
		good = !READ_ONCE(chip->needs_recovery);
	}
	mtd_fair_unlock(&bank->lock);
	return good;
}

static int nor29_read_chunk(struct nor29_chip *chip, struct nor29_request *req,
			    u32 ofs, u32 len, u8 *buf)
{
	int ret;

	if (nor29_read_idle_bank(chip, ofs, len, buf))
		return 0;

	ret = nor29_claim(chip, req, ofs);
	if (ret)
		return ret;
	nor29_bus_copy(chip, buf, ofs, len);
	nor29_release(chip, ofs);
	return 0;
}

int nor29_read(struct nor29_chip *chip, u32 ofs, size_t len, size_t *retlen, u8 *buf)
{
	struct nor29_request req = { };
	int ret = 0;

	while (!ret && *retlen < len) {
		u32 at = ofs + *retlen;
		u32 part = nor29_chunk_len(at, len - *retlen, NOR29_CHUNK);

		ret = nor29_read_chunk(chip, &req, at, part, buf + *retlen);
		if (!ret)
			*retlen += part;
		cond_resched();
	}
	nor29_request_end(chip, &req);
	return ret;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programming. A write is split into bursts: runs of words that are programmed and
 * then read back while the locks are held.
 */
#include <linux/jffs2.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "nor29.h"
#include "trace.h"

/* How many reads to busy-wait for one word: several times its typical program time of 11 us. */
#define NOR29_SPIN_READS		512
/* Bursts are short, because readers of the same bank and a suspended erase must wait for them. */
#define NOR29_BURST_WORDS		128
#define NOR29_SUSPENDED_BURST_WORDS	32
/* For fewer words, entering the faster mode takes more time than the mode saves. */
#define NOR29_MIN_BYPASS_WORDS		3
#define NOR29_MIN_ACC_WORDS		8

/**
 * struct nor29_burst - bytes to program, all in one chunk
 * @ofs: the offset of the first byte
 * @len: the number of bytes
 * @buf: the bytes
 * @mode: which program command to use
 * @in_otp_mode: the chip is in OTP mode, so its ID cannot be read
 * @started: a program command has been sent
 * @done: how many bytes have been programmed and read back
 */
struct nor29_burst {
	u32 ofs;
	u32 len;
	const u8 *buf;
	enum nor29_program_mode mode;
	bool in_otp_mode;
	bool started;
	u32 done;
};

static u32 nor29_load_word(const struct nor29_chip *chip, const u8 *bytes)
{
	return map_word_load(chip->map, bytes).x[0];
}

/* Reads the old contents into @chip->cells, and checks that no 0 has to become a 1. */
static int nor29_read_old(struct nor29_chip *chip, const struct nor29_burst *burst)
{
	u32 start = round_down(burst->ofs, chip->layout->width);
	u32 i, end = round_up(burst->ofs + burst->len, chip->layout->width);

	nor29_bus_copy(chip, chip->cells, start, end - start);
	for (i = 0; i < burst->len; i++) {
		if (burst->buf[i] & ~chip->cells[burst->ofs - start + i]) {
			nor29_io_err(chip, "cannot write at %#x: it is not erased\n",
				     burst->ofs + i);
			return -EEXIST;
		}
	}
	return 0;
}

/* Returns -EREMOTEIO for DQ5, -EROFS if ignored, -EBADMSG for wrong data, or -ETIMEDOUT. */
static int nor29_await_word(struct nor29_chip *chip, u32 ofs, u32 word, u32 old)
{
	unsigned int i;
	u32 found;
	int ret;

	/* Status never equals the data, because its DQ7 is inverted. */
	for (i = 0; i < NOR29_SPIN_READS; i++)
		if (nor29_bus_read(chip, ofs) == word)
			return 0;

	ret = nor29_wait(chip, ofs, chip->geo.program_timeout_us);
	if (ret)
		return ret;

	found = nor29_bus_read(chip, ofs);
	if (found == word)
		return 0;
	return found == old ? -EROFS : -EBADMSG;
}

/*
 * DQ7 can show the data before the other bits are valid, so the last read in
 * nor29_await_word() does not verify the word. Reading the whole burst again is
 * faster than reading each word twice.
 */
static int nor29_read_back(struct nor29_chip *chip, struct nor29_burst *burst)
{
	u32 i = 0;

	nor29_bus_copy(chip, chip->cells, burst->ofs, burst->len);
	while (i < burst->len && chip->cells[i] == burst->buf[i])
		i++;
	burst->done = i;
	return i == burst->len ? 0 : -EBADMSG;
}

static int nor29_program_words(struct nor29_chip *chip, struct nor29_burst *burst)
{
	const u32 width = chip->layout->width;
	const u8 *old = chip->cells;

	for (; burst->done < burst->len; old += width) {
		u32 at = burst->ofs + burst->done;
		u32 part = nor29_chunk_len(at, burst->len - burst->done, width);
		u32 word, ofs = round_down(at, width);
		const u8 *bytes = burst->buf + burst->done;
		u8 filled[sizeof(word)];
		int ret;

		/* Fill a partial word with its old bytes, as FFh over zeros would fail. */
		if (part < width) {
			memcpy(filled, old, width);
			memcpy(filled + at - ofs, bytes, part);
			bytes = filled;
		}
		word = nor29_load_word(chip, bytes);

		if (word != nor29_erased_word(chip)) {
			burst->started = true;
			nor29_cmd_program(chip, ofs, word, burst->mode != NOR29_PROGRAM_PLAIN);
			ret = nor29_await_word(chip, ofs, word, nor29_load_word(chip, old));
			if (ret)
				return ret;
		}
		burst->done += part;
	}
	return 0;
}

/* The chip enters unlock bypass when ACC is switched on, and leaves it when ACC is switched off. */
static int nor29_switch_mode(struct nor29_chip *chip, const struct nor29_burst *burst, bool on)
{
	if (burst->mode == NOR29_PROGRAM_ACC)
		return nor29_set_high_voltage(chip, chip->pins.acc, on);

	if (burst->mode == NOR29_PROGRAM_BYPASS && on)
		nor29_cmd_enter_bypass(chip, burst->ofs);
	else if (burst->mode == NOR29_PROGRAM_BYPASS && !chip->needs_recovery)
		nor29_cmd_exit_bypass(chip, burst->ofs);
	return 0;
}

static int nor29_report_program(struct nor29_chip *chip, u32 ofs, int error)
{
	switch (error) {
	case -ETIMEDOUT:
		nor29_io_err(chip, "program at %#x timed out\n", ofs);
		return error;
	case -EROFS:
		nor29_io_err(chip, "program at %#x was ignored: the sector is locked or WP# is low\n",
			     ofs);
		return error;
	case -EBADMSG:
		nor29_io_err(chip, "program at %#x failed: it reads back wrong\n", ofs);
		return -EREMOTEIO;
	default:
		nor29_io_err(chip, "program at %#x failed: the chip gave up (DQ5)\n", ofs);
		return error;
	}
}

static int nor29_confirm_burst(struct nor29_chip *chip, const struct nor29_burst *burst)
{
	/*
	 * The ID command would end OTP mode on NEC. The caller reads the ID after it
	 * leaves OTP mode.
	 */
	if (burst->in_otp_mode)
		return 0;
	/*
	 * NEC's ID may not be readable during a suspend. In that case check that DQ2
	 * toggles, which it does not on a dead bus.
	 */
	if (!chip->erase.suspended)
		return nor29_check_present(chip, burst->ofs);
	if (nor29_toggling(chip, chip->erase.range.start, NOR29_DQ2_TOGGLE) ==
	    chip->erase.suspended)
		return 0;

	WRITE_ONCE(chip->needs_recovery, true);
	nor29_io_err(chip, "the chip has stopped answering during an erase suspend\n");
	return -EIO;
}

static int nor29_program_burst(struct nor29_chip *chip, struct nor29_burst *burst)
{
	int ret = nor29_read_old(chip, burst);

	if (ret)
		return ret;

	ret = nor29_switch_mode(chip, burst, true) ?: nor29_program_words(chip, burst);
	if (ret == -ETIMEDOUT)
		nor29_abort(chip);
	else if (ret)
		nor29_cmd_reset(chip, burst->ofs);
	nor29_switch_mode(chip, burst, false);
	nor29_bus_invalidate(chip, burst->ofs, burst->len);
	if (ret == -ECOMM || chip->pin_error) {
		burst->done = 0;
		return -ECOMM;
	}
	if (!ret)
		ret = nor29_read_back(chip, burst);

	if (ret != -ETIMEDOUT && nor29_confirm_burst(chip, burst)) {
		burst->done = 0;
		ret = -EIO;
	} else if (ret == -EROFS && chip->erase.suspended) {
		/*
		 * The sector is locked, or the chip ignores a program there during a
		 * suspend. Try again after the erase.
		 */
		ret = -EAGAIN;
	} else if (ret) {
		ret = nor29_report_program(chip, burst->ofs + burst->done, ret);
	}
	trace_nor29_program(chip, burst->ofs, burst->len, burst->mode, ret);
	return ret;
}

/*
 * Programs at most four bytes to zero. The caller must have exclusive use of the
 * bank, and must have checked that the sector is not locked.
 */
int nor29_program_zeros(struct nor29_chip *chip, u32 ofs, u32 len)
{
	static const u8 zeros[sizeof(u32)];
	struct nor29_burst burst = {
		.ofs = ofs,
		.len = len,
		.buf = zeros,
		.mode = NOR29_PROGRAM_PLAIN,
	};

	return nor29_program_burst(chip, &burst);
}

/*
 * Programs in OTP mode. The caller must have exclusive use of the chip, and must
 * have checked that the OTP area is not locked. The result is valid only after
 * nor29_check_present().
 */
int nor29_program_otp(struct nor29_chip *chip, u32 ofs, u32 len, size_t *retlen,
		      const u8 *buf)
{
	int ret = 0;

	while (!ret && *retlen < len) {
		struct nor29_burst burst = {
			.ofs = ofs + *retlen,
			.len = nor29_chunk_len(ofs + *retlen, len - *retlen, NOR29_CHUNK),
			.buf = buf + *retlen,
			.mode = NOR29_PROGRAM_PLAIN,
			.in_otp_mode = true,
		};

		ret = nor29_program_burst(chip, &burst);
		*retlen += burst.done;
		cond_resched();
	}
	return ret;
}

/* ACC overrides WP#, whose level is only known if the driver sets it. */
static bool nor29_may_accelerate(const struct nor29_chip *chip, u32 ofs)
{
	return chip->pins.acc && !chip->panicking &&
	       (chip->pins.wp || !nor29_overlaps(chip->boot_block, ofs, 1));
}

static enum nor29_program_mode nor29_fastest_mode(const struct nor29_chip *chip,
						  const struct nor29_burst *burst)
{
	u32 words = burst->len / chip->layout->width;

	if (!nor29_part_is_known(chip) || words < NOR29_MIN_BYPASS_WORDS)
		return NOR29_PROGRAM_PLAIN;
	if (words >= NOR29_MIN_ACC_WORDS && nor29_may_accelerate(chip, burst->ofs))
		return NOR29_PROGRAM_ACC;
	return NOR29_PROGRAM_BYPASS;
}

/*
 * NEC allows no read while ACC is on, so the other bank must be locked too. If a
 * reader is using that bank, do not wait: program without ACC.
 */
static int nor29_program_accelerated(struct nor29_chip *chip, struct nor29_burst *burst)
{
	int ret;

	if (!nor29_try_lock_other_bank(chip, burst->ofs)) {
		burst->mode = NOR29_PROGRAM_BYPASS;
		return nor29_program_burst(chip, burst);
	}

	ret = nor29_program_burst(chip, burst);
	nor29_unlock_other_bank(chip, burst->ofs);
	return ret;
}

/*
 * After a failed write, JFFS2 uses the same address again if retlen is 0, and
 * otherwise skips it. JFFS2 should skip an address whose cells may have changed.
 * The exception is the address directly after the cleanmarker: if that is blank,
 * JFFS2 treats the whole eraseblock as empty. So JFFS2 may skip that address only
 * if its cells have certainly changed.
 */
static bool nor29_jffs2_must_skip(struct nor29_chip *chip, const struct nor29_burst *burst,
				  int error)
{
	u32 after_cleanmarker = nor29_sector_at(chip, burst->ofs).start +
				sizeof(struct jffs2_unknown_node);

	if (!burst->started || error == -EROFS || error == -EAGAIN)
		return false;
	if (burst->ofs != after_cleanmarker)
		return true;
	return error == -EREMOTEIO && nor29_bus_read(chip, burst->ofs) != nor29_erased_word(chip);
}

/* Programs the first burst of the @len bytes, and adds the bytes written to @retlen. */
static int nor29_write_some(struct nor29_chip *chip, u32 ofs, size_t len, size_t *retlen,
			    const u8 *buf)
{
	bool suspended = chip->erase.suspended;
	u32 words = suspended ? NOR29_SUSPENDED_BURST_WORDS : NOR29_BURST_WORDS;
	u32 size = words * chip->layout->width;
	struct nor29_burst burst = {
		.ofs = ofs,
		.len = nor29_chunk_len(ofs, len, min_t(u32, size, NOR29_CHUNK)),
		.buf = buf,
		.mode = NOR29_PROGRAM_PLAIN,
	};
	int ret = 0;

	nor29_write_enable(chip);
	/*
	 * During a suspend only the plain program command is allowed. The lock check
	 * is not needed then, because a locked sector ignores that command.
	 */
	if (!suspended) {
		ret = nor29_check_unlocked(chip, ofs);
		burst.mode = nor29_fastest_mode(chip, &burst);
	}
	if (!ret)
		ret = burst.mode == NOR29_PROGRAM_ACC ? nor29_program_accelerated(chip, &burst) :
							nor29_program_burst(chip, &burst);
	nor29_write_disable(chip);

	*retlen += burst.done;
	if (!*retlen && nor29_jffs2_must_skip(chip, &burst, ret))
		*retlen = 1;
	return ret;
}

int nor29_write(struct nor29_chip *chip, u32 ofs, size_t len, size_t *retlen,
		const u8 *buf)
{
	struct nor29_request req = { };
	int ret = 0;

	while (!ret && *retlen < len) {
		u32 at = ofs + *retlen;

		ret = nor29_claim(chip, &req, at);
		if (ret)
			break;
		ret = nor29_check_writable(chip) ?:
		      nor29_write_some(chip, at, len - *retlen, retlen, buf + *retlen);
		nor29_release(chip, at);
		if (ret == -EAGAIN) {
			nor29_request_wait_for_erase(chip, &req);
			ret = 0;
		}
		cond_resched();
	}
	nor29_request_end(chip, &req);
	return ret;
}

int nor29_panic_write(struct nor29_chip *chip, u32 ofs, size_t len, size_t *retlen,
		      const u8 *buf)
{
	int ret = nor29_panic_claim(chip);

	while (!ret && *retlen < len)
		ret = nor29_write_some(chip, ofs + *retlen, len - *retlen, retlen,
				       buf + *retlen);
	nor29_panic_release(chip);
	return ret;
}

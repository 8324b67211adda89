// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides whether a program or erase worked. In this file and its callers, -EIO means
 * that the operation failed. Any other error means that the chip could not be made to
 * carry it out, and says nothing about the sector.
 */

#include <linux/string.h>

#include "sector.h"

/* A failure is isolated if this many operations have passed since the previous failure. */
#define AND_ISOLATING_PASSES	16

/* Counts the bits in a range of chip->scratch that differ from what @op should have left. */
static unsigned int and_wrong_bits(const struct and_op *op, size_t column, size_t len)
{
	const struct and_chip *chip = op->die->chip;
	size_t page_size = chip->type->page_size;

	if (!op->data)
		return and_count_zeros(chip->scratch + column, len, chip->type->strength);

	return and_count_flips(chip->scratch + column, column < page_size ?
			       op->data + column : op->oob + column - page_size, len);
}

/*
 * Wrong bits are acceptable if ECC can correct them and also the number of further flips
 * that the datasheet allows in use. With @exact, no wrong bit is acceptable.
 */
static bool and_few_wrong_bits(const struct and_op *op, bool exact)
{
	const struct and_die_type *type = op->die->chip->type;
	unsigned int allowed = exact ? 0 : type->strength - type->required_strength;

	return and_wrong_bits(op, 0, type->page_size) +
	       and_wrong_bits(op, type->page_size, type->oob_size) <= allowed;
}

/* Returns a mask with one bit for each wrong free OOB byte. ECC does not cover those bytes. */
static u32 and_wrong_free_bytes(const struct and_op *op)
{
	const struct and_die_type *type = op->die->chip->type;
	unsigned int i;
	u32 wrong = 0;

	for (i = 0; i < type->free.size; i++)
		if (and_wrong_bits(op, type->page_size + type->free.offset + i, 1))
			wrong |= BIT(i);

	return wrong;
}

/*
 * Whether @op writes a user's data to the free OOB bytes. A program from chip->fragment
 * is the pool's own, and no user relies on its free bytes.
 */
static bool and_has_user_oob(const struct and_op *op)
{
	const struct and_chip *chip = op->die->chip;

	return op->data && op->data != chip->fragment &&
	       memchr_inv(op->oob + chip->type->free.offset, 0xff, chip->type->free.size);
}

/*
 * Returns the mask of the free OOB bytes that are allowed to be wrong. For a page these
 * are only the weak columns, because a spare would have the same wrong bytes.
 */
static u32 and_excused_free_bytes(const struct and_op *op)
{
	if (!op->data || and_has_user_oob(op))
		return 0;

	return op->data == op->die->chip->fragment ? ~0U : op->die->pool.weak_free_bytes;
}

int and_op_read_back(const struct and_op *op, bool exact)
{
	int ret = and_read_sector(op->die, op->sector, op->die->chip->scratch);

	if (ret)
		return ret;
	if (and_few_wrong_bits(op, exact) &&
	    !(and_wrong_free_bytes(op) & ~and_excused_free_bytes(op)))
		return 0;

	__clear_bit(op->sector, op->die->erased);
	return -EIO;
}

/* Whether @op, which has just been checked, ended as it would with a weak column. */
static bool and_looks_weak(const struct and_op *op)
{
	return op->data && op->outcome == AND_MARGINAL && and_few_wrong_bits(op, false);
}

/* For a program that has just been checked: the free OOB bytes that may be weak columns. */
u32 and_weak_free_bytes(const struct and_op *op)
{
	return and_looks_weak(op) ? and_wrong_free_bytes(op) : 0;
}

/* For an erase whose status was lost. If erase verify fails, erase again with CE held low. */
static void and_verify_erase(struct and_op *op)
{
	unsigned int i;
	int erased = 1;

	for (i = 0; i < and_op_sectors(op) && erased > 0; i++)
		erased = and_verify_erased(op->die, op->sector + i);

	if (erased) {
		op->outcome = erased < 0 ? erased : AND_PASSED;
		return;
	}

	and_ops_begin(op, 1);
	and_ops_end(op, 1);
}

static int and_op_result(struct and_op *op)
{
	/* The other die may be stuck, and then no command may be sent. */
	if (op->outcome > AND_PASSED && op->die->chip->needs_wake)
		return -ENODEV;

	if (op->outcome == AND_UNSEEN && and_op_is_erase(op))
		and_verify_erase(op);
	/* A failed program can read back correctly once, so repeat it with CE held low. */
	else if (op->outcome == AND_UNSEEN && op->late)
		return and_op_redo(op);

	switch (op->outcome) {
	case AND_PASSED:
		if (and_op_is_erase(op))
			bitmap_set(op->die->erased, op->sector, and_op_sectors(op));
		return 0;
	case AND_FAILED:
		return -EIO;
	case AND_MARGINAL:
	case AND_UNSEEN:
		return and_op_read_back(op, op->raw);
	default:
		return op->outcome;
	}
}

/*
 * Returns the result of @op, and sets @op->isolated. @op must have ended, and both dies
 * must be idle.
 *
 * Only a failure that the chip reports can be isolated. Wrong bits that only a read-back
 * finds may have flipped since the last erase.
 */
int and_op_check(struct and_op *op)
{
	struct and_chip *chip = op->die->chip;
	int ret = and_op_result(op);
	bool reported = op->outcome == AND_FAILED || op->outcome == AND_MARGINAL;
	bool *last_failed = and_op_is_erase(op) ? &chip->erase_failed : &chip->program_failed;

	/* Erases that pass say nothing about programs, and the other way round. */
	op->isolated = reported && !chip->passes_needed && !*last_failed;
	/* A weak column affects every sector, so it is not this sector's fault. */
	op->isolated &= !and_looks_weak(op);
	*last_failed = reported || ret == -EIO;
	if (*last_failed)
		chip->passes_needed = AND_ISOLATING_PASSES;
	else if (!ret && chip->passes_needed)
		chip->passes_needed--;
	return ret;
}

/* The chip has been shown to work, so its next failure is isolated. */
void and_forget_failures(struct and_chip *chip)
{
	chip->passes_needed = 0;
}

int and_op_run(struct and_op *op)
{
	and_ops_begin(op, 1);
	and_ops_end(op, 1);
	return and_op_check(op);
}

/* Reads the sector back even if @op passed. Use it if a diagnosis or the table depends on @op. */
int and_op_run_verified(struct and_op *op)
{
	int ret = and_op_run(op);

	return !ret && op->outcome == AND_PASSED ? and_op_read_back(op, op->raw) : ret;
}

/* Makes @op a program that works whatever its sector holds, erasing if need be. */
int and_plan_rewrite(struct and_op *op)
{
	struct and_die *die = op->die;
	struct and_op erase = and_erase_op(die, op->sector);

	op->added = NULL;
	op->isolated = false;
	op->kind = AND_PROGRAM_ERASED;
	if (test_bit(op->sector, die->erased))
		return 0;
	if (!and_can(die->chip, AND_PROGRAM_REWRITE))
		return and_op_run(&erase);

	op->kind = AND_PROGRAM_REWRITE;
	return 0;
}

/* Runs @op and verifies it, whatever its sector holds now. Erases first if need be. */
int and_op_redo(struct and_op *op)
{
	return (op->data ? and_plan_rewrite(op) : 0) ?: and_op_run_verified(op);
}

static struct and_op and_uniform_op(struct and_die *die, unsigned int sector, u8 *buf, u8 byte)
{
	const struct and_die_type *type = die->chip->type;

	memset(buf, byte, and_sector_size(type));
	and_put_marker(type, buf + type->page_size);
	return and_program_op(die, sector, buf);
}

/* A program that fills the sector with @byte. The result is neither a valid page nor a table. */
struct and_op and_pattern_op(struct and_die *die, unsigned int sector, u8 byte)
{
	return and_uniform_op(die, sector, die->chip->pattern, byte);
}

/* A program of a test pattern, which is checked as strictly as @failed was. */
struct and_op and_test_op(const struct and_op *failed, unsigned int sector, u8 byte)
{
	struct and_op op = and_pattern_op(failed->die, sector, byte);
	const struct and_chip *chip = failed->die->chip;
	const struct and_span *free = &chip->type->free;
	u8 *bytes = chip->pattern + chip->type->page_size + free->offset;

	if (and_has_user_oob(failed))
		memcpy(bytes, failed->oob + free->offset, free->size);
	else
		memset(bytes, 0xff, free->size);
	op.raw = failed->raw;
	return op;
}

/*
 * The program that writes the pattern of a reclaimed spare. It uses chip->fragment,
 * because a diagnosis of its failure overwrites chip->pattern.
 */
struct and_op and_fill_op(struct and_die *die, unsigned int sector)
{
	return and_uniform_op(die, sector, die->chip->fragment, AND_RECLAIMED_FILL);
}

/* Programs a factory-fresh sector with no erase, so that no power cut can harm its marker. */
int and_add_beside_marker(struct and_op *op)
{
	struct and_die *die = op->die;
	const struct and_die_type *type = die->chip->type;

	memcpy(die->added, op->oob, type->oob_size);
	memset(die->added + type->marker.offset, 0xff, AND_MARKER_SIZE);
	op->added = die->added;
	op->kind = AND_PROGRAM_ADD;
	return and_op_run_verified(op);
}

/* Returns 1 if a sector is exactly as the factory left it, 0 if not, or an errno. */
int and_is_pristine(struct and_die *die, unsigned int sector)
{
	struct and_chip *chip = die->chip;
	const struct and_die_type *type = chip->type;
	u8 *oob = chip->scratch + type->page_size;
	int ret;

	ret = and_read_sector(die, sector, chip->scratch);
	if (ret || !and_has_marker(type, oob))
		return ret;

	memset(oob + type->marker.offset, 0xff, AND_MARKER_SIZE);
	return !memchr_inv(chip->scratch, 0xff, and_sector_size(type));
}

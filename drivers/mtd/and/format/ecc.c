// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ECC of a sector: BCH over the data and a CRC of the data. The CRC catches a
 * BCH decoder that was given too many errors and "corrected" the wrong bits.
 * Both are masked so that all-FF data has all-FF check bytes: a sector with
 * only its OOB bytes written is then a valid page that can still take data.
 */

#include <linux/bitops.h>
#include <linux/crc32.h>
#include <linux/errno.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "bch.h"
#include "divisor.h"
#include "format.h"

/* Counts the zero bits. Stops early once the count is above @limit. */
unsigned int and_count_zeros(const u8 *buf, size_t len, unsigned int limit)
{
	const u8 *end = buf + len;
	unsigned int zeros = 0;

	while (zeros <= limit && (buf = memchr_inv(buf, 0xff, end - buf)))
		zeros += 8 - hweight8(*buf++);

	return zeros;
}

unsigned int and_count_flips(const u8 *a, const u8 *b, size_t len)
{
	unsigned int flips = 0;

	if (!memcmp(a, b, len))
		return 0;

	while (len--)
		flips += hweight8(a[len] ^ b[len]);

	return flips;
}

bool and_has_marker(const struct and_die_type *type, const u8 *oob)
{
	return !memcmp(oob + type->marker.offset, and_marker, AND_MARKER_SIZE);
}

void and_put_marker(const struct and_die_type *type, u8 *oob)
{
	memcpy(oob + type->marker.offset, and_marker, AND_MARKER_SIZE);
}

static __le32 and_ecc_checksum(const struct and_ecc *ecc,
			       enum and_content content, const u8 *data)
{
	u32 crc = crc32_le(~0, data, ecc->type->page_size);

	return cpu_to_le32(crc ^ ecc->checksum_mask ^ content);
}

/* The remainder of the data and the first @check_bytes bytes of the checksum and the parity. */
static u64 and_ecc_remainder(const struct and_ecc *ecc, const u8 *data, const u8 *oob,
			     unsigned int check_bytes)
{
	u64 remainder = and_divide(ecc->divisor, data, ecc->type->page_size);

	return and_divide_bytes(ecc->divisor, remainder, oob + ecc->type->checksum.offset,
				check_bytes);
}

static u64 and_ecc_word_remainder(const struct and_ecc *ecc, const u8 *data, const u8 *oob)
{
	return and_ecc_remainder(ecc, data, oob, ecc->type->checksum.size + ecc->type->parity.size);
}

/*
 * A quick check that a written page needs no correction. The divisor divides the code's
 * generator, so every code word gives the same remainder. Bit flips, also those in the
 * parity, change the remainder. The exception is more flips than the code corrects that
 * happen to form a multiple of the divisor.
 */
bool and_ecc_is_clean_page(const struct and_ecc *ecc, const u8 *data, const u8 *oob)
{
	/* A table sector is a code word too, and only its checksum says that it is no page. */
	return and_has_marker(ecc->type, oob) && memcmp(data, AND_TABLE_MAGIC, AND_MAGIC_SIZE) &&
	       and_ecc_word_remainder(ecc, data, oob) == ecc->clean_remainder;
}

static void and_ecc_parity(struct and_ecc *ecc, const u8 *data, const u8 *oob,
			   u8 *parity)
{
	const struct and_die_type *type = ecc->type;
	__le64 remainder;
	unsigned int i;

	if (type->parity.size <= sizeof(remainder)) {
		/* The divisor is the whole generator. */
		remainder = cpu_to_le64(and_ecc_remainder(ecc, data, oob, type->checksum.size));
		memcpy(parity, &remainder, type->parity.size);
	} else {
		memset(parity, 0, type->parity.size);
		and_bch_encode(ecc->bch, data, type->page_size, parity);
		and_bch_encode(ecc->bch, oob + type->checksum.offset, type->checksum.size, parity);
	}

	for (i = 0; i < type->parity.size; i++)
		parity[i] ^= ecc->parity_mask[i];
}

/* Fills in the check bytes of @oob and leaves its other bytes alone. */
void and_ecc_encode(struct and_ecc *ecc, enum and_content content,
		    const u8 *data, u8 *oob)
{
	const struct and_die_type *type = ecc->type;
	__le32 checksum = and_ecc_checksum(ecc, content, data);

	memcpy(oob + type->checksum.offset, &checksum, type->checksum.size);
	and_ecc_parity(ecc, data, oob, oob + type->parity.offset);
}

/* The parity follows the checksum in the OOB area, as it does in the code. */
static void and_ecc_flip(const struct and_die_type *type, u8 *data, u8 *oob,
			 const unsigned int *bits, unsigned int count)
{
	while (count--) {
		unsigned int byte = bits[count] / 8;
		u8 mask = 1 << bits[count] % 8;

		if (byte < type->page_size)
			data[byte] ^= mask;
		else
			oob[type->checksum.offset + byte - type->page_size] ^= mask;
	}
}

static int and_ecc_decode(struct and_ecc *ecc, enum and_content content,
			  u8 *data, u8 *oob)
{
	const struct and_die_type *type = ecc->type;
	unsigned int bits[AND_MAX_STRENGTH];
	u8 parity[AND_MAX_PARITY];
	__le32 checksum;
	int flips;

	and_ecc_parity(ecc, data, oob, parity);
	flips = and_bch_decode(ecc->bch, type->page_size + type->checksum.size,
			       oob + type->parity.offset, parity, bits);
	if (flips < 0)
		return -EBADMSG;

	and_ecc_flip(type, data, oob, bits, flips);
	checksum = and_ecc_checksum(ecc, content, data);
	if (!memcmp(oob + type->checksum.offset, &checksum, type->checksum.size))
		return flips;

	and_ecc_flip(type, data, oob, bits, flips);
	return -EBADMSG;
}

/*
 * Returns the number of bits corrected, or -EBADMSG with the sector unchanged.
 *
 * Every program writes the marker, so a sector with very few zero bits is erased. All its
 * zero bits count as flips, including those in the free OOB bytes.
 */
int and_ecc_correct(struct and_ecc *ecc, enum and_content content, u8 *data,
		    u8 *oob)
{
	const struct and_die_type *type = ecc->type;
	unsigned int zeros;

	if (content != AND_CONTENT_PAGE || and_has_marker(type, oob))
		return and_ecc_decode(ecc, content, data, oob);

	zeros = and_count_zeros(oob, type->oob_size, type->strength) +
		and_count_zeros(data, type->page_size, type->strength);
	if (zeros > type->strength)
		return and_ecc_decode(ecc, content, data, oob);

	if (zeros) {
		memset(data, 0xff, type->page_size);
		memset(oob, 0xff, type->oob_size);
	}
	return zeros;
}

/*
 * Wrong check bytes would make every page written unreadable, and some compilers
 * do make wrong code. So encode a known page, then flip a bit and correct it.
 */
static bool and_ecc_self_test(struct and_ecc *ecc, u8 *data)
{
	const struct and_die_type *type = ecc->type;
	u32 known_oob_crc = type->page_size == 512 ? 0xb20883ed : 0x5ed92c19;
	u8 *oob = data + type->page_size;
	unsigned int i;

	for (i = 0; i < type->page_size; i++)
		data[i] = i + i / 256;
	memset(oob, 0xff, type->oob_size);
	and_put_marker(type, oob);
	and_ecc_encode(ecc, AND_CONTENT_PAGE, data, oob);
	if (crc32_le(~0, oob, type->oob_size) != known_oob_crc)
		return false;

	data[0] ^= 1;
	return !and_ecc_is_clean_page(ecc, data, oob) &&
	       and_ecc_correct(ecc, AND_CONTENT_PAGE, data, oob) == 1 &&
	       and_ecc_is_clean_page(ecc, data, oob);
}

/* Returns 0, -ENOMEM, or -ELIBBAD if the code gives wrong results. */
int and_ecc_init(struct and_ecc *ecc, const struct and_die_type *type)
{
	u8 parity[AND_MAX_PARITY];
	unsigned int i;
	u8 *erased;
	bool works;

	*ecc = (struct and_ecc){ .type = type };

	erased = kmalloc(and_sector_size(type), GFP_KERNEL);
	ecc->divisor = kmalloc(sizeof(*ecc->divisor), GFP_KERNEL);
	if (erased && ecc->divisor)
		ecc->bch = and_bch_init(type->bch_m, type->strength);
	if (!ecc->bch) {
		and_ecc_cleanup(ecc);
		kfree(erased);
		return -ENOMEM;
	}

	and_divisor_init(ecc->divisor, type->divisor);
	memset(erased, 0xff, and_sector_size(type));
	ecc->clean_remainder = and_ecc_word_remainder(ecc, erased, erased + type->page_size);
	ecc->checksum_mask = ~crc32_le(~0, erased, type->page_size);
	and_ecc_parity(ecc, erased, erased + type->page_size, parity);
	for (i = 0; i < type->parity.size; i++)
		ecc->parity_mask[i] = ~parity[i];

	works = and_ecc_self_test(ecc, erased);
	kfree(erased);
	if (!works) {
		and_ecc_cleanup(ecc);
		return -ELIBBAD;
	}

	return 0;
}

void and_ecc_cleanup(struct and_ecc *ecc)
{
	and_bch_free(ecc->bch);
	kfree(ecc->divisor);
	ecc->bch = NULL;
	ecc->divisor = NULL;
}

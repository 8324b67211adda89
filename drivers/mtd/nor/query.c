// SPDX-License-Identifier: GPL-2.0-only
/*
 * The known parts, and reading a chip's ID and CFI table. Recovery needs both
 * before the chip has been identified.
 */
#include <linux/string.h>

#include "nor29.h"

/*
 * These device codes are one word long. On AMD's chips 227Eh starts a three-word
 * ID; here it does not.
 */
#define HY29LV320_ID_BOTTOM	0x227d
#define HY29LV320_ID_TOP	0x227e

const struct nor29_part nor29_hynix = {
	.name = "Hynix HY29LV320",
	.maker = NOR29_MAKER_HYNIX,
	.otp_size = 256,
	.otp_from_top = SZ_16K,
	.protect_us = 150,
	.has_factory_otp = true,
};

const struct nor29_part nor29_nec = {
	.name = "NEC uPD29F03220xAL",
	.maker = NOR29_MAKER_NEC,
	.otp_size = SZ_64K,
	.otp_from_top = SZ_64K,
	.wp_shows_size = SZ_16K,
	.protect_us = 250,
};

const struct nor29_part nor29_generic = {
	.name = "generic CFI chip",
};

void nor29_read_page(struct nor29_chip *chip, struct nor29_page *page)
{
	u32 step = chip->layout->step;
	unsigned int i;

	page->maker = nor29_bus_read(chip, NOR29_ID_MAKER * step);
	page->device = nor29_bus_read(chip, NOR29_ID_DEVICE * step);
	page->lanes_differ = false;
	for (i = 0; i < NOR29_QUERY_SIZE; i++) {
		u32 word = nor29_bus_read(chip, i * step);
		u16 lane = nor29_bus_first_lane(chip, word);

		page->bytes[i] = lane;
		if (i - NOR29_QUERY_SIGNATURE < NOR29_SIGNATURE_WORDS)
			page->signature[i - NOR29_QUERY_SIGNATURE] = lane;
		page->lanes_differ |= !nor29_lanes_agree(chip, word);
	}
}

void nor29_read_query(struct nor29_chip *chip, struct nor29_page *page)
{
	nor29_cmd_query(chip);
	nor29_read_page(chip, page);
	nor29_cmd_reset(chip, 0);
}

/*
 * Keeps the responses from the first layout that is tried, which is the most
 * likely one. A later layout replaces them only if it gives a CFI table.
 */
void nor29_note_answers(struct nor29_chip *chip, u32 maker, u32 device, u8 command,
			const struct nor29_page *query)
{
	struct nor29_responses *responses = &chip->responses;

	if (responses->layout && !nor29_cfi_has_signature(query->bytes))
		return;

	responses->layout = chip->layout;
	responses->maker = nor29_bus_first_lane(chip, maker);
	responses->device = nor29_bus_first_lane(chip, device);
	responses->command = command;
	memcpy(responses->signature, query->signature, sizeof(responses->signature));
	memcpy(responses->query, query->bytes, sizeof(responses->query));
}

/*
 * If DQ3 and DQ5 are crossed, the unlock cycles and both makers' IDs are
 * unchanged, but the chip receives the command for OTP mode as "program". So check
 * for this wiring fault before sending that command. Such a chip answers the query
 * only if the two bits are crossed in the query command too.
 */
int nor29_check_dq3_dq5(struct nor29_chip *chip)
{
	static const u8 crossed_signature[] = { 'Q', 'R', 'Y' ^ BIT(3) ^ BIT(5) };
	u8 before[sizeof(crossed_signature)];
	struct nor29_page page;
	u32 maker, device;

	nor29_read_query(chip, &page);
	if (nor29_cfi_has_signature(page.bytes))
		return 0;

	memcpy(before, page.bytes + NOR29_QUERY_SIGNATURE, sizeof(before));
	maker = nor29_read_id(chip, 0, NOR29_ID_MAKER);
	device = nor29_read_id(chip, 0, NOR29_ID_DEVICE);
	nor29_cmd_query_crossed(chip);
	nor29_read_page(chip, &page);
	if (memcmp(page.bytes + NOR29_QUERY_SIGNATURE, crossed_signature, sizeof(before)) ||
	    !memcmp(before, crossed_signature, sizeof(before)))
		return 0;

	/* Two resets, because the first may only return from query mode to ID mode. */
	nor29_cmd_reset_crossed(chip);
	nor29_cmd_reset_crossed(chip);
	nor29_note_answers(chip, maker, device, NOR29_CMD_QUERY_CROSSED, &page);
	nor29_err(chip, "DQ3 and DQ5 are crossed\n");
	return -ENODEV;
}

/* The boot side of an HY29LV320, or NOR29_BOOT_UNKNOWN for any other chip. */
enum nor29_boot nor29_hynix_boot(u8 maker, u16 device)
{
	if (maker != NOR29_MAKER_HYNIX)
		return NOR29_BOOT_UNKNOWN;
	if (device == HY29LV320_ID_BOTTOM)
		return NOR29_BOOT_BOTTOM;
	return device == HY29LV320_ID_TOP ? NOR29_BOOT_TOP : NOR29_BOOT_UNKNOWN;
}

/*
 * The boot side from the CFI table. Unknown if the chip ignores the query, as it
 * may in a suspend.
 */
static enum nor29_boot nor29_query_boot(struct nor29_chip *chip)
{
	struct nor29_page page;

	nor29_read_page(chip, &page);
	if (nor29_cfi_has_signature(page.bytes))
		return NOR29_BOOT_UNKNOWN;

	nor29_read_query(chip, &page);
	return nor29_cfi_has_signature(page.bytes) ? nor29_cfi_boot(page.bytes) :
						     NOR29_BOOT_UNKNOWN;
}

struct nor29_range nor29_otp_area(const struct nor29_chip *chip,
				  const struct nor29_part *part, enum nor29_boot boot)
{
	unsigned int chips = chip->layout->chips;
	u32 top = chip->geo.size - part->otp_from_top * chips;

	return (struct nor29_range) { boot == NOR29_BOOT_TOP ? top : 0, part->otp_size * chips };
}

/**
 * nor29_ask_otp_area() - find the addresses at which OTP mode may show the OTP area
 * @chip: a Hynix or NEC chip, identified or not, which may be in an erase suspend
 *
 * Return: the area, or the whole chip if the boot side cannot be read.
 */
struct nor29_range nor29_ask_otp_area(struct nor29_chip *chip)
{
	u8 maker = nor29_bus_first_lane(chip, nor29_read_id(chip, 0, NOR29_ID_MAKER));
	u16 device = nor29_bus_first_lane(chip, nor29_read_id(chip, 0, NOR29_ID_DEVICE));
	enum nor29_boot boot = nor29_hynix_boot(maker, device);

	if (boot)
		return nor29_otp_area(chip, &nor29_hynix, boot);

	boot = nor29_query_boot(chip);
	if (boot)
		return nor29_otp_area(chip, &nor29_nec, boot);
	return (struct nor29_range) { 0, chip->geo.size };
}

// SPDX-License-Identifier: GPL-2.0-only
/* NOR simulator: the module, and the board that its parameters describe */
#include <linux/mtd/nor29.h>
#include <linux/platform_device.h>

#include "nor29sim.h"

#define SERIAL_NUMBER_SIZE	16

static unsigned int width;
module_param(width, uint, 0444);
MODULE_PARM_DESC(width, "Data lines of one chip, 8 or 16 (default: all that it has)");

static unsigned int interleave = 1;
module_param(interleave, uint, 0444);
MODULE_PARM_DESC(interleave, "Chips side by side, 1 (default) or 2");

static char *byte_order = "little";
module_param(byte_order, charp, 0444);
MODULE_PARM_DESC(byte_order, "little (default) or big");

static bool reset_pin = true;
module_param(reset_pin, bool, 0444);
MODULE_PARM_DESC(reset_pin, "Whether RESET# is wired (default 1)");

static bool wp_pin;
module_param(wp_pin, bool, 0444);
MODULE_PARM_DESC(wp_pin, "Whether WP# is wired (default 0)");

static bool acc_pin;
module_param(acc_pin, bool, 0444);
MODULE_PARM_DESC(acc_pin, "Whether the board has an ACC switch (default 0)");

static bool vid_pin;
module_param(vid_pin, bool, 0444);
MODULE_PARM_DESC(vid_pin, "Whether the board has a VID switch (default 0)");

static bool factory_otp;
module_param(factory_otp, bool, 0444);
MODULE_PARM_DESC(factory_otp, "Hynix: the secured sector comes locked, with a serial number");

static bool read_only;
module_param(read_only, bool, 0444);
MODULE_PARM_DESC(read_only, "Whether the flash device has the read-only property (default 0)");

static char *beyond = "nothing";
module_param(beyond, charp, 0444);
MODULE_PARM_DESC(beyond, "What follows the chip in its window: nothing (default), mirror, chip or small");

struct nor_board {
	struct nor_sim nor;
	struct nor29_platform_data data;
	struct property_entry properties[4];
	struct sim_wire wires[NOR_PINS + 1];
};

static const char *const pin_names[NOR_PINS + 1] = {
	[NOR_RESET] = "reset",
	[NOR_WP] = "wp",
	[NOR_ACC] = "acc",
	[NOR_VID] = "vid",
	[NOR_RDY] = "rdy",
};

static const char *const stat_names[NOR_STATS + 1] = {
	[NOR_READS] = "reads",
	[NOR_WRITES] = "writes",
	[NOR_STATUS_READS] = "status_reads",
	[NOR_OTHER_BANK_READS] = "other_bank_reads",
	[NOR_IGNORED_WRITES] = "ignored_writes",
	[NOR_PROGRAMS] = "programs",
	[NOR_BYPASS_PROGRAMS] = "bypass_programs",
	[NOR_ACCELERATED_PROGRAMS] = "accelerated_programs",
	[NOR_SECTOR_ERASES] = "sector_erases",
	[NOR_CHIP_ERASES] = "chip_erases",
	[NOR_SUSPENDS] = "suspends",
	[NOR_RESUMES] = "resumes",
	[NOR_REFUSALS] = "refusals",
	[NOR_FAILURES] = "failures",
	[NOR_IDS] = "ids",
	[NOR_QUERIES] = "queries",
	[NOR_OTP_ENTRIES] = "otp_entries",
	[NOR_PROTECT_PULSES] = "protect_pulses",
	[NOR_UNPROTECT_PULSES] = "unprotect_pulses",
	[NOR_HARDWARE_RESETS] = "hardware_resets",
};

static int choose_bus(struct nor_sim *nor)
{
	static const char *const beyonds[] = { "nothing", "mirror", "chip", "small" };
	int upper_half = match_string(beyonds, ARRAY_SIZE(beyonds), beyond);
	const struct nor_family *family = nor->family;
	unsigned int bits = width ?: family->x16 ? 16 : 8;
	struct sim *sim = &nor->sim;

	if (!(bits == 8 && family->x8) && !(bits == 16 && family->x16))
		return dev_err_probe(sim->dev, -EINVAL, "%s has no x%u mode\n", sim->part, bits);
	if (interleave < 1 || interleave > NOR_MAX_CHIPS)
		return dev_err_probe(sim->dev, -EINVAL, "interleave must be 1 or 2\n");
	if (strcmp(byte_order, "little") && strcmp(byte_order, "big"))
		return dev_err_probe(sim->dev, -EINVAL, "byte_order must be little or big\n");
	if (upper_half < 0)
		return dev_err_probe(sim->dev, -EINVAL,
				     "beyond must be nothing, mirror, chip or small\n");

	nor->beyond = upper_half;
	nor->nr_chips = interleave;
	nor->chip_width = bits / 8;
	nor->reg_shift = family->x16;
	nor->crossed_lanes = bits == 16 && !strcmp(byte_order, "big");
	sim->width = nor->nr_chips * nor->chip_width;
	return 0;
}

static int make_chips(struct nor_sim *nor)
{
	struct sim *sim = &nor->sim;
	struct nor_chip *chip;
	int err;

	if (factory_otp && nor->family->vendor != NOR_HYNIX)
		return dev_err_probe(sim->dev, -EINVAL, "%s has no factory area\n", sim->part);
	nor->factory_otp = factory_otp;

	err = sim_array_init(sim, nor->nr_chips * nor->family->size, SZ_4K,
			     nor->nr_chips * sizeof(struct nor_retained));
	if (err)
		return err;

	for (chip = nor->chips; chip; chip = chip->next) {
		chip->nor = nor;
		chip->index = chip - nor->chips;
		chip->next = chip->index + 1 < nor->nr_chips ? chip + 1 : NULL;
		chip->base = chip->index * nor->family->size;
		chip->retained = (struct nor_retained *)sim->array.state + chip->index;
		memset(chip->retained->otp, 0xff, sizeof(chip->retained->otp));
		chip->retained->otp_protected = factory_otp;
		if (factory_otp)
			prandom_bytes_state(&sim->random, chip->retained->otp, SERIAL_NUMBER_SIZE);
	}
	return 0;
}

static void wire_pins(struct nor_board *board)
{
	const bool wired[NOR_PINS] = {
		[NOR_RESET] = reset_pin,
		[NOR_WP] = wp_pin,
		[NOR_ACC] = acc_pin,
		[NOR_VID] = vid_pin,
		[NOR_RDY] = board->nor.sim.ready_pin,
	};
	struct sim_wire *wire = board->wires;
	unsigned int pin;

	for (pin = 0; pin < NOR_PINS; pin++) {
		if (!wired[pin])
			continue;
		wire->name = pin_names[pin];
		wire->pin = pin;
		wire->active_low = pin == NOR_RESET || pin == NOR_WP;
		wire++;
	}
}

/* board.dtsi has a node for each compatible with the default wiring. */
static const char *tree_node(const struct nor_sim *nor)
{
	const char *model = strchr(nor->part->compatible, ',');

	if (!model || nor_map_driver_wanted() || nor->chip_width != 2 || nor->nr_chips != 1 ||
	    nor->crossed_lanes || !nor->sim.ready_pin || !reset_pin || wp_pin || acc_pin ||
	    vid_pin || read_only)
		return NULL;
	return model + 1;
}

static void describe_board(struct nor_board *board)
{
	struct property_entry *property = board->properties;
	struct nor_sim *nor = &board->nor;

	wire_pins(board);
	board->data.map = nor->sim.mapped ? NULL : &nor->map;
	*property++ = PROPERTY_ENTRY_U32("bank-width", nor->sim.width);
	/* Without either property the order is the CPU's. */
	if (nor->crossed_lanes && !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN))
		*property++ = PROPERTY_ENTRY_BOOL("big-endian");
	if (!nor->crossed_lanes && IS_ENABLED(CONFIG_CPU_BIG_ENDIAN))
		*property++ = PROPERTY_ENTRY_BOOL("little-endian");
	if (read_only)
		*property++ = PROPERTY_ENTRY_BOOL("read-only");

	nor->sim.board = (struct sim_board){
		.driver = nor_map_driver_wanted() ? NOR_MAP_DRIVER : "nor29",
		.node = tree_node(nor),
		.compatible = nor->part->compatible,
		.properties = board->properties,
		.wires = board->wires,
		.data = &board->data,
		.data_size = sizeof(board->data),
	};
	if (nor->sim.mapped && nor_map_driver_wanted())
		nor_use_physmap(&nor->sim);
}

static int nor_probe(struct sim *sim)
{
	struct nor_sim *nor = to_nor(sim);
	int err;

	nor->part = nor_part_find(sim->part);
	if (!nor->part)
		return dev_err_probe(sim->dev, -EINVAL, "unknown part %s\n", sim->part);
	nor->family = nor->part->family;
	nor->maker = nor->family->maker;
	nor->device = nor->part->device;
	nor->faults.chips = GENMASK(NOR_MAX_CHIPS - 1, 0);
	nor_part_layout(nor->part, &nor->layout);
	nor_part_query(nor->part, nor->query);

	err = choose_bus(nor) ?: make_chips(nor);
	if (err)
		return err;
	nor_map_init(nor);
	describe_board(container_of(nor, struct nor_board, nor));
	return 0;
}

static const struct sim_family nor_family = {
	.default_part = "hy29lv320b",
	.size = sizeof(struct nor_board),
	.pin_names = pin_names,
	.idle_pins = BIT(NOR_RESET) | BIT(NOR_WP),
	.ready_pins = BIT(NOR_RDY),
	.stat_names = stat_names,
	.files = nor_controls,
	.probe = nor_probe,
	.power_on = nor_power_on,
	.power_off = nor_power_off,
	.advance = nor_alarm,
	.write = nor_bus_write,
	.read = nor_bus_read,
	.pins_changed = nor_pins_changed,
	.state = nor_state,
	.memory_read = nor_memory_read,
	.memory_write = nor_memory_write,
};

static int __init nor29sim_init(void)
{
	int err = platform_driver_register(&nor_map_driver);

	if (err)
		return err;
	err = sim_register(&nor_family);
	if (err)
		platform_driver_unregister(&nor_map_driver);
	return err;
}
module_init(nor29sim_init);

static void __exit nor29sim_exit(void)
{
	sim_unregister(&nor_family);
	platform_driver_unregister(&nor_map_driver);
}
module_exit(nor29sim_exit);

MODULE_DESCRIPTION("Simulator of Hynix HY29LV320 and NEC uPD29F03220xAL NOR flash");
MODULE_LICENSE("GPL");

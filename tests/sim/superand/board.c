// SPDX-License-Identifier: GPL-2.0-only
/* The four parts, and how the board wires one. */
#include <linux/string.h>
#include <linux/time64.h>

#include "superandsim.h"

#define US(n)	((n) * NSEC_PER_USEC)
#define MS(n)	((n) * NSEC_PER_MSEC)

static char *bus = "mmio";
module_param(bus, charp, 0444);
MODULE_PARM_DESC(bus, "mmio (default) for three windows, or gpio for every pin on a GPIO");

static char *ce = "gpio";
module_param(ce, charp, 0444);
MODULE_PARM_DESC(ce, "What drives CE: gpio (default), bus (its chip select) or low (tied)");

static bool wp_pin = true;
module_param(wp_pin, bool, 0444);
MODULE_PARM_DESC(wp_pin, "Whether WP is on a GPIO, or else tied high (default 1)");

static bool dse_pin = true;
module_param(dse_pin, bool, 0444);
MODULE_PARM_DESC(dse_pin, "Whether DSE is on a GPIO, or else on a supervisor (default 1)");

static bool pre;
module_param(pre, bool, 0444);
MODULE_PARM_DESC(pre, "Whether PRE is strapped high, for power-on auto read (default 0)");

static unsigned int erase_size;
module_param(erase_size, uint, 0444);
MODULE_PARM_DESC(erase_size, "The board's renesas,erase-size (default none)");

static bool rewrite_mode;
module_param(rewrite_mode, bool, 0444);
MODULE_PARM_DESC(rewrite_mode, "Whether the board has renesas,rewrite-mode (default 0)");

static bool nand_mode;
module_param(nand_mode, bool, 0444);
MODULE_PARM_DESC(nand_mode, "Whether the board has renesas,nand-mode (default 0)");

static bool read_only;
module_param(read_only, bool, 0444);
MODULE_PARM_DESC(read_only, "Whether the board has read-only (default 0)");

static const struct sand_times sand_3v3 = {
	.wc = 50, .rc = 50, .ceh = 15, .cehs = 500, .rhw = 50, .rhws = US(1), .rws = US(5),
	.whr = 30, .ar2 = 50, .srb = 200, .pd = 50, .pre = 50, .dbsy = US(300), .rstp = US(250),
	.wp = 25, .wh = 15, .ds = 20, .dh = 10, .rp = 35, .reh = 15, .rhz = 30,
	.r = { US(80), US(250) },
	.bsy = { MS(5), MS(30) },
	.prog = { US(1200), MS(30) },
	.ers = { US(2200), MS(100) },
	.rewrite = { US(2200), MS(100) },
};

static const struct sand_times sand_1v8 = {
	.wc = 100, .rc = 100, .ceh = 25, .cehs = 1000, .rhw = 100, .rhws = US(2), .rws = US(10),
	.whr = 100, .ar2 = 100, .srb = 500, .pd = 100, .pre = 100, .dbsy = US(500), .rstp = US(400),
	.wp = 65, .wh = 35, .ds = 50, .dh = 20, .rp = 80, .reh = 20, .rhz = 80,
	.r = { US(150), US(400) },
	.bsy = { MS(5), MS(50) },
	.prog = { US(2000), MS(45) },
	.ers = { US(3500), MS(150) },
	.rewrite = { US(3500), MS(150) },
};

static const struct sand_part sand_parts[] = {
	{ "hn29v128a1a", 0x51, 1, &sand_3v3 },
	{ "hn29a128a1a", 0x52, 1, &sand_1v8 },
	{ "hn29v128a0a", 0x53, 2, &sand_3v3 },
	{ "hn29a128a0a", 0x54, 2, &sand_1v8 },
};

static const char *const sand_ce_names[] = { "gpio", "bus", "low" };
static const char *const sand_pin_names[] = {
	"ce", "wp", "dse", "rdy", "pre", "mres", "cle", "ale", "we", "re",
	"io1", "io2", "io3", "io4", "io5", "io6", "io7", "io8",
	"io9", "io10", "io11", "io12", "io13", "io14", "io15", "io16", NULL
};

static const struct sand_part *sand_find_part(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(sand_parts); i++)
		if (!strcmp(name, sand_parts[i].name))
			return &sand_parts[i];
	return NULL;
}

static void sand_list_wires(struct sand *chip)
{
	struct sim_wire *wire = chip->wires;
	unsigned int i;

	for (i = SAND_CLE; chip->on_pins && i <= SAND_RE; i++)
		*wire++ = (struct sim_wire) { sand_pin_names[i], 0, i, i >= SAND_WE };
	for (i = 0; chip->on_pins && i < 8 * chip->part->width; i++)
		*wire++ = (struct sim_wire) { "data", i, SAND_IO + i, false };
	if (chip->ce == SAND_CE_GPIO)
		*wire++ = (struct sim_wire) { "ce", 0, SAND_CE, true };
	if (wp_pin)
		*wire++ = (struct sim_wire) { "wp", 0, SAND_WP, true };
	if (dse_pin)
		*wire++ = (struct sim_wire) { "dse", 0, SAND_DSE, true };
	if (chip->sim.ready_pin)
		*wire++ = (struct sim_wire) { "rdy", 0, SAND_RDY, false };
}

static void sand_list_properties(struct sand *chip)
{
	struct property_entry *entry = chip->properties;

	if (chip->ce == SAND_CE_BUS)
		*entry++ = PROPERTY_ENTRY_BOOL("renesas,ce-is-chip-select");
	if (erase_size)
		*entry++ = PROPERTY_ENTRY_U32("renesas,erase-size", erase_size);
	if (rewrite_mode)
		*entry++ = PROPERTY_ENTRY_BOOL("renesas,rewrite-mode");
	if (nand_mode)
		*entry++ = PROPERTY_ENTRY_BOOL("renesas,nand-mode");
	if (read_only)
		*entry++ = PROPERTY_ENTRY_BOOL("read-only");
}

/* A node's name is the part, and how its board differs from the default one. */
static void sand_name_node(struct sand *chip)
{
	snprintf(chip->node, sizeof(chip->node), "%s%s%s%s%s%s%s%s%s%s", chip->part->name,
		 chip->on_pins ? "-gpio" : "",
		 chip->ce == SAND_CE_BUS ? "-cs" : chip->ce == SAND_CE_LOW ? "-noce" : "",
		 wp_pin ? "" : "-nowp", dse_pin ? "" : "-nodse",
		 chip->sim.ready_pin ? "" : "-polled", erase_size ? "-sized" : "",
		 rewrite_mode ? "-rewrite" : "", nand_mode ? "-nand" : "", read_only ? "-ro" : "");
}

static void sand_describe_board(struct sand *chip)
{
	sand_list_wires(chip);
	sand_list_properties(chip);
	sand_name_node(chip);
	snprintf(chip->compatible, sizeof(chip->compatible), "renesas,%s", chip->part->name);
	chip->sim.board = (struct sim_board) {
		.driver = "superand",
		.node = chip->node,
		.compatible = chip->compatible,
		.properties = chip->properties,
		.wires = chip->wires,
	};
}

static int sand_probe(struct sim *sim)
{
	struct sand *chip = to_sand(sim);
	int ce_wiring = sysfs_match_string(sand_ce_names, ce);

	if (ce_wiring < 0)
		return dev_err_probe(sim->dev, ce_wiring, "ce must be gpio, bus or low\n");
	chip->part = sand_find_part(sim->part);
	if (!chip->part)
		return dev_err_probe(sim->dev, -EINVAL, "unknown part %s\n", sim->part);

	chip->on_pins = !strcmp(bus, "gpio");
	if (chip->on_pins ? ce_wiring == SAND_CE_BUS : strcmp(bus, "mmio"))
		return dev_err_probe(sim->dev, -EINVAL,
				     "bus must be mmio or gpio, and gpio has no chip select\n");

	/* On pins a cycle takes as long as the host makes it. */
	chip->times_on_pins = *chip->part->times;
	chip->times_on_pins.wc = 0;
	chip->times_on_pins.rc = 0;
	chip->t = chip->on_pins ? &chip->times_on_pins : chip->part->times;
	chip->ce = ce_wiring;
	sim->width = chip->part->width;
	if (pre)
		sim->pins |= BIT(SAND_PRE);
	sand_describe_board(chip);
	return sim_array_init(sim, SAND_SECTORS * SAND_SECTOR_BYTES, SAND_SECTOR_BYTES,
			      SAND_SECTORS) ?: sim_windows_init(sim);
}

static const struct sim_family sand_family = {
	.default_part = "hn29v128a1a",
	.size = sizeof(struct sand),
	.pin_names = sand_pin_names,
	.idle_pins = BIT(SAND_CE) | BIT(SAND_WP) | BIT(SAND_DSE) | BIT(SAND_WE) | BIT(SAND_RE) |
		     SAND_IO_PINS,
	.ready_pins = BIT(SAND_RDY),
	.data_pins = SAND_IO_PINS,
	.stat_names = sand_stat_names,
	.files = sand_files,
	.probe = sand_probe,
	.power_on = sand_power_on,
	.power_off = sand_power_off,
	.advance = sand_advance,
	.write = sand_write,
	.read = sand_read,
	.pins_changed = sand_pins_changed,
	.sample_pins = sand_sample_pins,
	.state = sand_state_name,
	.loaded = sand_loaded,
};
module_flash_sim(sand_family);

MODULE_DESCRIPTION("Simulator of Renesas superAND flash");
MODULE_LICENSE("GPL");

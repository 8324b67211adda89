// SPDX-License-Identifier: GPL-2.0-only
/* The parts, the factory, and the board that the chip sits on. */
#include "andsim.h"

#define T_DB	150	/* ns from WE to RDY/Busy falling */

static char *andsim_bus = "mmio";
module_param_named(bus, andsim_bus, charp, 0444);
MODULE_PARM_DESC(bus, "mmio (default) or gpio");

static bool andsim_reset_pin = true;
module_param_named(reset_pin, andsim_reset_pin, bool, 0444);
MODULE_PARM_DESC(reset_pin, "Whether RES is wired (default 1)");

static bool andsim_shared_ready;
module_param_named(shared_ready, andsim_shared_ready, bool, 0444);
MODULE_PARM_DESC(shared_ready, "Wire both dies' RDY/Busy to one line");

static bool andsim_read_only;
module_param_named(read_only, andsim_read_only, bool, 0444);
MODULE_PARM_DESC(read_only, "Give the flash device the read-only property");

static char *andsim_claim;
module_param_named(claim, andsim_claim, charp, 0444);
MODULE_PARM_DESC(claim, "The part that the board names, if not the one fitted");

static char *andsim_unwired;
module_param_named(unwired, andsim_unwired, charp, 0444);
MODULE_PARM_DESC(unwired, "A GPIO property that the board leaves out, such as ce");

static unsigned int andsim_sectors;
module_param_named(sectors, andsim_sectors, uint, 0444);
MODULE_PARM_DESC(sectors, "Sectors in each die of an unknown part, if fewer than it really has");

static int andsim_claim_sectors = -1;
module_param_named(claim_sectors, andsim_claim_sectors, int, 0444);
MODULE_PARM_DESC(claim_sectors, "The board's hit,sectors-per-die, if not the true one");

static unsigned int andsim_claim_size;
module_param_named(claim_size, andsim_claim_size, uint, 0444);
MODULE_PARM_DESC(claim_size, "The board's hit,sector-size, if it has one");

static unsigned int andsim_sc_period_ns;
module_param_named(sc_period_ns, andsim_sc_period_ns, uint, 0444);
MODULE_PARM_DESC(sc_period_ns, "The board's hit,sc-period-ns, if it has one");

static unsigned int andsim_factory_bad = UINT_MAX;
module_param_named(factory_bad, andsim_factory_bad, uint, 0444);
MODULE_PARM_DESC(factory_bad, "Factory-bad sectors in each die (default 2 %, the most allowed: 327)");

static unsigned int andsim_bad_sectors[64], andsim_bad_sector_count;
module_param_array_named(bad_sectors, andsim_bad_sectors, uint, &andsim_bad_sector_count, 0444);
MODULE_PARM_DESC(bad_sectors, "Sectors to be among the factory-bad; die 1 starts at 16384");

#define COMMON_COMMANDS \
	(BIT(CMD_READ1) | BIT(CMD_READ2) | BIT(CMD_READ_ID) | BIT(CMD_PROGRAM1) | \
	 BIT(CMD_PROGRAM2) | BIT(CMD_PROGRAM3) | BIT(CMD_ERASE) | BIT(CMD_CLEAR_STATUS) | \
	 BIT(CMD_RESET))

#define HN29W6411A_DIES(part_name, count) {					\
	.name = part_name,							\
	.device_id = 0x92,							\
	.dies = count,								\
	.sectors = ANDSIM_SECTORS,						\
	.data_size = 512,							\
	.sector_size = 528,							\
	.marker_column = 0x200,							\
	.commands = COMMON_COMMANDS | BIT(CMD_BLOCK_ERASE) |			\
		    BIT(CMD_ERASE_VERIFY) | BIT(CMD_READ_STATUS),		\
	.busy = {								\
		[CMD_PROGRAM1] = { 300, 20000 },				\
		[CMD_PROGRAM2] = { 300, 20000 },				\
		[CMD_PROGRAM3] = { 300, 20000 },				\
		[CMD_ERASE] = { 800, 20000 },					\
		[CMD_BLOCK_ERASE] = { 800, 20000 },				\
	},									\
	.t_wsd = 5000,								\
	.t_sac = 50,								\
	.t_rp = 1000000,							\
	.t_cdss = 100,								\
	.t_cwcc = 2500,								\
	.t_oer = 40,								\
	.t_sw = 20,								\
}

/* Their IDs are made up. They take only the commands that read, so that any other is a breach. */
#define SIBLING(part_name, id, count, die_sectors, access_ns) {			\
	.name = part_name,							\
	.device_id = id,							\
	.dies = count,								\
	.sectors = die_sectors,							\
	.unknown = true,							\
	.data_size = 2048,							\
	.sector_size = 2112,							\
	.marker_column = 0x820,							\
	.commands = BIT(CMD_READ1) | BIT(CMD_READ2) | BIT(CMD_READ_ID) |	\
		    BIT(CMD_RESET),						\
	.multi_level = true,							\
	.t_wsd = 50000,								\
	.t_sac = access_ns,							\
	.t_rp = 1000000,							\
	.t_oer = 100,								\
	.t_sw = 50,								\
}

static const struct andsim_part andsim_parts[] = {
	{
		.name = "hn29v25611a",
		.device_id = 0x9a,
		.dies = 1,
		.sectors = ANDSIM_SECTORS,
		.data_size = 2048,
		.sector_size = 2112,
		.marker_column = 0x820,
		.commands = COMMON_COMMANDS | BIT(CMD_PROGRAM4) | BIT(CMD_RECOVERY_READ) |
			    BIT(CMD_RECOVERY_WRITE),
		.multi_level = true,
		.busy = {
			[CMD_PROGRAM1] = { 1500, 20000 },
			[CMD_PROGRAM2] = { 1000, 20000 },
			[CMD_PROGRAM3] = { 1500, 20000 },
			[CMD_PROGRAM4] = { 2000, 30000 },
			[CMD_RECOVERY_WRITE] = { 2000, 30000 },
			[CMD_ERASE] = { 1000, 100000 },
		},
		.t_wsd = 50000,
		.t_sac = 50,
		.t_rp = 300000,
		.t_cdss = 1500,
		.t_oer = 100,
		.t_sw = 50,
		.t_cdsh = 30,
	},
	HN29W6411A_DIES("hn29w12814a", 2),
	HN29W6411A_DIES("hn29w6411a", 1),
	SIBLING("hn29w12811", 0x95, 1, 8192, 60),
	SIBLING("hn29w25611", 0x99, 1, 16384, 80),
	SIBLING("hn29v51211", 0x9d, 1, 32768, 50),
	SIBLING("hn29v102414", 0x9d, 2, 32768, 50),
};

static const char *const andsim_pin_names[] = {
	"io0", "io1", "io2", "io3", "io4", "io5", "io6", "io7",
	"ce0", "ce1", "res", "oe", "we", "cde", "sc", "rdy0", "rdy1", "rdy", NULL
};

static const struct andsim_part *andsim_find_part(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(andsim_parts); i++)
		if (!strcmp(name, andsim_parts[i].name))
			return &andsim_parts[i];
	return NULL;
}

static bool andsim_spoil_one(struct andsim *chip, unsigned int sector, struct rnd_state *random)
{
	if (chip->wear->sectors[sector].factory_bad)
		return false;
	andsim_make_bad(chip, sector, random);
	return true;
}

static int andsim_manufacture(struct andsim *chip)
{
	unsigned int bad[ANDSIM_MAX_DIES] = { }, i, sector;
	struct rnd_state random;

	if (andsim_factory_bad == UINT_MAX)
		andsim_factory_bad = chip->sectors / 50;
	if (andsim_factory_bad > chip->sectors)
		return dev_err_probe(chip->sim.dev, -EINVAL, "factory_bad exceeds a die\n");
	for (sector = 0; sector < andsim_sector_count(chip); sector++)
		andsim_make_fresh(chip, sector);

	prandom_seed_state(&random, chip->sim.seed);
	for (i = 0; i < andsim_bad_sector_count; i++) {
		sector = andsim_bad_sectors[i];
		if (sector >= andsim_sector_count(chip))
			return dev_err_probe(chip->sim.dev, -EINVAL, "no sector %u\n", sector);
		bad[sector / chip->sectors] += andsim_spoil_one(chip, sector, &random);
	}
	for (i = 0; i < chip->part->dies; i++) {
		while (bad[i] < andsim_factory_bad) {
			sector = i * chip->sectors + prandom_u32_state(&random) % chip->sectors;
			bad[i] += andsim_spoil_one(chip, sector, &random);
		}
	}
	return 0;
}

static void andsim_wire(struct andsim *chip, const char *name, unsigned int first_pin,
			unsigned int count, bool active_low)
{
	struct sim_wire *wire = chip->wires;
	unsigned int i;

	if (andsim_unwired && !strcmp(name, andsim_unwired))
		return;
	while (wire->name)
		wire++;
	for (i = 0; i < count; i++)
		wire[i] = (struct sim_wire){ name, i, first_pin + i, active_low };
}

static void andsim_wire_board(struct andsim *chip, unsigned int dies, bool gpio_bus)
{
	andsim_wire(chip, "ce", PIN_CE0, dies, true);
	if (andsim_reset_pin)
		andsim_wire(chip, "reset", PIN_RES, 1, true);
	if (chip->sim.ready_pin && andsim_shared_ready)
		andsim_wire(chip, "rdy", PIN_RDY_BOTH, 1, false);
	else if (chip->sim.ready_pin)
		andsim_wire(chip, "rdy", PIN_RDY0, dies, false);
	if (!gpio_bus)
		return;
	andsim_wire(chip, "data", PIN_IO0, 8, false);
	andsim_wire(chip, "oe", PIN_OE, 1, true);
	andsim_wire(chip, "we", PIN_WE, 1, true);
	andsim_wire(chip, "cde", PIN_CDE, 1, true);
	andsim_wire(chip, "sc", PIN_SC, 1, false);
}

static void andsim_list_properties(struct andsim *chip, bool unknown)
{
	u32 sectors = andsim_claim_sectors < 0 ? chip->sectors : andsim_claim_sectors;
	struct property_entry *next = chip->properties;

	if (andsim_read_only)
		*next++ = PROPERTY_ENTRY_BOOL("read-only");
	if (unknown && sectors)
		*next++ = PROPERTY_ENTRY_U32("hit,sectors-per-die", sectors);
	if (andsim_claim_size)
		*next++ = PROPERTY_ENTRY_U32("hit,sector-size", andsim_claim_size);
	if (andsim_sc_period_ns)
		*next++ = PROPERTY_ENTRY_U32("hit,sc-period-ns", andsim_sc_period_ns);
}

static int andsim_describe_board(struct andsim *chip)
{
	const char *claim = andsim_claim ?: chip->part->unknown ? "and-flash" : chip->part->name;
	const struct andsim_part *claimed = andsim_find_part(claim) ?: chip->part;
	bool gpio_bus = !strcmp(andsim_bus, "gpio");
	struct sim_board *board = &chip->sim.board;
	struct device *dev = chip->sim.dev;

	if (!gpio_bus && strcmp(andsim_bus, "mmio"))
		return dev_err_probe(dev, -EINVAL, "bus must be mmio or gpio\n");

	andsim_wire_board(chip, claimed->dies, gpio_bus);
	board->wires = chip->wires;
	board->driver = gpio_bus ? "hitachi-and-gpio" : "hitachi-and-mmio";
	andsim_list_properties(chip, !strcmp(claim, "and-flash"));
	board->properties = chip->properties;
	board->compatible = devm_kasprintf(dev, GFP_KERNEL, "hit,%s", claim);
	board->node = devm_kasprintf(dev, GFP_KERNEL, "%s-%s%s%s%s%s%s", claim, andsim_bus,
				     chip->sim.ready_pin ? "" : "-no-rdy",
				     andsim_shared_ready ? "-one-rdy" : "",
				     andsim_reset_pin ? "" : "-no-res",
				     andsim_read_only ? "-ro" : "",
				     andsim_unwired ? "-unwired" : "");
	return board->compatible && board->node ? 0 : -ENOMEM;
}

static int andsim_probe(struct sim *sim)
{
	struct andsim *chip = to_andsim(sim);
	unsigned int i, sectors;
	int err;

	chip->part = andsim_find_part(sim->part);
	if (!chip->part)
		return dev_err_probe(sim->dev, -EINVAL,
				     "part must be hn29v25611a, hn29w12814a or hn29w6411a, or a sibling: hn29w12811, hn29w25611, hn29v51211, hn29v102414\n");
	if (andsim_sectors && (!chip->part->unknown || andsim_sectors > chip->part->sectors))
		return dev_err_probe(sim->dev, -EINVAL, "sectors can only shrink a sibling\n");
	chip->sectors = andsim_sectors ?: chip->part->sectors;
	chip->t_sac = chip->part->t_sac;
	for (i = 0; i < ANDSIM_MAX_DIES; i++) {
		chip->dies[i].chip = chip;
		chip->dies[i].number = i;
	}
	sim->busy_delay_ns = T_DB;

	sectors = andsim_sector_count(chip);
	err = sim_array_init(sim, (size_t)sectors * chip->part->sector_size,
			     chip->part->sector_size, struct_size(chip->wear, sectors, sectors));
	if (err)
		return err;
	chip->wear = sim->array.state;
	return andsim_manufacture(chip) ?: andsim_describe_board(chip) ?: sim_windows_init(sim);
}

static void andsim_power_off(struct sim *sim, enum sim_outcome outcome)
{
	struct andsim *chip = to_andsim(sim);
	struct andsim_die *die;

	for (die = chip->dies; die < andsim_dies_end(chip); die++)
		andsim_reset_die(die, outcome);
}

/* The board's supervisor holds RES while the supply rises, and waits for the chip. */
static void andsim_power_on(struct sim *sim)
{
	struct andsim *chip = to_andsim(sim);
	struct andsim_die *die;

	chip->was_driven = sim->driven;
	chip->output_valid = false;
	for (die = chip->dies; die < andsim_dies_end(chip); die++)
		die->command = CMD_RESET;
}

static const char *andsim_state(struct sim *sim)
{
	struct andsim *chip = to_andsim(sim);
	const char *state = "idle";
	struct andsim_die *die;

	if (!sim_pin(sim, PIN_RES))
		return "deep-standby";
	for (die = chip->dies; die < andsim_dies_end(chip); die++) {
		if (die->work != WORK_NONE)
			return "busy";
		if (die->mode != MODE_STATUS)
			state = "mid-command";
	}
	return state;
}

static const struct sim_family andsim_family = {
	.default_part = "hn29v25611a",
	.size = sizeof(struct andsim),
	.pin_names = andsim_pin_names,
	.idle_pins = ANDSIM_IO_PINS | GENMASK(PIN_WE, PIN_CE0),
	.ready_pins = GENMASK(PIN_RDY_BOTH, PIN_RDY0),
	.data_pins = ANDSIM_IO_PINS,
	.stat_names = andsim_stat_names,
	.files = andsim_files,
	.probe = andsim_probe,
	.power_on = andsim_power_on,
	.power_off = andsim_power_off,
	.advance = andsim_advance,
	.write = andsim_window_write,
	.read = andsim_window_read,
	.pins_changed = andsim_pins_changed,
	.sample_pins = andsim_sample_pins,
	.state = andsim_state,
	.loaded = andsim_sector_loaded,
};
module_flash_sim(andsim_family);

MODULE_DESCRIPTION("Simulated Hitachi AND flash");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands of the datasheets, without column addresses and data recovery
 * read. The nanosecond timing of the pins is for the simulator in tests/sim.
 */

#include "chip.h"
#include "random.h"
#include "report.h"
#include "shim/shim.h"

enum code {
	READ = 0x00, PROGRAM_3 = 0x0f, PROGRAM_1 = 0x10, PROGRAM_4 = 0x11, RECOVER = 0x12,
	PROGRAM_2 = 0x1f, ERASE = 0x20, START_PROGRAM = 0x40, CLEAR = 0x50, STATUS = 0x70,
	ERASE_BLOCK = 0x7f, READ_ID = 0x90, VERIFY = 0xa0, START_ERASE = 0xb0,
	READ_CONTROL = 0xf0, RESET = 0xff,
};

#define READY		0x80
#define ECC_MAY_COVER	0x40
#define ERASE_FAILED	0x20
#define PROGRAM_FAILED	0x10
#define NOT_ERASED	0x08

#define MAKER_ID	0x07
#define BLOCK_SECTORS	8
#define MAX_ADDITIONS	15
#define LONGEST_NS	(part->multi_level ? 100000000 : 20000000)
#define FETCH_NS	45000

enum mode { SHOWS_STATUS, SHOWS_ID, WANTS_ADDRESS, GIVES_DATA, TAKES_DATA, WANTS_START, ABANDONED };

struct die {
	bool enabled, changing, must_clear, recoverable;
	enum mode mode;
	enum code command;
	unsigned int cycles, sector, column;
	u8 flags;
	s64 busy_until, data_at;
	struct operation operation;
	const struct bits *output;
	struct bits buffer;
};

unsigned int chip_changes, chip_mishaps, chip_fetches;

static struct die dies[MAX_DIES];
static bool in_reset;
static s64 awake_at;

static __noreturn void misuse(const struct die *die, const char *what)
{
	violation("datasheet/breach", "%s (die %td, command %02Xh, sector %u)", what, die - dies,
		  die->command, die->sector % DIE_SECTORS);
}

static enum result own_result(unsigned int number, enum change change)
{
	struct sector *sector = sector_edit(number);

	if (!(sector->fails & (change == CHANGE_ERASE ? FAILS_ERASE : FAILS_PROGRAM)))
		return LEAVES_PASSED;
	if (sector->fails & FAILS_ONCE)
		sector->fails = 0;
	sector->at_fault = true;
	return sector->leaves;
}

static void note_failure(struct die *die, enum result result)
{
	bool erase = die->operation.change == CHANGE_ERASE;

	die->flags |= erase ? ERASE_FAILED : PROGRAM_FAILED;
	if (part->multi_level &&
	    (result == LEAVES_SLIGHT || (result == LEAVES_RUIN && random_below(&chance, 2))))
		die->flags |= ECC_MAY_COVER;
	die->must_clear = true;
	die->recoverable = !erase;
}

/* Data recovery has the new data merged with what the sector held. */
static void merge_for_recovery(struct die *die)
{
	const struct bits *old = sector_cells(&sectors[die->sector]);

	if (die->command == PROGRAM_1 || die->command == PROGRAM_3)
		for_each_word()
			die->buffer.words[i] &= old->words[i];
}

static void end_change(struct die *die, enum result cut)
{
	const struct operation *operation = &die->operation;
	struct bits wrong;

	die->changing = false;
	for (unsigned int i = 0; i < operation->count; i++) {
		unsigned int number = operation->sector + i;
		struct sector *sector = sector_edit(number);
		enum result result = cut != LEAVES_PASSED ? cut : operation->result;
		bool weak;

		if (result == LEAVES_PASSED)
			result = own_result(number, operation->change);
		weak = result == LEAVES_PASSED && operation->weak_bits &&
		       (!operation->weak_unless_zero || die->buffer.bytes[operation->weak_column]);
		result = sector_change(number, operation->change, &die->buffer, result);
		if (result != LEAVES_UNBEGUN)
			sector->defiance = result == LEAVES_PASSED ? 0 :
					   sector->defiance + (result < LEAVES_PASSED);
		if (weak) {
			sector_weaken(number, operation->weak_column, operation->weak_bits);
			result = LEAVES_SLIGHT;
		}
		if (result < LEAVES_PASSED)
			note_failure(die, result);
		if (result < LEAVES_PASSED ||
		    (result == LEAVES_PASSED && sectors[number].flaws &&
		     sector_wrong_bits(&sectors[number], &wrong)))
			chip_mishaps++;
		if (verbosity >= SHOW_CHIP)
			show(SHOW_CHIP, "chip: %02Xh die %td sector %u%s", die->command,
			     die - dies, number % DIE_SECTORS, result < LEAVES_PASSED ? " FAILS" :
			     result > LEAVES_PASSED ? " CUT" : "");
	}
	if (die->recoverable)
		merge_for_recovery(die);
}

static bool is_busy(struct die *die)
{
	if (shim.now < die->busy_until || (die->changing && die->operation.hangs))
		return true;
	if (die->changing)
		end_change(die, LEAVES_PASSED);
	return false;
}

static void stop_dies(enum result result)
{
	for (struct die *die = dies; die < dies + MAX_DIES; die++) {
		if (is_busy(die) && die->changing)
			end_change(die, result);
		die->busy_until = 0;
		die->mode = SHOWS_STATUS;
		die->flags = 0;
		die->must_clear = false;
		die->recoverable = false;
		die->output = &blank;
	}
}

/* @result is what becomes of the operations in progress. */
void chip_power_cycle(enum result result)
{
	stop_dies(result);
	awake_at = 0;
}

void chip_release(void)
{
	for (struct die *die = dies; die < dies + MAX_DIES; die++) {
		die->operation.hangs = false;
		is_busy(die);
	}
}

void chip_set_reset(bool asserted)
{
	if (asserted)
		stop_dies(LEAVES_BEGUN + random_below(&chance, 3));
	else if (in_reset)
		awake_at = shim.now + part->reset_ns;
	in_reset = asserted;
}

static void drop_flags(struct die *die)
{
	die->flags = 0;
	die->recoverable = false;
	/* Only the HN29V25611A is known to take CE or FFh in place of 50h. */
	die->must_clear &= !part->multi_level;
}

void chip_set_enable(unsigned int number, bool asserted)
{
	struct die *die = &dies[number];
	bool rises = die->enabled && !asserted;

	die->enabled = asserted;
	if (!rises || (is_busy(die) && die->changing))
		return;

	die->busy_until = 0;
	drop_flags(die);
	if (die->mode == SHOWS_ID || die->command == READ || die->command == READ_CONTROL)
		die->mode = SHOWS_STATUS;
	else if (die->mode != SHOWS_STATUS)
		die->mode = ABANDONED;
}

bool chip_is_ready(unsigned int number)
{
	return !is_busy(&dies[number]) && shim.now >= awake_at;
}

static struct die *enabled_die(void)
{
	struct die *die = &dies[dies[1].enabled];

	if (dies[0].enabled == dies[1].enabled)
		misuse(die, "a bus cycle with no die enabled, or both");
	if (in_reset || shim.now < awake_at)
		misuse(die, "a bus cycle in reset or too soon after it");
	return die;
}

static void check_program(struct die *die)
{
	struct sector *sector = sector_edit(die->sector);
	const u8 *cells = sector_cells(sector)->bytes;

	if (die->command == PROGRAM_2 && !sector->unsound &&
	    memchr_inv(sector->meant, 0xff, part->size) && memchr_inv(cells, 0xff, part->size))
		misuse(die, "Program (2) of a sector that is not erased");
	if (die->command != PROGRAM_1 && die->command != PROGRAM_3)
		return;
	/* The limit guards the contents, which in a sector past erasing are better ruined. */
	if (sector->defiance < 2 && ++sector->additions > MAX_ADDITIONS)
		misuse(die, "too many additions to a sector");
	if (!part->multi_level || sector->unsound || sector->cut)
		return;
	for (unsigned int i = 0; i < part->size; i++)
		if (sector->meant->bytes[i] != 0xff && die->buffer.bytes[i] != 0xff &&
		    cells[i] != 0xff)
			misuse(die, "a program of a column that is not FFh");
}

static void begin_change(struct die *die, enum change change)
{
	unsigned int count = die->command == ERASE_BLOCK ? BLOCK_SECTORS : 1;
	struct operation *operation = &die->operation;

	*operation = (struct operation){ change, round_down(die->sector, count), count,
					 LEAVES_PASSED };
	chip_changes++;
	for (unsigned int number = operation->sector; count--; number++) {
		if (sectors[number].factory_bad)
			violation("factory-bad/touched", "command %02Xh on die %td sector %u",
				  die->command, die - dies, number % DIE_SECTORS);
		sector_edit(number)->changed_at = chip_changes;
	}
	if (die->must_clear && die->command != RECOVER)
		misuse(die, "a failure was not cleared");
	if (change == CHANGE_PROGRAM)
		check_program(die);

	die->flags = 0;
	die->must_clear = false;
	die->changing = true;
	die->busy_until = shim.now + (change == CHANGE_PROGRAM ? 0 : part->erase_ns) +
			  (change == CHANGE_ERASE ? 0 : part->program_ns);
	faults_meet_operation(operation);
}

static enum code start_code(enum code command)
{
	if (command == ERASE || command == ERASE_BLOCK)
		return START_ERASE;
	return command == VERIFY ? VERIFY : START_PROGRAM;
}

static void start(struct die *die, enum code code)
{
	if (die->mode == TAKES_DATA && die->column != part->size)
		misuse(die, "40h before the last byte");

	die->mode = SHOWS_STATUS;
	if (code == START_ERASE)
		begin_change(die, CHANGE_ERASE);
	else if (die->command == PROGRAM_4 || die->command == RECOVER)
		begin_change(die, CHANGE_REWRITE);
	else if (code == START_PROGRAM)
		begin_change(die, CHANGE_PROGRAM);
	else if (memchr_inv(sector_sense(die->sector, &die->buffer), 0xff, part->size))
		die->flags |= NOT_ERASED;
}

static bool is_defined(enum code code)
{
	switch (code) {
	case PROGRAM_4:
	case RECOVER:
		return part->multi_level;
	case ERASE_BLOCK:
	case VERIFY:
	case STATUS:
		return !part->multi_level;
	case READ:
	case READ_CONTROL:
	case READ_ID:
	case PROGRAM_1:
	case PROGRAM_2:
	case PROGRAM_3:
	case ERASE:
	case CLEAR:
	case RESET:
		return true;
	default:
		return false;
	}
}

static void begin_command(struct die *die, enum code code)
{
	if (!is_defined(code))
		misuse(die, "a command that the part does not have");
	if (code != RESET && die->mode != SHOWS_STATUS)
		misuse(die, "a new command before the last was ended");
	if (code == RECOVER && !die->recoverable)
		misuse(die, "data recovery with no failed program");

	die->command = code;
	die->cycles = 0;
	die->flags &= ~NOT_ERASED;
	die->mode = SHOWS_STATUS;
	if (code == RESET) {
		drop_flags(die);
	} else if (code == CLEAR) {
		die->flags = 0;
		die->must_clear = false;
	} else if (code == READ_ID) {
		die->mode = SHOWS_ID;
	} else if (code != STATUS) {
		die->mode = WANTS_ADDRESS;
		die->recoverable = false;
	}
}

static void take_sector(struct die *die)
{
	enum code command = die->command;
	bool reads = command == READ || command == READ_CONTROL;

	die->column = command == READ_CONTROL || command == PROGRAM_3 ? part->data_size : 0;
	die->data_at = 0;
	if (reads || command == PROGRAM_4) {
		die->data_at = shim.now + part->access_ns;
		/* RDY/Busy shows the fetch on this part only. */
		if (part->multi_level)
			die->busy_until = shim.now + FETCH_NS;
	}

	if (reads) {
		die->mode = GIVES_DATA;
		chip_fetches++;
		die->output = sector_sense(die->sector, &die->buffer);
	} else if (start_code(command) == START_PROGRAM && command != RECOVER) {
		die->mode = TAKES_DATA;
		memset(&die->buffer, 0xff, part->size);
	} else {
		die->mode = WANTS_START;
	}
}

static void take_address(struct die *die, u8 byte)
{
	if (die->mode != WANTS_ADDRESS)
		misuse(die, "an address that nothing asked for");
	if (!die->cycles++) {
		die->sector = (die - dies) * DIE_SECTORS + byte;
	} else {
		die->sector += (byte & 0x3f) << 8;
		take_sector(die);
	}
}

void chip_write(bool address, u8 byte)
{
	struct die *die = enabled_die();

	/* Long after its time is up, a host cannot tell a hung die from a half-entered command. */
	if (is_busy(die) && die->operation.hangs && shim.now > die->busy_until + LONGEST_NS)
		return;
	if (is_busy(die))
		misuse(die, "a command or address while busy");
	if (address)
		take_address(die, byte);
	else if ((die->mode == TAKES_DATA || die->mode == WANTS_START) &&
		 byte == start_code(die->command))
		start(die, byte);
	else
		begin_command(die, byte);
}

u8 chip_read(bool address)
{
	struct die *die = enabled_die();

	if (die->mode == SHOWS_ID)
		return address ? part->device_id : MAKER_ID;
	/* Nothing says what a half-entered command puts out. */
	if (die->mode != SHOWS_STATUS)
		return die->sector * 0x55;
	return is_busy(die) ? 0 : READY | die->flags;
}

static struct die *clock_data(enum mode mode, size_t len)
{
	struct die *die = enabled_die();

	if (die->mode != mode || die->column + len > part->size)
		misuse(die, "SC with no data to move that way");
	if (shim.now < die->data_at)
		complaint("datasheet/tWSD", "SC %lld ns early", die->data_at - shim.now);
	die->column += len;
	return die;
}

void chip_take_data(const u8 *buf, size_t len)
{
	struct die *die = clock_data(TAKES_DATA, len);

	memcpy(die->buffer.bytes + die->column - len, buf, len);
}

void chip_give_data(u8 *buf, size_t len)
{
	struct die *die = clock_data(GIVES_DATA, len);

	memcpy(buf, die->output->bytes + die->column - len, len);
}

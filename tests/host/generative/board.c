// SPDX-License-Identifier: GPL-2.0-only
/* A bus driver and GPIOs for the chip model. This is the only file that calls the driver. */

#include "board.h"
#include "bus.h"
#include "readers.h"
#include "report.h"

#define LATCH_CYCLE_NS	120
#define SC_CYCLE_NS	50
#define GPIO_NS		20
/* Far more than a format of the largest chip takes. */
#define MAX_CYCLES	20000000
#define NO_BLOCK	UINT_MAX

struct gpio_desc {
	enum { PIN_CE, PIN_RESET, PIN_READY } kind;
	unsigned int die;
};

struct board board;

static struct device_driver driver;
static struct device device = { .kobj.name = "flash", .driver = &driver };
/* A panic's requests are made inside the request that it interrupts. */
static jmp_buf stops[2];
static unsigned int depth;
static unsigned int cycles;
/* Whether a second thread may read beside the request, and the eraseblock that is changing. */
static bool is_shared;
static unsigned int changing_block;

static void spend(s64 ns)
{
	if (++cycles > MAX_CYCLES)
		violation("recovers/hang", "a request does not end");
	if (is_shared && !shim.in_panic)
		readers_meet_cycle(changing_block);
	faults_meet_cycle();
	shim.now += ns;
}

static int dead_bus(u8 *buf, size_t len)
{
	if (buf)
		memset(buf, board.bus == BUS_HIGH ? 0xff : 0, len);
	return board.bus == BUS_ERROR ? -EIO : 0;
}

static int bus_write(void *bus, enum hitachi_and_latch latch, u8 byte)
{
	spend(LATCH_CYCLE_NS);
	if (board.bus)
		return dead_bus(NULL, 0);
	chip_write(latch == HITACHI_AND_ADDRESS, byte);
	return 0;
}

static int bus_read(void *bus, enum hitachi_and_latch latch)
{
	u8 byte;

	spend(LATCH_CYCLE_NS);
	if (board.bus)
		return dead_bus(&byte, 1) ?: byte;
	return chip_read(latch == HITACHI_AND_ADDRESS);
}

static int bus_shift_out(void *bus, const u8 *buf, size_t len)
{
	spend(0);
	if (board.bus)
		return dead_bus(NULL, 0);
	chip_take_data(buf, len);
	shim.now += len * SC_CYCLE_NS;
	return 0;
}

static int bus_shift_in(void *bus, u8 *buf, size_t len)
{
	spend(0);
	if (board.bus)
		return dead_bus(buf, len);
	chip_give_data(buf, len);
	shim.now += len * SC_CYCLE_NS;
	return 0;
}

static const struct hitachi_and_bus_ops bus_ops = {
	.write = bus_write,
	.read = bus_read,
	.shift_out = bus_shift_out,
	.shift_in = bus_shift_in,
};

int gpiod_set_value(struct gpio_desc *pin, int value)
{
	if (!pin)
		return 0;
	spend(GPIO_NS);
	if (pin->kind == PIN_CE && !value)
		faults_meet_deselect();
	if (pin->kind == PIN_CE)
		chip_set_enable(pin->die, value);
	else
		chip_set_reset(value);
	return 0;
}

int gpiod_get_value(const struct gpio_desc *pin)
{
	spend(GPIO_NS);
	if (board.ready == READY_SHARED)
		return chip_is_ready(0) && chip_is_ready(1);
	return chip_is_ready(pin->die);
}

struct gpio_desc *devm_gpiod_get_index_optional(struct device *dev, const char *name,
						unsigned int index, enum gpiod_flags flags)
{
	static struct gpio_desc enable[] = { { PIN_CE, 0 }, { PIN_CE, 1 } };
	static struct gpio_desc ready[] = { { PIN_READY, 0 }, { PIN_READY, 1 } };
	static struct gpio_desc reset = { PIN_RESET };
	struct gpio_desc *pin = NULL;

	if (!strcmp(name, "ce"))
		pin = &enable[index];
	if (!strcmp(name, "reset") && board.has_reset)
		pin = &reset;
	if (!strcmp(name, "rdy") &&
	    (board.ready == READY_EACH || (board.ready == READY_SHARED && !index)))
		pin = &ready[index];

	if (flags >= GPIOD_OUT_LOW)
		gpiod_set_value(pin, flags == GPIOD_OUT_HIGH);
	return pin;
}

int device_property_match_string(struct device *dev, const char *name, const char *value)
{
	return strcmp(name, "compatible") || strcmp(value, part->compatible) ? -ENODATA : 0;
}

int device_property_read_string(struct device *dev, const char *name, const char **value)
{
	return -EINVAL;
}

bool device_property_read_bool(struct device *dev, const char *name)
{
	return !strcmp(name, "read-only") && board.read_only;
}

/* From any state, even the middle of a request that broke a rule. */
void board_begin(void)
{
	depth = 0;
	is_shared = false;
	board_power_cycle(LEAVES_UNBEGUN);
}

/* The chip runs on through this. */
void board_reboot(void)
{
	shim_reboot();
	board.bound = false;
	chip_set_enable(0, false);
	chip_set_enable(1, false);
}

void board_power_cycle(enum result result)
{
	chip_power_cycle(result);
	chip_set_reset(false);
	chip_power_cycle(result);
	board_reboot();
}

/* Leaves the driver where it is, for good. The caller has rebooted the board. */
void board_stop(void)
{
	shim_jump(&stops[depth - 1]);
}

static void begin_request(void)
{
	depth++;
	cycles = 0;
	/* A panic meets the faults of the request that it interrupts. */
	if (depth == 1)
		faults_begin_request();
}

static int end_request(int ret)
{
	depth--;
	is_shared = false;
	faults_end_request();
	return ret;
}

/* Gives what @call returns, or STOPPED. */
#define REQUEST(call) ({			\
	int _ret;				\
						\
	begin_request();			\
	if (_setjmp(stops[depth - 1]))		\
		_ret = STOPPED;			\
	else					\
		_ret = (call);			\
	end_request(_ret);			\
})

static void begin_sharing(unsigned int block)
{
	is_shared = true;
	changing_block = block;
}

static int end_sharing(int ret)
{
	while (!shim.in_panic && shim_has_second_thread())
		shim_wait();
	return ret;
}

/* A request that changes @block, or no block, and that a second thread may read beside. */
#define SHARED_REQUEST(block, call) REQUEST(end_sharing((begin_sharing(block), (call))))

static int probe(void)
{
	int ret = devm_hitachi_and_probe(&device, &bus_ops, NULL, false);

	board.bound = !ret;
	if (ret)
		shim_unbind();
	return ret;
}

int board_probe(void)
{
	return REQUEST(probe());
}

static int unbind(void)
{
	shim_unbind();
	board.bound = false;
	return 0;
}

int board_remove(void)
{
	return REQUEST(unbind());
}

static int suspend_and_resume(bool loses_power)
{
	int ret = hitachi_and_pm_ops.suspend(&device);

	if (ret)
		return ret;
	shim.now += NSEC_PER_SEC;
	shim.slept += NSEC_PER_SEC;
	if (loses_power)
		chip_power_cycle(LEAVES_PASSED);
	return hitachi_and_pm_ops.resume(&device);
}

int board_suspend_and_resume(bool loses_power)
{
	return REQUEST(suspend_and_resume(loses_power));
}

static int make_image(void)
{
	int ret = hitachi_and_pm_ops.freeze(&device);

	shim_save_memory();
	return ret ?: hitachi_and_pm_ops.thaw(&device);
}

int board_make_image(void)
{
	return REQUEST(make_image());
}

bool board_has_image(void)
{
	return shim.has_image;
}

static int restore_image(bool loses_power)
{
	int ret = hitachi_and_pm_ops.poweroff(&device);

	if (loses_power)
		chip_power_cycle(LEAVES_PASSED);
	shim_restore_memory();
	return ret ?: hitachi_and_pm_ops.restore(&device);
}

int board_restore_image(bool loses_power)
{
	return REQUEST(restore_image(loses_power));
}

int board_read(unsigned int page, unsigned int column, struct mtd_oob_ops *ops)
{
	return REQUEST(shim.mtd->_read_oob(shim.mtd, (loff_t)page * part->data_size + column,
					   ops));
}

/* For the second thread, whose cycles count as those of the request beside it. */
int board_read_beside(unsigned int page, struct mtd_oob_ops *ops)
{
	return shim.mtd->_read_oob(shim.mtd, (loff_t)page * part->data_size, ops);
}

/* In a panic this writes data only. */
int board_write(unsigned int page, struct mtd_oob_ops *ops)
{
	struct mtd_info *mtd = shim.mtd;
	loff_t to = (loff_t)page * part->data_size;

	mtd->oops_panic_write |= shim.in_panic;
	if (shim.in_panic)
		return REQUEST(mtd->_panic_write(mtd, to, ops->len, &ops->retlen, ops->datbuf));
	return SHARED_REQUEST(page / part->block_pages, mtd->_write_oob(mtd, to, ops));
}

static loff_t block_offset(unsigned int block)
{
	return (loff_t)block * part->block_pages * part->data_size;
}

int board_erase(unsigned int block)
{
	struct erase_info erase = { .addr = block_offset(block), .len = block_offset(1) };

	return SHARED_REQUEST(block, shim.mtd->_erase(shim.mtd, &erase));
}

/* Not a request that faults can strike, as it needs no chip. */
int board_is_bad(unsigned int block)
{
	return shim.mtd->_block_isbad(shim.mtd, block_offset(block));
}

int board_mark_bad(unsigned int block)
{
	return SHARED_REQUEST(NO_BLOCK, shim.mtd->_block_markbad(shim.mtd, block_offset(block)));
}

int board_retest(void)
{
	return SHARED_REQUEST(NO_BLOCK, min(shim_sysfs_write(&device, "retest", "1", 1), 0));
}

int board_store(const char *file, const void *contents, size_t len)
{
	return REQUEST(min(shim_sysfs_write(&device, file, contents, len), 0));
}

ssize_t board_show(const char *file, char *page)
{
	return shim_sysfs_read(&device, file, page);
}

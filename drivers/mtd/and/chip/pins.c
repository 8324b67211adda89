// SPDX-License-Identifier: GPL-2.0-only
/* The pins that are GPIOs on every bus: CE, RES and RDY/Busy. */

#include <linux/gpio/consumer.h>

#include "../../common/control-pin.h"
#include "chip.h"

#define AND_CE_HIGH_NS		200	/* tCPH */
#define AND_CE_TO_RES_US	1	/* tCESR */
/* The datasheets give no shortest RES pulse. */
#define AND_RES_LOW_US		10

static void and_pin_set(struct and_chip *chip, struct gpio_desc *pin, bool asserted)
{
	int ret = mtd_control_pin_set(pin, asserted, chip->can_sleep);

	if (ret) {
		chip->pin_error = ret;
		chip->needs_wake = true;
	}
}

/* Raising CE also ends the command in progress, and clears the error flags of a ready die. */
void and_deselect(struct and_chip *chip)
{
	if (!chip->selected)
		return;

	and_pin_set(chip, chip->selected->ce, false);
	chip->deselected = chip->selected;
	chip->selected = NULL;
}

/* Fails after any error in setting CE or RES, because the other die may still be selected. */
int and_select(struct and_die *die)
{
	struct and_chip *chip = die->chip;

	if (chip->selected == die)
		return chip->pin_error;

	and_deselect(chip);
	if (chip->pin_error)
		return chip->pin_error;

	/* If the other die was used in between, CE has already been high for long enough. */
	if (chip->deselected == die)
		mtd_delay_ns(AND_CE_HIGH_NS);
	chip->selected = die;
	and_pin_set(chip, die->ce, true);
	return chip->pin_error;
}

/* Sets the strobes and every CE to their idle levels, whatever their state was. */
static void and_deselect_all(struct and_chip *chip)
{
	struct and_die *die;

	chip->pin_error = 0;
	/* CE must not rise in the middle of a cycle. */
	if (chip->ops->idle)
		chip->ops->idle(chip->bus);
	mtd_delay_ns(AND_SC_TO_CE_NS);
	for (die = chip->dies; die < chip->dies_end; die++)
		and_pin_set(chip, die->ce, false);
	chip->selected = NULL;
	mtd_delay_us(AND_CE_TO_RES_US);
}

/* Deep standby, in which a failing supply cannot harm the array. */
void and_enter_reset(struct and_chip *chip)
{
	and_deselect_all(chip);
	and_pin_set(chip, chip->reset, true);
	mtd_delay_us(AND_RES_LOW_US);
	chip->needs_wake = true;
}

/* Waits even with no RES pin, as the board may just have raised it. */
void and_leave_reset(struct and_chip *chip)
{
	and_deselect_all(chip);
	and_pin_set(chip, chip->reset, false);
	mtd_pause_us(chip->type->reset_us, chip->in_panic);
}

/* Returns 1 for ready, 0 for busy, or an errno if RDY/Busy is unwired or cannot be read. */
int and_ready_level(const struct and_die *die)
{
	if (!mtd_ready_wired(die->ready))
		return -ENXIO;

	return die->chip->can_sleep ? mtd_ready_level(die->ready) :
				      mtd_ready_level_atomic(die->ready);
}

static void and_note_pin(struct and_chip *chip, const struct gpio_desc *pin)
{
	if (pin && gpiod_cansleep(pin))
		chip->can_sleep = true;
}

static int and_die_pins_get(struct and_die *die)
{
	struct and_chip *chip = die->chip;
	struct mtd_ready *own = &chip->ready[die->index];
	int ret;

	die->ce = devm_mtd_control_pin_get(chip->dev, "ce", die->index, GPIOD_OUT_LOW);
	if (IS_ERR(die->ce))
		return dev_err_probe(chip->dev, PTR_ERR(die->ce),
				     "cannot get ce-gpios for die %u of the %s\n",
				     die->index, chip->part->name);

	ret = devm_mtd_ready_get(chip->dev, own, die->index);
	if (ret)
		return ret;

	/* If there is only one pin, the open-drain outputs of both dies are wired to it. */
	die->ready = mtd_ready_wired(own) ? own : &chip->ready[0];
	and_note_pin(chip, die->ce);
	and_note_pin(chip, own->gpio);
	return 0;
}

/* Raises every CE at unbind, because the RES GPIO is released next and RES may then fall. */
static void and_pins_rest(void *chip)
{
	and_deselect_all(chip);
}

int and_pins_get(struct and_chip *chip)
{
	struct and_die *die;
	int ret;

	for (die = chip->dies; die < chip->dies_end; die++) {
		ret = and_die_pins_get(die);
		if (ret)
			return ret;
	}

	/* Do not assert RES: an erase from before a warm reset may still be running. */
	mtd_delay_us(AND_CE_TO_RES_US);
	chip->reset = devm_mtd_control_pin_get_optional(chip->dev, "reset", 0, GPIOD_OUT_LOW);
	if (IS_ERR(chip->reset))
		return dev_err_probe(chip->dev, PTR_ERR(chip->reset),
				     "cannot get reset-gpios\n");

	and_note_pin(chip, chip->reset);
	return devm_add_action_or_reset(chip->dev, and_pins_rest, chip);
}

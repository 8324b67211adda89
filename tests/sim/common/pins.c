// SPDX-License-Identifier: GPL-2.0-only
/* The chip's pins as a GPIO controller, with edge interrupts on the ready pins. */
#include <linux/irq.h>

#include "../../modules/test-compat.h"
#include "internal.h"

static bool sim_ready_irq = true;
module_param_named(ready_irq, sim_ready_irq, bool, 0444);
MODULE_PARM_DESC(ready_irq, "Whether the ready pin has an interrupt (default 1)");

static bool sim_gpio_sleeps;
module_param_named(gpio_sleeps, sim_gpio_sleeps, bool, 0444);
MODULE_PARM_DESC(gpio_sleeps, "Whether the GPIO controller says that it sleeps (default 0)");

static bool sim_gpio_requests;
module_param_named(gpio_requests, sim_gpio_requests, bool, 0444);
MODULE_PARM_DESC(gpio_requests, "Whether it requests its pins from pinctrl (default 0)");

static void sim_trace_pins(struct sim *sim, unsigned long changed)
{
	unsigned int pin;

	for_each_set_bit(pin, &changed, sim->gpio.ngpio)
		sim_trace(sim, "pin %s %d", sim->family->pin_names[pin], sim_pin(sim, pin));
}

/* Sets the lines in @mask to @levels. @driven is the new set of outputs. */
void sim_drive_pins(struct sim *sim, u32 mask, u32 levels, u32 driven)
{
	u32 old = sim->pins;
	u32 new = (old & ~mask) | (levels & mask);

	if (new == old && driven == sim->driven)
		return;
	sim->pins = new;
	sim->driven = driven;
	if (sim->tracing)
		sim_trace_pins(sim, old ^ new);
	if (sim->powered)
		sim->family->pins_changed(sim, old);
}

u32 sim_sample_pins(struct sim *sim, u32 mask)
{
	const struct sim_family *family = sim->family;
	u32 from_chip = mask & ~sim->driven & ~family->ready_pins;
	u32 levels = (sim->pins & ~family->ready_pins) | sim->ready;
	unsigned long busy = mask & family->ready_pins & ~sim->ready;
	unsigned int pin;

	for_each_set_bit(pin, &busy, SIM_MAX_PINS)
		if (sim->now < sim->falls_at[pin])
			levels |= BIT(pin);
	if (from_chip && family->sample_pins)
		levels = (levels & ~from_chip) | (family->sample_pins(sim, from_chip) & from_chip);
	if (mask & family->ready_pins & ~levels)
		sim_answered_busy(sim);
	return levels & mask;
}

void sim_set_ready(struct sim *sim, unsigned int pin, bool level)
{
	if (level == !!(sim->ready & BIT(pin)))
		return;
	sim->ready ^= BIT(pin);
	sim->falls_at[pin] = sim->now + sim_duration(sim, sim->busy_delay_ns, sim->busy_delay_ns);
	sim->irq_pending |= BIT(pin) & (level ? sim->irq_rising : sim->irq_falling);
	sim_trace(sim, "pin %s %d", sim->family->pin_names[pin], level);
}

static struct sim *sim_of_gpio(struct gpio_chip *gpio)
{
	return container_of(gpio, struct sim, gpio);
}

/* The chip's pins that the host's @lines lead to. */
static u32 sim_far_pins(const struct sim *sim, u32 lines)
{
	u32 data = sim->family->data_pins;

	return sim_miswired(sim) && data ? sim_wires_route(sim, lines, __ffs(data)) : lines;
}

/* What @levels are at the other end of the wires. */
static u32 sim_far_levels(const struct sim *sim, u32 levels)
{
	u32 data = sim->family->data_pins;

	if (!sim_miswired(sim))
		return levels;

	return sim_outage_pins(sim, data ? sim_wires_carry(sim, levels, __ffs(data)) : levels);
}

/* Counts an attempt to change the lines, and says whether the controller fails it. */
static int sim_gpio_attempt(struct sim *sim)
{
	u32 since_first;

	if (likely(!sim->gpio_watched))
		return 0;

	since_first = ++sim->gpio_changes - sim->gpio_fault_at;
	return sim->gpio_changes >= sim->gpio_fault_at && since_first < sim->gpio_faults ? -EIO : 0;
}

/* Inline, here and below, as the benchmark pays for every instruction of a pin's access. */
static __always_inline u32 sim_get_lines(struct sim *sim, u32 mask)
{
	unsigned long flags = sim_enter(sim);
	u32 levels = sim_far_levels(sim, sim_sample_pins(sim, sim_far_pins(sim, mask)));

	sim_leave(sim, flags);
	return levels & mask;
}

static int sim_gpio_get_multiple(struct gpio_chip *gpio, unsigned long *mask,
				 unsigned long *bits)
{
	*bits = (*bits & ~*mask) | sim_get_lines(sim_of_gpio(gpio), *mask);
	return 0;
}

static int sim_gpio_get(struct gpio_chip *gpio, unsigned int pin)
{
	struct sim *sim = sim_of_gpio(gpio);

	if (sim->ready_unreadable && sim->family->ready_pins & BIT(pin))
		return -ETIMEDOUT;

	return !!sim_get_lines(sim, BIT(pin));
}

static __always_inline int sim_set_lines(struct sim *sim, u32 mask, u32 levels)
{
	unsigned long flags = sim_enter(sim);
	int err = sim_gpio_attempt(sim);

	if (!err)
		sim_drive_pins(sim, sim_far_pins(sim, mask) & sim->driven,
			       sim_far_levels(sim, levels), sim->driven);
	sim_leave(sim, flags);
	return err;
}

static TEST_GPIO_SET_RESULT sim_gpio_set_multiple(struct gpio_chip *gpio, unsigned long *mask,
						  unsigned long *bits)
{
	return (TEST_GPIO_SET_RESULT)sim_set_lines(sim_of_gpio(gpio), *mask, *bits);
}

static TEST_GPIO_SET_RESULT sim_gpio_set(struct gpio_chip *gpio, unsigned int pin, int level)
{
	u32 line = BIT(pin);

	return (TEST_GPIO_SET_RESULT)sim_set_lines(sim_of_gpio(gpio), line, level ? line : 0);
}

static int sim_gpio_direction_input(struct gpio_chip *gpio, unsigned int pin)
{
	struct sim *sim = sim_of_gpio(gpio);
	unsigned long flags = sim_enter(sim);
	u32 far = sim_far_pins(sim, BIT(pin));
	int err = sim_gpio_attempt(sim);

	if (!err)
		sim_drive_pins(sim, far, sim->family->idle_pins, sim->driven & ~far);
	sim_leave(sim, flags);
	return err;
}

static int sim_gpio_direction_output(struct gpio_chip *gpio, unsigned int pin, int level)
{
	struct sim *sim = sim_of_gpio(gpio);
	u32 far = sim_far_pins(sim, BIT(pin));
	unsigned long flags;
	int err;

	if (sim->family->ready_pins & BIT(pin))
		return -EINVAL;
	flags = sim_enter(sim);
	err = sim_gpio_attempt(sim);
	if (!err)
		sim_drive_pins(sim, far, sim_far_levels(sim, level ? BIT(pin) : 0),
			       sim->driven | far);
	sim_leave(sim, flags);
	return err;
}

static int sim_gpio_get_direction(struct gpio_chip *gpio, unsigned int pin)
{
	const struct sim *sim = sim_of_gpio(gpio);

	if (sim->driven & sim_far_pins(sim, BIT(pin)))
		return GPIO_LINE_DIRECTION_OUT;
	return GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_to_irq(struct gpio_chip *gpio, unsigned int pin)
{
	struct sim *sim = sim_of_gpio(gpio);

	if (!sim_ready_irq || !(sim->family->ready_pins & BIT(pin)))
		return -ENXIO;
	return sim->irq_base + pin;
}

static void sim_irq_assign(struct irq_data *data, u32 *mask, bool set)
{
	struct sim *sim = irq_data_get_irq_chip_data(data);
	u32 bit = BIT(data->irq - sim->irq_base);
	unsigned long flags = sim_enter(sim);

	*mask = set ? *mask | bit : *mask & ~bit;
	sim_leave(sim, flags);
}

/* An edge that comes while the interrupt is disabled is latched. */
static void sim_irq_enable(struct irq_data *data)
{
	struct sim *sim = irq_data_get_irq_chip_data(data);

	sim_irq_assign(data, &sim->irq_enabled, true);
}

static void sim_irq_disable(struct irq_data *data)
{
	struct sim *sim = irq_data_get_irq_chip_data(data);

	sim_irq_assign(data, &sim->irq_enabled, false);
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	struct sim *sim = irq_data_get_irq_chip_data(data);

	if (type & IRQ_TYPE_LEVEL_MASK)
		return -EINVAL;
	sim_irq_assign(data, &sim->irq_rising, type & IRQ_TYPE_EDGE_RISING);
	sim_irq_assign(data, &sim->irq_falling, type & IRQ_TYPE_EDGE_FALLING);
	sim_irq_assign(data, &sim->irq_pending, false);
	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = KBUILD_MODNAME,
	.irq_enable = sim_irq_enable,
	.irq_disable = sim_irq_disable,
	.irq_set_type = sim_irq_set_type,
};

static int sim_irqs_init(struct sim *sim)
{
	unsigned long ready_pins = sim->family->ready_pins;
	unsigned int pin;

	/* No owner, for the reason given in sim_register(). */
	sim->irq_base = __devm_irq_alloc_descs(sim->dev, -1, 1, sim->gpio.ngpio,
					       NUMA_NO_NODE, NULL, NULL);
	if (sim->irq_base < 0)
		return sim->irq_base;

	for_each_set_bit(pin, &ready_pins, SIM_MAX_PINS) {
		unsigned int irq = sim->irq_base + pin;

		irq_set_chip_data(irq, sim);
		irq_set_chip_and_handler(irq, &sim_irq_chip, handle_simple_irq);
		irq_modify_status(irq, IRQ_NOREQUEST | IRQ_NOAUTOEN, IRQ_NOPROBE);
	}
	return 0;
}

int sim_pins_init(struct sim *sim)
{
	struct gpio_chip *gpio = &sim->gpio;

	while (sim->family->pin_names[gpio->ngpio])
		gpio->ngpio++;
	gpio->label = KBUILD_MODNAME;
	gpio->parent = sim->dev;
	gpio->base = -1;
	gpio->can_sleep = sim_gpio_sleeps;
	if (sim_gpio_requests)
		gpio->request = gpiochip_generic_request;
	gpio->get = sim_gpio_get;
	gpio->get_multiple = sim_gpio_get_multiple;
	gpio->set = sim_gpio_set;
	gpio->set_multiple = sim_gpio_set_multiple;
	gpio->get_direction = sim_gpio_get_direction;
	gpio->direction_input = sim_gpio_direction_input;
	gpio->direction_output = sim_gpio_direction_output;
	gpio->to_irq = sim_gpio_to_irq;

	return sim_irqs_init(sim) ?: devm_gpiochip_add_data(sim->dev, gpio, sim);
}

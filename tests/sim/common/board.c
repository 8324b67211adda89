// SPDX-License-Identifier: GPL-2.0-only
/* The module's parameters, the simulator's device, and the flash device below it. */
#include <linux/debugfs.h>
#include <linux/gpio/machine.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "../../modules/test-compat.h"
#include "internal.h"

#define SIM_MAX_PROPERTIES	20

static char *sim_part;
module_param_named(part, sim_part, charp, 0444);
MODULE_PARM_DESC(part, "Part number, in lower case");

static unsigned int sim_seed = 1;
module_param_named(seed, sim_seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of everything random (default 1)");

static char *sim_timing = "typical";
module_param_named(timing, sim_timing, charp, 0444);
MODULE_PARM_DESC(timing, "none, typical (default) or max");

static bool sim_ready_pin = true;
module_param_named(ready_pin, sim_ready_pin, bool, 0444);
MODULE_PARM_DESC(ready_pin, "Whether the ready pin is wired (default 1)");

static bool sim_mapped;
module_param_named(mapped, sim_mapped, bool, 0444);
MODULE_PARM_DESC(mapped, "Whether the windows are memory resources, on x86-64 (default 0)");

static char *sim_label;
module_param_named(label, sim_label, charp, 0444);
MODULE_PARM_DESC(label, "The flash device's label, where it has a software node");

static char *sim_mtd_name;
module_param_named(mtd_name, sim_mtd_name, charp, 0444);
MODULE_PARM_DESC(mtd_name, "Its linux,mtd-name, likewise");

static char *sim_parsers[4];
static unsigned int sim_nr_parsers;
module_param_array_named(part_probe, sim_parsers, charp, &sim_nr_parsers, 0444);
MODULE_PARM_DESC(part_probe, "Its linux,part-probe, likewise");

static char *sim_node;
module_param_named(node, sim_node, charp, 0444);
MODULE_PARM_DESC(node, "The device-tree child to use instead of the matching one, or none");

static int sim_id = PLATFORM_DEVID_NONE;
module_param_named(id, sim_id, int, 0444);
MODULE_PARM_DESC(id, "The flash device's number, for a second chip of one kind");

static bool sim_bus_pm;
module_param_named(bus_pm, sim_bus_pm, bool, 0444);
MODULE_PARM_DESC(bus_pm, "Whether the bus is under runtime PM, and dead while suspended (default 0)");

static char *sim_late_pin = "";
module_param_named(late_pin, sim_late_pin, charp, 0444);
MODULE_PARM_DESC(late_pin, "The GPIO, such as ce, whose controller is not there at first");

static const struct sim_family *sim_family;
static struct platform_device *sim_device;
static struct sim *sim_instance;
static bool sim_probed;
static int sim_probe_result = -ENODEV;

static int sim_add_lookup(struct sim *sim)
{
	const struct sim_wire *wires = sim->board.wires;
	unsigned int i, count = 0;

	while (wires && wires[count].name)
		count++;
	sim->lookup = kzalloc(struct_size(sim->lookup, table, count + 1), GFP_KERNEL);
	if (!sim->lookup)
		return -ENOMEM;

	sim->lookup->dev_id = sim->flash_name;
	for (i = 0; i < count; i++) {
		struct gpiod_lookup *entry = &sim->lookup->table[i];

		entry->key = strcmp(wires[i].name, sim_late_pin) ? KBUILD_MODNAME : "absent";
		entry->chip_hwnum = wires[i].pin;
		entry->con_id = wires[i].name;
		entry->idx = wires[i].index;
		entry->flags = wires[i].active_low ? GPIO_ACTIVE_LOW : GPIO_ACTIVE_HIGH;
	}
	gpiod_add_lookup_table(sim->lookup);
	return 0;
}

int sim_late_pin_store(struct sim *sim, char *line)
{
	struct gpiod_lookup *entry;

	if (strcmp(line, "0") || !sim->lookup)
		return -EINVAL;
	for (entry = sim->lookup->table; entry->key; entry++)
		WRITE_ONCE(entry->key, KBUILD_MODNAME);
	return 0;
}

static int sim_add_flash(struct sim *sim, struct device_node *node,
			 const struct property_entry *properties)
{
	const struct platform_device_info info = {
		.parent = sim->dev,
		.name = sim->board.driver,
		.id = sim_id,
		.fwnode = of_fwnode_handle(node),
		.res = sim->resources,
		.num_res = sim->nr_resources,
		.properties = properties,
		.data = sim->board.data,
		.size_data = sim->board.data_size,
	};
	struct platform_device *flash = platform_device_register_full(&info);

	if (IS_ERR(flash))
		return PTR_ERR(flash);
	sim->flash = flash;
	return 0;
}

static int sim_add_software_flash(struct sim *sim)
{
	struct property_entry properties[SIM_MAX_PROPERTIES] = { };
	const struct property_entry *more = sim->board.properties;
	unsigned int count = 0;

	properties[count++] = PROPERTY_ENTRY_STRING("compatible", sim->board.compatible);
	if (sim_label)
		properties[count++] = PROPERTY_ENTRY_STRING("label", sim_label);
	if (sim_mtd_name)
		properties[count++] = PROPERTY_ENTRY_STRING("linux,mtd-name", sim_mtd_name);
	if (sim_nr_parsers)
		properties[count++] = PROPERTY_ENTRY_STRING_ARRAY_LEN("linux,part-probe",
								      (const char **)sim_parsers,
								      sim_nr_parsers);
	for (; more && more->name; more++) {
		if (count == SIM_MAX_PROPERTIES - 1)
			return -E2BIG;
		properties[count++] = *more;
	}
	return sim_add_lookup(sim) ?: sim_add_flash(sim, NULL, properties);
}

static int sim_add_board(struct sim *sim)
{
	const char *name = sim_node ?: sim->board.node;
	struct device_node *node = NULL;
	int err;

	if (name && !strcmp(name, "none"))
		return 0;
	if (sim->dev->of_node && name)
		node = of_get_child_by_name(sim->dev->of_node, name);
	if (node) {
		err = sim_add_flash(sim, node, NULL);
		of_node_put(node);
		return err;
	}

	if (sim_node)
		return dev_err_probe(sim->dev, -ENOENT, "no device-tree node %s\n", name);
	if (sim->dev->of_node)
		dev_info(sim->dev, "no device-tree node for this wiring: using a software node\n");
	return sim_add_software_flash(sim);
}

/* Runs before the pins and windows go, which the flash driver uses to the end. */
static void sim_remove_board(void *data)
{
	struct sim *sim = data;

	platform_device_unregister(sim->flash);
	if (sim->lookup)
		gpiod_remove_lookup_table(sim->lookup);
	kfree(sim->lookup);
	debugfs_remove_recursive(sim->debugfs);
	hrtimer_cancel(&sim->timer);
}

static void sim_free(void *data)
{
	struct sim *sim = data;

	sim_array_free(sim);
	vfree(sim->trace);
	kfree(sim->reply);
	kvfree(sim);
	sim_instance = NULL;
}

static int sim_init(struct sim *sim, struct device *dev)
{
	int timing = sysfs_match_string(sim_timing_names, sim_timing);

	if (timing < 0)
		return dev_err_probe(dev, timing, "timing must be none, typical or max\n");

	sim->dev = dev;
	sim->family = sim_family;
	sim->part = sim_part ?: sim_family->default_part;
	sim->ready_pin = sim_ready_pin;
	sim->mapped = sim_mapped;
	sim->timing = timing;
	sim->width = 1;
	sim->cut_mode = SIM_TORN;
	sim->pins = sim_family->idle_pins;
	sim->ready = sim_family->ready_pins;
	sim_set_seed(sim, sim_seed);
	sim_clock_init(sim);
	sim->trace = vmalloc(SIM_TRACE_SIZE);
	sim->reply = kmalloc(SIM_REPLY_SIZE, GFP_KERNEL);
	return sim->trace && sim->reply ? 0 : -ENOMEM;
}

static int sim_name_flash(struct sim *sim)
{
	sim->flash_name = sim->board.driver;
	if (sim_id != PLATFORM_DEVID_NONE)
		sim->flash_name = devm_kasprintf(sim->dev, GFP_KERNEL, "%s.%d", sim->board.driver,
						 sim_id);
	return sim->flash_name ? 0 : -ENOMEM;
}

/* Like simple-pm-bus, the bus starts suspended and wakes only for an active child. */
static int sim_start_bus_pm(struct sim *sim)
{
	if (!sim_bus_pm)
		return 0;
	if (!IS_ENABLED(CONFIG_PM))
		return dev_err_probe(sim->dev, -EINVAL, "bus_pm=1 needs CONFIG_PM\n");
	sim->dead_bus = SIM_BUS_ASLEEP;
	return devm_pm_runtime_enable(sim->dev);
}

static int sim_create(struct device *dev)
{
	struct sim *sim = kvzalloc(sim_family->size, GFP_KERNEL);
	unsigned long flags;
	int err;

	if (!sim)
		return -ENOMEM;
	sim_instance = sim;
	err = devm_add_action_or_reset(dev, sim_free, sim) ?: sim_init(sim, dev) ?:
	      sim_family->probe(sim) ?: sim_name_flash(sim) ?: sim_pins_init(sim) ?:
	      sim_mapped_init(sim) ?: sim_start_bus_pm(sim) ?:
	      devm_add_action_or_reset(dev, sim_remove_board, sim);
	if (err)
		return err;

	sim_array_recall(sim);
	flags = sim_enter(sim);
	sim_set_power(sim, true, SIM_CLEAN);
	sim_leave(sim, flags);
	return sim_debugfs_init(sim);
}

static int sim_probe(struct platform_device *pdev)
{
	if (sim_probed)
		return -ENODEV;
	sim_probed = true;
	sim_probe_result = sim_create(&pdev->dev);
	return sim_probe_result;
}

/* As the flash device's parent, we sleep after it and wake before it. */
static int sim_power_in_sleep(bool on)
{
	struct sim *sim = sim_instance;
	unsigned long flags = sim_enter(sim);

	if (sim->off_in_suspend) {
		sim_set_power(sim, on, sim->cut_mode);
		sim->sleeps += on;
	}
	sim_leave(sim, flags);
	return 0;
}

static int sim_suspend(struct device *dev)
{
	return sim_power_in_sleep(false);
}

static int sim_resume(struct device *dev)
{
	return sim_power_in_sleep(true);
}

static int sim_set_bus(enum sim_dead_bus state)
{
	struct sim *sim = sim_instance;
	unsigned long flags = sim_enter(sim);

	sim->dead_bus = state;
	sim_leave_control(sim, flags);
	return 0;
}

static int sim_runtime_suspend(struct device *dev)
{
	return sim_set_bus(SIM_BUS_ASLEEP);
}

static int sim_runtime_resume(struct device *dev)
{
	return sim_set_bus(SIM_BUS_ALIVE);
}

static const struct dev_pm_ops sim_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(sim_suspend, sim_resume)
	RUNTIME_PM_OPS(sim_runtime_suspend, sim_runtime_resume, NULL)
};

static const struct of_device_id sim_of_match[] = {
	{ .compatible = "test," KBUILD_MODNAME },
	{ }
};

static struct platform_driver sim_driver = {
	.probe = sim_probe,
	.driver = {
		.name = KBUILD_MODNAME,
		.of_match_table = sim_of_match,
		.pm = pm_ptr(&sim_pm_ops),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};

static int sim_add_own_device(void)
{
	struct device_node *node = of_find_matching_node(NULL, sim_of_match);
	struct platform_device *pdev;

	if (node) {
		of_node_put(node);
		return 0;
	}
	pdev = platform_device_register_simple(KBUILD_MODNAME, PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);
	sim_device = pdev;
	return 0;
}

int sim_register(const struct sim_family *family)
{
	int err;

	sim_family = family;

	/*
	 * With an owner, a driver that holds our pins would pin this module.
	 * Unloading is safe without: it removes the flash device first.
	 */
	err = test_compat_register_unowned(&sim_driver);
	if (err)
		return err;

	/* Bind even if a test has turned drivers_autoprobe off. */
	err = sim_add_own_device() ?: driver_attach(&sim_driver.driver) ?: sim_probe_result;
	if (!err)
		err = sim_add_board(sim_instance);
	if (err)
		sim_unregister(family);
	return err;
}

void sim_unregister(const struct sim_family *family)
{
	if (sim_instance) {
		platform_device_unregister(sim_instance->flash);
		sim_instance->flash = NULL;
	}
	platform_device_unregister(sim_device);
	platform_driver_unregister(&sim_driver);
}

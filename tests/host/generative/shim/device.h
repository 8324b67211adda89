/* SPDX-License-Identifier: GPL-2.0-only */
/* The device, with its resources, properties, GPIOs and sysfs files. */
#ifndef SHIM_DEVICE_H
#define SHIM_DEVICE_H

struct file;
struct gpio_desc;

struct kobject {
	const char *name;
};

struct device_driver {
	struct module *owner;
};

struct bus_type {
	const char *name;
};

struct device {
	struct kobject kobj;
	struct device *parent;
	const struct bus_type *bus;
	struct device_driver *driver;
	void *driver_data;
	void *of_node;
};

struct platform_device {
	struct device dev;
};

#define kobj_to_dev(object)		container_of(object, struct device, kobj)
#define dev_name(dev)			((dev)->kobj.name)
#define dev_get_drvdata(dev)		((dev)->driver_data)
#define dev_set_drvdata(dev, data)	((dev)->driver_data = (data))
#define platform_get_drvdata(pdev)	dev_get_drvdata(&(pdev)->dev)

enum { DPM_ORDER_NONE };
enum { SYSTEM_RUNNING, SYSTEM_POWER_OFF, SYSTEM_RESTART };

extern int system_state;
extern int oops_in_progress;

struct dev_pm_ops {
	int (*suspend)(struct device *dev);
	int (*resume)(struct device *dev);
	int (*freeze)(struct device *dev);
	int (*thaw)(struct device *dev);
	int (*poweroff)(struct device *dev);
	int (*restore)(struct device *dev);
};

#define SYSTEM_SLEEP_PM_OPS(down, up)	.suspend = (down), .resume = (up), .freeze = (down), \
					.thaw = (up), .poweroff = (down), .restore = (up),
#define pm_sleep_ptr(function)		(function)
#define devm_pm_runtime_enable(dev)	0
#define pm_runtime_resume_and_get(dev)	0
#define pm_runtime_put_sync(dev)	((void)(dev))

bool device_is_registered(struct device *dev);
struct device *device_find_child_by_name(struct device *parent, const char *name);
int device_for_each_child(struct device *parent, void *context,
			  int (*visit)(struct device *child, void *context));
int device_move(struct device *dev, struct device *parent, int order);
struct device *get_device(struct device *dev);
void put_device(struct device *dev);

__printf(2, 3) void dev_info(const struct device *dev, const char *format, ...);
#define dev_err				dev_info
#define dev_warn			dev_info
#define dev_notice			dev_info
#define dev_dbg				dev_info
#define dev_err_ratelimited		dev_info
#define dev_warn_ratelimited		dev_info
#define dev_notice_ratelimited		dev_info
#define dev_info_ratelimited		dev_info
#define dev_err_probe(dev, error, ...)	({ dev_info(dev, __VA_ARGS__); (error); })

void *devm_kzalloc(struct device *dev, size_t size, int flags);
int devm_add_action_or_reset(struct device *dev, void (*action)(void *context), void *context);
#define devm_kmalloc				devm_kzalloc
#define devm_kcalloc(dev, count, size, flags)	devm_kzalloc(dev, (count) * (size), flags)

int device_property_match_string(struct device *dev, const char *name, const char *value);
int device_property_read_string(struct device *dev, const char *name, const char **value);
bool device_property_read_bool(struct device *dev, const char *name);
#define device_property_present			device_property_read_bool
#define device_property_string_array_count(dev, name)	(-EINVAL)
#define device_property_read_string_array(...)		((void)0)
#define match_string(array, count, string)		(-EINVAL)

enum gpiod_flags { GPIOD_ASIS, GPIOD_IN, GPIOD_OUT_LOW, GPIOD_OUT_HIGH };

struct gpio_desc *devm_gpiod_get_index_optional(struct device *dev, const char *name,
						unsigned int index, enum gpiod_flags flags);
#define devm_gpiod_get_index(...)  (devm_gpiod_get_index_optional(__VA_ARGS__) ?: ERR_PTR(-ENOENT))
#define devm_gpiod_get_optional(dev, name, flags) devm_gpiod_get_index_optional(dev, name, 0, flags)
int gpiod_set_value(struct gpio_desc *pin, int value);
int gpiod_get_value(const struct gpio_desc *pin);
#define gpiod_set_value_cansleep	gpiod_set_value
#define gpiod_get_value_cansleep	gpiod_get_value
#define gpiod_get_raw_value_cansleep	gpiod_get_value
/* This board's outputs are outputs before the probe too, and so stay after it. */
#define GPIO_LINE_DIRECTION_OUT		0
#define gpiod_get_direction(pin)	((void)(pin), GPIO_LINE_DIRECTION_OUT)
#define gpiod_direction_output		gpiod_set_value
#define gpiod_direction_input(pin)	((void)(pin), -EIO)
#define gpiod_cansleep(pin)		((void)(pin), false)
#define gpiod_is_active_low(pin)	((void)(pin), false)
#define gpiod_to_irq(pin)		((void)(pin), -ENXIO)
int devm_request_any_context_irq(struct device *dev, unsigned int irq, irq_handler_t handler,
				 unsigned long flags, const char *name, void *context);

struct attribute {
	const char *name;
	unsigned int mode;
};

struct device_attribute {
	struct attribute attr;
	ssize_t (*show)(struct device *dev, struct device_attribute *attr, char *buf);
	ssize_t (*store)(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count);
};

struct bin_attribute {
	struct attribute attr;
	size_t size;
	ssize_t (*read)(struct file *file, struct kobject *kobj, const struct bin_attribute *attr,
			char *buf, loff_t offset, size_t count);
	ssize_t (*write)(struct file *file, struct kobject *kobj, const struct bin_attribute *attr,
			 char *buf, loff_t offset, size_t count);
};

struct attribute_group {
	const char *name;
	struct attribute **attrs;
	const struct bin_attribute **bin_attrs;
};

#define SHIM_ATTR(type, variable, file, ...) struct type variable = { { #file }, __VA_ARGS__ }
#define DEVICE_ATTR_RO(file) SHIM_ATTR(device_attribute, dev_attr_##file, file, file##_show)
#define DEVICE_ATTR_WO(file) SHIM_ATTR(device_attribute, dev_attr_##file, file, NULL, file##_store)
#define BIN_ATTR_RO(file, size) SHIM_ATTR(bin_attribute, bin_attr_##file, file, size, file##_read)
#define BIN_ATTR_WO(file, size) \
	SHIM_ATTR(bin_attribute, bin_attr_##file, file, size, NULL, file##_write)

#define PAGE_SIZE		4096
#define sysfs_emit(buf, ...)	snprintf(buf, PAGE_SIZE, __VA_ARGS__)
bool sysfs_streq(const char *a, const char *b);
int devm_device_add_group(struct device *dev, const struct attribute_group *group);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface between the Hitachi AND core and a bus driver. A bus driver moves bytes
 * over I/O0-7 with WE, OE, CDE and SC, keeps the nanosecond cycle times, and knows no
 * commands. The core handles CE, RES, RDY/Busy and all longer waits.
 */
#ifndef HITACHI_AND_BUS_H
#define HITACHI_AND_BUS_H

#include <linux/pm.h>
#include <linux/types.h>

/* The compatible of a part that the driver does not know. The board describes the part. */
#define HITACHI_AND_UNKNOWN	"hit,and-flash"

struct device;
struct platform_device;

/* The level of CDE during a cycle. It is low between cycles. */
enum hitachi_and_latch {
	HITACHI_AND_COMMAND,
	HITACHI_AND_ADDRESS,
	HITACHI_AND_LATCHES
};

/**
 * struct hitachi_and_bus_ops - bus cycles; each returns a negative errno on failure
 * @write: one WE pulse
 * @read: one OE pulse; returns the byte
 * @shift_out: one SC pulse for each byte sent
 * @shift_in: with OE low, one SC pulse for each byte received
 * @idle: optional; set the strobes to their idle levels, even if a panic or an error
 *	interrupted a cycle
 */
struct hitachi_and_bus_ops {
	int (*write)(void *bus, enum hitachi_and_latch latch, u8 byte);
	int (*read)(void *bus, enum hitachi_and_latch latch);
	int (*shift_out)(void *bus, const u8 *buf, size_t len);
	int (*shift_in)(void *bus, u8 *buf, size_t len);
	void (*idle)(void *bus);
};

int devm_hitachi_and_probe(struct device *dev,
			   const struct hitachi_and_bus_ops *ops, void *bus,
			   bool can_sleep);
void hitachi_and_shutdown(struct platform_device *pdev);

extern const struct dev_pm_ops hitachi_and_pm_ops;

#endif /* HITACHI_AND_BUS_H */

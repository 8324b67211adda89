// SPDX-License-Identifier: GPL-2.0-only
/* Code for interrupts, and for a device that is removed in use, links but never runs. */

#include "../report.h"

void unreached(void)
{
	die("the driver has called a function that the shim only declares");
}

#define UNREACHED(function) __attribute((alias("unreached"))) typeof(function) (function)

UNREACHED(__module_get);
UNREACHED(async_schedule);
UNREACHED(device_find_child_by_name);
UNREACHED(device_for_each_child);
UNREACHED(device_is_registered);
UNREACHED(device_move);
UNREACHED(devm_request_any_context_irq);
UNREACHED(disable_irq_nosync);
UNREACHED(enable_irq);
UNREACHED(get_device);
UNREACHED(module_put);
UNREACHED(put_device);
UNREACHED(queue_work);
UNREACHED(try_module_get);
UNREACHED(wait_for_completion_timeout);

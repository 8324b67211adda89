/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * As much of the kernel as the AND core uses, beyond tools/compat: one thread,
 * one device and a virtual clock. What is declared in these headers and defined
 * nowhere is named only by inline functions that the core does not call.
 */
#ifndef SHIM_KERNEL_H
#define SHIM_KERNEL_H

#include "basics.h"
#include "waiting.h"
#include "device.h"
#include "mtd.h"

#endif

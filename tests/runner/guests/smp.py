# SPDX-License-Identifier: GPL-2.0-only
"""The stock guest with two CPUs."""
from .stock import Stock

TSC_KHZ = 3_000_000
KERNEL_HZ = 250


class Smp(Stock):
    """Each CPU is a thread of the host, which rules out virtual time."""
    name = "smp"
    virtual_time = False
    # The TSC is the host's, and a busy host would spoil any measurement of its rate. So the
    # clock and the delay loop are told the same one. Nor is it a lockup when a CPU has to wait.
    cmdline = (f"{Stock.cmdline} tsc_early_khz={TSC_KHZ} lpj={TSC_KHZ * 1000 // KERNEL_HZ} "
               "nowatchdog rcupdate.rcu_cpu_stall_suppress=1 slub_debug=P,kmalloc-*")
    prompt_cmdline = ""

    @property
    def builds_as(self) -> str:
        return Stock.name

    def qemu(self) -> list[str]:
        # Without ACPI's timer to check them against, the kernel gives up the CPUs' own.
        return [*super().qemu(), "-machine", "acpi=on", "-smp", "2"]

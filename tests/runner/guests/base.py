# SPDX-License-Identifier: GPL-2.0-only
"""What every guest has: its layout of memory, a kernel, and a way to start it."""
from pathlib import Path

from ..host import Error

MIB = 1 << 20
# Above the kernel's memory lie a part that outlives a reboot and the window for hostcall.
KEEP_ADDR, KEEP_SIZE = 512 * MIB, 64 * MIB
CALL_ADDR, CALL_SIZE = KEEP_ADDR + KEEP_SIZE, 128 * MIB
RAM_SIZE = CALL_ADDR + CALL_SIZE


class Guest:
    name: str
    arch: str
    cross = ""
    packages: tuple[str, ...]
    cmdline: str
    # What a guest that runs in real time, and shows its boot, adds to it.
    prompt_cmdline = ""
    # Setting it up takes so long that all of its tests count as long ones.
    slow = False
    # Its clock counts instructions.
    virtual_time = True
    # A board whose RAM has a fixed size may have more than the layout uses.
    ram_size = RAM_SIZE

    @property
    def builds_as(self) -> str:
        """The guest whose build of the modules this one loads."""
        return self.name

    def kdir(self) -> Path:
        """Return the tree that modules are built against."""
        raise NotImplementedError

    def kmake(self) -> list[str]:
        return ["make", "-s", "-C", str(self.kdir())]

    def kernel_modules(self) -> Path:
        """Return a directory that holds RELEASE/, with the kernel's own modules."""
        raise NotImplementedError

    def mtd_tests(self) -> list[Path]:
        """Return the kernel's MTD test modules, where kernel_modules() lacks them."""
        return []

    def qemu(self) -> list[str]:
        raise NotImplementedError

    def overlay_options(self, overlays: list[Path]) -> list[str]:
        """Return what makes QEMU boot with these applied to the device tree."""
        raise Error(f"the {self.name} guest has no device tree to apply overlays to")

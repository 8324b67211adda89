# SPDX-License-Identifier: GPL-2.0-only
"""The guest whose CPU is like that of a board with these chips."""
import shutil
import tempfile
from pathlib import Path

from ..host import cached, deb, digest, replace_in, require, run, say
from .stock import Stock

# When the idle CPU's timer fires, QEMU 7.2 sets it again before it raises the interrupt. If no
# other timer is due sooner, it skips to that new time and hangs, and only SIGKILL ends it. This
# packet filter is connected to nothing, and is only here because it has a periodic timer.
SECOND_TIMER = ("-netdev", "hubport,id=a,hubid=0", "-netdev", "hubport,id=b,hubid=1,netdev=a",
                "-object", "filter-buffer,id=timer,netdev=a,interval=1000000")


class Mips(Stock):
    """Debian 12's own kernel on a 32-bit MIPS 24Kc."""
    name = "mips"
    arch = "mipsel"
    flavour = "4kc-malta"
    cross = "mipsel-linux-gnu-"
    packages = ("build-essential", "libc6-dev", "gcc-mipsel-linux-gnu", "libc6-dev-mipsel-cross",
                "dpkg", "kmod", "qemu-system-mips")
    cmdline = ("console=ttyS0 mem=256M cryptomgr.notests init_on_alloc=0 audit=0 "
               "lsm=capability 8250.nr_uarts=1 initcall_blacklist=piix_init,i8042_init")
    prompt_cmdline = ""

    def kdir(self) -> Path:
        def fill(path: Path) -> None:
            common = self.unpack_headers(path)
            # The host's modpost misreads 32-bit device tables. It finds them by this name.
            replace_in(common / "include/linux/module.h", "##_device_table", "##_unread_table")

        return cached("mips-headers", self.release(), fill) / self.headers()

    def kmake(self) -> list[str]:
        return [*super().kmake(), f"CROSS_COMPILE={self.cross}"]

    def image(self) -> Path:
        release = self.release()

        def fill(path: Path) -> None:
            require(*self.packages)
            package = deb(f"linux-image-{release}", self.arch)
            say(f"unpacking Linux {release}")
            with tempfile.TemporaryDirectory() as scratch:
                run("dpkg-deb", "-x", package, scratch)
                shutil.copy(Path(scratch, f"boot/vmlinuz-{release}"), path / "vmlinuz")
                self.pick_modules(Path(scratch, "lib/modules", release), path / "modules" / release)

        return cached(f"mips-kernel-{digest(self.MODULES)}", release, fill)

    def mtd_tests(self) -> list[Path]:
        return self.build_mtd_tests(self.mtd_tests_source(), "mips-mtd-tests")

    def qemu(self) -> list[str]:
        # The kernel measures its timer against the RTC, so that has to run in virtual time too.
        return ["qemu-system-mipsel", "-M", "malta", "-cpu", "24Kc", "-rtc", "clock=vm",
                *SECOND_TIMER, "-serial", "chardev:console",
                "-kernel", str(self.image() / "vmlinuz")]

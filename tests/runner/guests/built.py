# SPDX-License-Identifier: GPL-2.0-only
"""What the guests share whose kernel is built here, from Debian's source of Linux 6.12."""
import re
import shutil
from pathlib import Path

from ..host import SRC, cached, require, run, say, unpack_source
from .base import Guest


class Built(Guest):
    # The kernel's ARCH, and the file in its boot directory to build.
    kernel_arch: str
    target: str
    # Where in the cache it is built, and how long that takes on two cores.
    build_tree: str
    build_minutes: int

    def source(self) -> Path:
        return cached("linux-6.12", 1, lambda path: unpack_source("6.12", path))

    def fragment(self) -> Path:
        return SRC / f"tests/kernel/{self.name}.config"

    def options(self) -> list[str]:
        return re.findall(r"^(?:# )?CONFIG_.*", self.fragment().read_text(), re.M)

    def kdir(self) -> Path:
        source = self.source()

        def fill(path: Path) -> None:
            require(*self.packages)
            say(f"building the {self.name} guest's kernel, once: "
                f"about {self.build_minutes} minutes on two cores")
            run(SRC / "tests/kernel/build.sh", self.kernel_arch, self.cross, source, path,
                f"{self.target} modules", self.fragment())

        return cached(self.build_tree, self.options(), fill, keep=True)

    def kmake(self) -> list[str]:
        return [*super().kmake(), f"ARCH={self.kernel_arch}", f"CROSS_COMPILE={self.cross}"]

    def install_kernel(self, built: Path, into: Path) -> None:
        shutil.copy(built, into)

    def modules(self) -> list[Path]:
        return [(self.kdir() / line).with_suffix(".ko")
                for line in (self.kdir() / "modules.order").read_text().split()]

    def image_key(self) -> object:
        return self.options()

    def image(self) -> Path:
        def fill(path: Path) -> None:
            kdir = self.kdir()
            self.install_kernel(kdir / "arch" / self.kernel_arch / "boot" / self.target, path)
            into = path / "modules" / (kdir / "include/config/kernel.release").read_text().strip()
            (into / "kernel").mkdir(parents=True)
            for file in kdir.glob("modules.builtin*"):
                shutil.copy(file, into)
            for module in self.modules():
                shutil.copy(module, into / "kernel")

        return cached(f"{self.name}-kernel", self.image_key(), fill)

    def kernel_modules(self) -> Path:
        return self.image() / "modules"

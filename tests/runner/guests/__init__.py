# SPDX-License-Identifier: GPL-2.0-only
"""The guests, a file each: where their kernels come from and how QEMU starts them."""
from .arm import Arm
from .mips import Mips
from .newest import Newest
from .pi import Pi
from .s390x import S390x
from .smp import Smp
from .stock import Stock

GUESTS = {guest.name: guest
          for guest in (Stock(), Arm(), Smp(), Mips(), Newest(), S390x(), Pi())}

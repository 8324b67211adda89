# SPDX-License-Identifier: GPL-2.0-only

subdir-ccflags-y += -I$(if $(KBUILD_EXTMOD),$(KBUILD_EXTMOD),$(srctree)/$(obj))/include

ifdef KBUILD_EXTMOD
include $(KBUILD_EXTMOD)/Kbuild.external
include $(KBUILD_EXTMOD)/Kbuild.compiler
else
obj-y += drivers/mtd/and/ drivers/mtd/superand/ drivers/mtd/nor/
endif

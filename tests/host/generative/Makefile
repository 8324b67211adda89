# SPDX-License-Identifier: GPL-2.0-only
# and-generative: the AND core of TREE, built for the host. See README.md.

top := ../../..
O ?= build
TREE ?= $(top)
CFLAGS ?= -O2 -g
ifeq ($(SANITIZE),1)
override CFLAGS += -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
endif

driver := $(TREE)/drivers/mtd/and
compat := $(top)/tools/compat
CONFIG_BCH := y
include $(driver)/Kbuild

objects := $(addprefix $(O)/driver/,$(filter-out answers.o unknown.o,$(hitachi-and-y))) \
	$(patsubst $(compat)/%.c,$(O)/compat/%.o,$(wildcard $(compat)/*.c)) \
	$(patsubst %.c,$(O)/%.o,$(wildcard *.c shim/*.c)) $(O)/compat/bch.o

# shim/kernel.h stands for every kernel header but these, so the others are left empty.
kept := $(patsubst %,linux/%.h,bitmap bitops build_bug crc32 errno jffs2 kernel limits stddef swab types)
named := $(shell sed -nE 's,^.include <((linux|asm|trace)/.*)>,\1,p' \
	$(wildcard $(driver)/*.[ch] $(driver)/*/*.[ch]) $(driver)/../common/*.h $(TREE)/include/*.h)
empty := $(addprefix $(O)/include/,$(filter-out $(kept),$(sort $(named))))

dialect := -std=gnu11 -fno-strict-aliasing -D_GNU_SOURCE -U_FORTIFY_SOURCE -MMD -MP \
	-Wall -Wno-pointer-sign -Werror=implicit-function-declaration
# As the newest kernel, which needs nothing from mtd-compat.h.
kernel := -I$(O)/include -I$(compat) -I$(TREE)/include -I$(driver) -include shim/kernel.h \
	-DLINUX_VERSION_CODE=9999 '-DKERNEL_VERSION(a, b, c)=(100 * (a) + (b))'
# Code for interrupts, and for a device that is removed in use, links but never runs.
unreached := __module_get async_schedule device_find_child_by_name device_for_each_child \
	device_is_registered device_move devm_request_any_context_irq disable_irq_nosync enable_irq \
	get_device module_put put_device queue_work try_module_get wait_for_completion_timeout

$(O)/and-generative: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=crc32_le \
		$(unreached:%=-Wl,--defsym=%=shim_unreached) -o $@ $^

# For lint/and-call-order: what each of the driver's files defines and uses, in Kbuild's order.
.PHONY: driver-symbols
driver-symbols: $(filter $(O)/driver/%,$(objects))
	cd $(O)/driver && nm -gA $(^:$(O)/driver/%=%) | sed 's/:[0-9a-f]*/ /' >../symbols

$(O)/driver/%.o: $(driver)/%.c | $(empty)
	@mkdir -p $(@D)
	$(CC) $(dialect) $(kernel) $(CFLAGS) -c -o $@ $<

$(O)/compat/%.o: $(compat)/%.c
	@mkdir -p $(@D)
	$(CC) $(dialect) -I$(compat) $(CFLAGS) -c -o $@ $<

# It stands in for the kernel's library, whichever tree is tested.
$(O)/compat/bch.o: $(top)/drivers/mtd/and/format/bch.c
	@mkdir -p $(@D)
	$(CC) $(dialect) -I$(compat) -DAND_OWN_BCH $(CFLAGS) -c -o $@ $<

$(O)/%.o: %.c | $(empty)
	@mkdir -p $(@D)
	$(CC) $(dialect) $(kernel) $(CFLAGS) -c -o $@ $<

$(empty):
	@mkdir -p $(@D) && touch $@

-include $(objects:.o=.d)

# SPDX-License-Identifier: GPL-2.0-only
# `make help` lists the targets. Kbuild is what the kernel's build reads.

KDIR ?= /lib/modules/$(shell uname -r)/build
DRIVERS ?= and superand nor

kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR) DRIVERS="$(DRIVERS)"
run = tests/run $(if $(GUEST),--guest $(GUEST)) $(if $(NEEDS),--needs "$(NEEDS)") \
	$(if $(JOBS),--jobs $(JOBS)) $(if $(filter 1,$(V)),--verbose) $(addprefix --set ,$(SET))
names = $(foreach name,$(T),'$(name)')

# The kernel's build splits a path at a space or a colon, and makes directories of the pieces.
unfit = $(word 2,x$(subst :, ,$1)x)
check-path = $(if $(call unfit,$1),$(error The path "$1" has a space or a colon, \
	which the kernel's build cannot take. Move or rename that directory))
have-kbuild = $(if $(call unfit,$(CURDIR))$(call unfit,$(KDIR)),,$(wildcard $(KDIR)/Makefile))
products = -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' -o -name '.*.cmd' \
	-o -name '.*.d' -o -name modules.order -o -name Module.symvers

# The targets share one tree. Each of them still builds in parallel.
.NOTPARALLEL:

.PHONY: all sim tools overlays deb cross modules_install clean headers help
.PHONY: demo shell quick check check-all lint torture bench

all: headers
	+$(kbuild) modules

sim: headers
	+$(kbuild) TEST_DIRS="$(addprefix tests/sim/,$(DRIVERS))" modules

# Building first leaves no simulator in modules.order, which is what gets installed.
modules_install: all
	+$(kbuild) modules_install

tools:
	$(MAKE) -C tools

overlays: $(patsubst %.dts,%.dtbo,$(wildcard overlays/*.dts))

overlays/%.dtbo: overlays/%.dts $(wildcard overlays/*.dtsi)
	dtc -@ -I dts -O dtb -o $@ $<

clean:
	rm -f overlays/*.dtbo
	$(if $(wildcard tools),$(MAKE) -C tools clean)
ifneq ($(have-kbuild),)
	+$(kbuild) clean
else
	find . -maxdepth 1 -type f \( $(products) \) -delete
	find $(wildcard drivers tests) -type f \( $(products) \) -delete
endif

deb:
	@packaging/build-deb.sh

headers:
	$(call check-path,$(CURDIR))$(call check-path,$(KDIR))
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel build tree in $(KDIR)." >&2; \
		echo "Install the kernel's headers, or name the tree with KDIR=." >&2; exit 1; }

demo:
	@$(run) --demo tests/guest/demo.sh

shell:
	@$(run) --shell

quick:
	@$(run) host/generative:plain and/ubifs:hn29w12814a@stock superand/ubifs:x16-nand@stock \
		nor/ubifs:hy29lv320b@stock

check:
	@$(run) $(names)

check-all:
	@$(run) --long $(names)

lint:
	@$(run) lint

cross:
	@$(run) host/cross

torture: parts = $(or $(T),* $(if $(FS)$(MODES)$(CUTS),,generative))
torture:
	@$(run) --show \
		$(foreach name,FS MODES SEED CUTS FAULTS,$(if $($(name)),--set '$(name)=$($(name))')) \
		$(if $(filter generative,$(parts)),host/generative:million) \
		$(foreach chip,$(filter-out generative,$(parts)),'torture/power-cuts:$(chip)')

bench:
	@tests/bench/run $(if $(filter 1,$(V)),--raw) $(if $(filter 1,$(PUBLISH)),--publish) $(names)

help:
	@echo 'all              the drivers (KDIR=, ARCH=, CROSS_COMPILE=, DRIVERS="$(DRIVERS)")'
	@echo 'sim              the drivers and their simulators'
	@echo 'modules_install  install the drivers (INSTALL_MOD_PATH=)'
	@echo 'deb              a Debian package that builds the drivers with DKMS'
	@echo 'tools            flash-reader for the board and hitachi-and-image for the host (CC=)'
	@echo 'overlays         device-tree overlays for a chip on a Raspberry Pi'
	@echo 'clean            remove what the targets above built, except the package'
	@echo 'demo             UBIFS on a simulated AND chip, in QEMU'
	@echo 'shell            a prompt in the same guest (GUEST= for another)'
	@echo 'quick            generated faults on the AND core, and UBIFS on each driver'
	@echo 'check            linters and tests (T=name, GUEST=name, V=1)'
	@echo 'check-all        the same with the long tests'
	@echo 'lint             the linters alone'
	@echo 'cross            build for SuperH, and big-endian PowerPC and MIPS'
	@echo 'torture          power cuts under UBIFS and JFFS2 (T=chip, FS=, MODES=, SEED=, CUTS=)'
	@echo '                 and a million mixed faults on the AND core (T=generative, SEED=, FAULTS=)'
	@echo 'bench            speed beside the datasheet limits (T=name, PUBLISH=1)'

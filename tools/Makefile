# SPDX-License-Identifier: GPL-2.0-only
# hitachi-and-image and flash-reader. They need a C compiler for Linux, and no kernel source.

O ?= .
PREFIX ?= /usr/local
CFLAGS ?= -O2 -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare

version-header := ../include/legacy-flash-version.h
version := $(shell sed -n 's/^.define LEGACY_FLASH_VERSION "\(.*\)"/\1/p' $(version-header))
man1 = $(DESTDIR)$(PREFIX)/share/man/man1

format := ../drivers/mtd/and/format
program := $(O)/hitachi-and-image
sources := $(wildcard image/*.c compat/*.c $(format)/*.c)
headers := $(wildcard image/*.h compat/linux/*.h $(format)/*.h)

reader := $(O)/flash-reader

.PHONY: all install clean

all: $(program) $(reader)

# The driver's code is written for the kernel's dialect of C.
$(program): $(sources) $(headers) $(version-header)
	@mkdir -p $(O)
	$(CC) -std=gnu11 -fno-strict-aliasing -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DAND_OWN_BCH \
		-Iimage -Icompat -I$(format) -I../include \
		$(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(sources)

$(reader): $(wildcard reader/*.[ch]) $(version-header)
	@mkdir -p $(O)
	$(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I../include \
		$(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^)

install: all
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" $(program) $(reader)
	install -D -m 644 -t "$(man1)" image/hitachi-and-image.1 reader/flash-reader.1
	sed -i 's/@VERSION@/$(version)/' "$(man1)/hitachi-and-image.1" "$(man1)/flash-reader.1"

clean:
	rm -f $(program) $(reader)

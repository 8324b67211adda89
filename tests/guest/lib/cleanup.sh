# SPDX-License-Identifier: GPL-2.0-only
# Put the guest back in order after a test.
# shellcheck shell=dash

# Unload what holds a device or a test's state, users first. The rest stays, to save time.
unload_modules() {
	local module

	# shellcheck disable=SC2013
	for module in $(cut -d' ' -f1 /proc/modules | awk '
		/^(mtdoops|mtdblock|mtd_.*test)$/ { print; next }
		/sim$|^(mtdram|physmap)$/ { last = last " " $0; next }
		{ middle = middle " " $0 }
		END { print middle, last }'); do
		case $module in
		mtd | mtd_blkdevs | ubi | ubifs | jffs2 | *fat | nls_* | *crc* | bch | nandcore) ;;
		zstd* | deflate | lzo* | chipreg | map_funcs | cfi_* | gen_probe | jedec_probe) ;;
		retranslate) ;;
		*) rmmod "$module" 2>/dev/null || echo "$module" ;;
		esac
	done
}

# Fail if kmemleak finds a leak. It reports an object only on its second scan,
# and none younger than five seconds.
assert_no_leak() {
	local control=/sys/kernel/debug/kmemleak

	[ -e "$control" ] || fail "this guest has no kmemleak"
	sleep 6
	echo scan >"$control"
	echo scan >"$control"
	! grep . "$control" || fail "kmemleak found a leak"
}

clean_up() {
	local busy

	cd / || exit
	# In the guest: whatever the test left running.
	kill -KILL -1 2>/dev/null && sleep 1
	[ ! -e /sys/power/pm_test ] || echo none >/sys/power/pm_test
	echo 1 >/sys/bus/platform/drivers_autoprobe
	release_flash
	busy=$(unload_modules)
	[ -z "$busy" ] || busy=$(unload_modules)
	[ -z "$busy" ] || fail "cannot unload $busy"
	! grep ^mtd /proc/mtd 2>/dev/null || fail "an MTD outlived its driver"
	use_stock_modules
	# shellcheck disable=SC2114 # these are the guest's
	rm -rf /tmp /mnt
	mkdir /tmp /mnt
}

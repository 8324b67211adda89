# SPDX-License-Identifier: GPL-2.0-only
# After the set-up of raspberry-pi.md the driver loads by itself, has its pins to itself, and
# leaves none of them high when it finds no chip. Outputs persist, as on Raspberry Pi's kernel.
# guests: pi
# variants: hn29w12814a hn29v128a0a
# overlays: overlays/$VARIANT.dts tests/guest/pi/rivals.dts
# cmdline: pinctrl_bcm2835.persist_gpio_outputs=1
# files: Documentation/raspberry-pi.md
# needs: none
# timeout: 300
# shellcheck shell=dash disable=SC2016,SC2086

page=Documentation/raspberry-pi.md
pinctrl=/sys/kernel/debug/pinctrl/3f200000.gpio-pinctrl-bcm2835
tracing=/sys/kernel/tracing

# By the page's tables: the outputs that start high and low, and the others.
case $VARIANT in
hn29w12814a)
	high='2 3 4 7 12' low='8 13' inputs="5 6 $(seq 16 23)"
	complaint='hitachi-and-gpio flash: .*no HN29W12814A answers'
	;;
hn29v128a0a)
	high='2 3 4 12' low='6 7 13' inputs="5 $(seq 8 11) $(seq 16 27)"
	complaint='superand flash: no chip answers'
	;;
esac
reset=12

# The guest has no network and no compiler. Debian must have the packages, and the host builds.
find_packages() {
	[ "$1" = install ] || return 0
	shift
	host_run "PYTHONPATH=\$SRC/tests python3 -B -c 'import sys; from runner import host;" \
		"host.run(*host.private_apt(\"arm64\", False), \"-s\", \"install\", *sys.argv[1:])' $*"
}

alias apt-get=find_packages

make() {
	host_run 'root=$PWD/root && cd project && make -s KDIR=$("$SRC/tests/run" --kdir pi)' \
		'CC=aarch64-linux-gnu-gcc KCFLAGS=-g0 CONFIG_DEBUG_INFO_BTF_MODULES=' \
		'INSTALL_MOD_PATH=$root DESTDIR=$root' "$(printf "'%s' " "$@") >&2"
	host_run 'tar -C root -c .' | tar -xC /
	host_run 'tar -C project -c overlays' | tar -x
}

# As udev does at boot. The chip's rivals come first.
load_drivers() {
	local device

	for device in /sys/bus/platform/devices/*.i2c /sys/bus/platform/devices/*.spi \
		/sys/bus/platform/devices/flash; do
		modprobe "$(cat "$device/modalias")" || fail "no module for $device"
	done
}

# events PIN: the directions and levels that it was given, a line each
events() {
	sed -nE "s/.*gpio_(value|direction): $((base + $1)) +(set .|in|out).*/\2/p" trace
}

# released_at PIN: the place in the trace where it last became an input
released_at() {
	grep -nE "gpio_direction: $((base + $1)) +in" trace | tail -n 1 | cut -d: -f1
}

# pin_state PIN: from the controller's registers
pin_state() {
	sed -n "s/^pin $1 .* function \(.*\);.*/\1/p" $pinctrl/pins
}

mkdir -p /boot/firmware /etc/default
host_run '. "$SRC/tests/host/lib.sh" && copy_project project'
follow $page 'modules_install'
sed -i "s/^echo dtoverlay=hn29v25611a/echo dtoverlay=$VARIANT/" /src/$page
follow $page 'echo dtoverlay'

# The runner has applied the overlay that the firmware would now find.
overlay=$(sed -n 's/^dtoverlay=//p' /boot/firmware/config.txt)
host_run "dtc -q@ \"\$SRC/overlays/$VARIANT.dts\"" -O dtb >applied.dtbo
assert_same "/boot/firmware/overlays/$overlay.dtbo" applied.dtbo

mount -t tracefs tracefs $tracing
echo 1 >$tracing/events/gpio/enable
echo 'get == 0' >$tracing/events/gpio/gpio_value/filter
load_drivers
cp $tracing/trace trace
assert_log "$complaint"
[ "$VARIANT" != hn29w12814a ] || assert_eq "$(cat /sys/module/hitachi_and/parameters/raw)" Y raw

assert test ! -e /sys/bus/platform/devices/3f804000.i2c
assert test ! -e /sys/bus/platform/devices/3f204000.spi/driver
assert_log 'pin gpio7 already requested by 3f200000.gpio; cannot claim for 3f204000.spi'

base=$(sed -n 's/.*GPIOs \([0-9]*\)-.*pinctrl-bcm2835.*/\1/p' /sys/kernel/debug/gpio)
for pin in $high; do
	assert_eq "$(events $pin | head -n 2 | xargs)" 'set 1 out' "the start of GPIO $pin"
	assert_le "$(released_at $reset)" "$(released_at $pin)" "the release of reset, against GPIO $pin's"
done
for pin in $low; do
	assert_eq "$(events $pin | head -n 2 | xargs)" 'set 0 out' "the start of GPIO $pin"
	assert_eq "$(pin_state $pin)" 'gpio_out in lo' "GPIO $pin"
done
for pin in $high $inputs; do
	assert_match "GPIO $pin: $(pin_state $pin)" ': gpio_in '
done
for pin in $inputs; do
	assert_eq "$(events $pin | head -n 1)" in "the start of GPIO $pin"
done

PATH=$PATH:/usr/local/bin
assert_fails follow $page 'flash-reader'
assert_match "$OUTPUT" '^NOT READY: .* Switch off'
assert_match "$OUTPUT" '^Wiring: FAULTY'

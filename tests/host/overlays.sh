# SPDX-License-Identifier: GPL-2.0-only
# Each overlay applies to the kernel's Pi 3 and Pi 4 trees, is valid there and read-only,
# uses the pins that the manual gives, and reserves just those.
# packages: dt-schema device-tree-compiler
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

kernel=$("$SRC/tests/run" --source)
make_schema "$kernel"
mkdir project
cp -r "$SRC/Makefile" "$SRC/overlays" project
quietly make -s -C project clean overlays KDIR=none

for board in bcm2837-rpi-3-b bcm2711-rpi-4-b; do
	cpp -nostdinc -undef -x assembler-with-cpp -I "$kernel/include" \
		"$kernel/arch/arm/boot/dts/broadcom/$board.dts" | dtc -q@ -o "$board.dtb"
done

# pins TREE PROPERTY: their numbers
pins() {
	fdtget "$1" /flash "$2-gpios" | xargs -n3 | cut -d' ' -f2 | xargs
}

# node TREE LABEL: its path
node() {
	fdtget "$1" /__symbols__ "$2"
}

# manual_pins HEADING PROPERTY: the numbers in that section's table
manual_pins() {
	awk -F' *\\| *' -v heading="## $1" -v property="\`$2\`" '
		/^## / { inside = $0 == heading }
		inside && $5 == property { print $3 }' "$SRC/Documentation/raspberry-pi.md" |
		tr -d , | xargs
}

for overlay in project/overlays/*.dtbo; do
	name=$(basename "$overlay" .dtbo)
	for board in bcm2837-rpi-3-b bcm2711-rpi-4-b; do
		fdtoverlay -i "$board.dtb" -o "$name-$board.dtb" "$overlay"
		tree=$name-$board.dtb
		fdtget "$tree" /flash read-only >/dev/null || fail "$name is not read-only"
		[ "$(fdtget "$tree" /flash ce-gpios | cut -d' ' -f1)" = \
			"$(fdtget "$tree" "$(node "$tree" gpio)" phandle)" ] ||
			fail "$name is not on the header of $board"
		reserved=$(node "$tree" gpio)/flash-pins
		[ "$(fdtget "$tree" "$(node "$tree" gpio)" pinctrl-0)" = \
			"$(fdtget "$tree" "$reserved" phandle)" ] ||
			fail "$name reserves no pins on $board"
		[ "$(fdtget "$tree" "$(node "$tree" i2c1)" status)" = disabled ] ||
			fail "$name leaves I2C on in $board"
	done

	case $(fdtget "$tree" /flash compatible) in
	hit,*) family=AND ;;
	*) family=superAND ;;
	esac
	used=
	for property in $(fdtget -p "$tree" /flash | sed -n 's/-gpios$//p'); do
		# A part with one die, or eight data lines, leaves the last ones out.
		case "$(manual_pins "$family" "$property") " in
		"$(pins "$tree" "$property") "*) ;;
		*) fail "$name has $property on $(pins "$tree" "$property"), unlike the manual" ;;
		esac
		used="$used $(pins "$tree" "$property")"
	done
	used=$(echo "$used" | xargs -n1 | sort -n | xargs)
	[ "$(fdtget "$tree" "$reserved" brcm,pins)" = "$used" ] ||
		fail "$name does not reserve exactly its pins, which are $used"
done

# Only our bindings are loaded, so only they can object.
cp "$tree" wrong.dtb
fdtput wrong.dtb /flash no-such-property
dt-validate -s schema.json -l /mtd/ ./*-bcm*.dtb wrong.dtb 2>&1 | grep ': flash: ' >objections || true
grep -q '^.*wrong.dtb.*no-such-property' objections || fail "the bindings accept anything"
! grep -v wrong.dtb objections || fail "an overlay is not valid"

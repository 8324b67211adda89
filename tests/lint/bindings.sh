# SPDX-License-Identifier: GPL-2.0-only
# The device-tree bindings are valid, their examples obey them, and they cover
# each compatible that a driver matches.
# packages: dt-schema device-tree-compiler
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

kernel=$("$SRC/tests/run" --source)
ours=$SRC/Documentation/devicetree/bindings/mtd

make_schema "$kernel"
for binding in "$ours"/*.yaml; do
	quietly dt-doc-validate -u bindings "bindings/mtd/${binding##*/}"
done

# validate SOURCE
validate() {
	cpp -nostdinc -undef -x assembler-with-cpp -I "$kernel/include" "$1" |
		dtc -q -o example.dtb && dt-validate -s schema.json example.dtb
}

for binding in "$ours"/*.yaml; do
	dt-extract-example "$binding" >example.dts
	quietly validate example.dts
	# A binding that applied to no node would pass as well.
	sed -E 's/compatible = "(hit|renesas|hynix|nec),.*/& no-such-property;/' example.dts >wrong.dts
	validate wrong.dts 2>&1 | grep -q no-such-property || fail "$binding accepts anything"
done

grep -rhoE '"(hit|renesas|hynix|nec),(hn|hy|upd)[a-z0-9]+"' "$SRC/drivers" | tr -d '"' >compatibles
[ -s compatibles ] || fail "found no compatible in the drivers"
while read -r compatible; do
	grep -qw -- "$compatible" "$ours"/*.yaml || fail "$compatible has no binding"
done <compatibles

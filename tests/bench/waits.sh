# SPDX-License-Identifier: GPL-2.0-only
# For measure.sh: a reader of one page beside a long write or erase of other blocks.
# shellcheck shell=dash disable=SC2034

READ_LIMIT_MS=4000

# beside_reader NAME JOB LENGTH GAP-US
beside_reader() {
	measure "$1" "$2-and-read" "$START" "$3" "$3" "$read_at" "$4" "$page" "$READ_LIMIT_MS"
}

setup_waits() {
	local SPREAD=0 page read_at long short

	load_chip 0
	choose_area
	page=$((WRITE_SIZE > 512 ? WRITE_SIZE : 512))
	long=$((256 * page)) short=$((64 * page))
	[ "$SIMULATOR" != nor29sim ] || long=$((32 * page)) short=$((8 * page))
	ERASE_LENGTH=$((long > ERASE_SIZE ? long : 2 * ERASE_SIZE))
	# On NOR this is in the same bank.
	read_at=$((START + ERASE_LENGTH))
	job erase "$MTD_NUM" "$START" $((ERASE_LENGTH + ERASE_SIZE)) "$ERASE_SIZE"
	job write "$MTD_NUM" "$read_at" "$page" "$page"

	set_timing typical
	beside_reader write write "$long" 1000
	beside_reader erase erase "$ERASE_LENGTH" 1000
	beside_reader flooded-write write "$short" 0
	beside_reader flooded-erase erase $((short > ERASE_SIZE ? short : ERASE_SIZE)) 0
}

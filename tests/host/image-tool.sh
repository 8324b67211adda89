# SPDX-License-Identifier: GPL-2.0-only
# hitachi-and-image, built from its own files and the driver's with the sanitizers:
# its ECC, what it says of bad input, and that it changes no input.
# packages: gcc make xz-utils groff-base
# shellcheck shell=dash disable=SC2094 source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

quietly make -s -C "$SRC/tools" O="$PWD" install DESTDIR="$PWD/root" \
	CFLAGS='-O1 -Wall -Werror -fsanitize=address,undefined -fno-sanitize-recover=all'
quietly groff -man -ww -z root/usr/local/share/man/man1/hitachi-and-image.1
# The program exits on an error without freeing anything.
export ASAN_OPTIONS=detect_leaks=0:exitcode=99 UBSAN_OPTIONS=exitcode=99

tool() {
	root/usr/local/bin/hitachi-and-image "$@"
}

script() {
	local name="$1"

	shift
	python3 -B "$SRC/tests/host/format/$name.py" "$part" "$@"
}

# exits STATUS REGEX ARGUMENT...: its output stays in the file "said"
exits() {
	local wanted="$1" pattern="$2" status=0

	shift 2
	tool "$@" >said 2>&1 || status=$?
	[ "$status" = "$wanted" ] || fail "$*: exit status $status, expected $wanted: $(head said)"
	grep -qE -- "$pattern" said || fail "$*: no '$pattern' in: $(head said)"
	[ "$wanted" != 1 ] || [ ! -e out ] || fail "$*: it failed, and left an output"
}

# overwrite FILE SECTOR: from the standard input
overwrite() {
	dd of="$1" bs="$sector" seek="$2" conv=notrunc status=none
}

for word in $(tool --help | grep -oE -- '--[a-z-]+|^  [a-z][a-z-]+'); do
	sed 's/\\-/-/g' "$SRC/tools/image/hitachi-and-image.1" | grep -q -- "$word" ||
		fail "the manual page lacks $word"
done
exits 2 'no command given'
exits 2 'no command "list"' list dump
exits 2 'extract takes DUMP IMAGE' extract dump
exits 2 'no part "hn29"' info --part hn29 dump
exits 2 'takes pad, skip or dump' extract -b keep dump out
exits 2 'build does not take --table' build -t table dump image out
exits 2 'needs --table' info --stale dump
exits 1 'cannot open missing: No such file' info missing
exits 1 'cannot read root: Is a directory' info root

# The code corrects all that it should, and passes nothing else.
for part in hn29v25611a:2048:8 hn29w12814a:512:3; do
	IFS=: read -r part page strength <<-END
		$part
	END
	head -c $((400 * page - 5)) /dev/urandom >image
	script samples fresh 200 327 >fresh
	quietly tool build fresh image built
	script samples flip built 200 1 "$strength" >dump
	quietly tool extract dump whole
	cmp -n $((400 * page - 5)) image whole
	[ -z "$(tail -c +$((400 * page - 4)) whole | tr -d '\377' | head -c 1)" ] ||
		fail "the rest is not FFh"
	exits 0 "in 200 pages, at most $strength in one" info dump
	script samples flip built 200 $((strength + 1)) $((strength + 4)) >dump
	exits 3 'damaged: it has the uncorrected bytes of 200 pages' extract dump whole
	grep -q '^.*: page 0 at 0x00000000 (die 0, sector 0) is beyond repair' said
done

sector=528
exits 0 'Die 1 table: +none yet, factory-fresh' info fresh
[ "$(grep -cE '^ +[0-9]+  [.ft]{64}$' said)" = 64 ] || fail "the maps are not 32 rows each"
grep -qE '^ +0  \.{25}f' said || fail "the map does not show sector 200"
head -c $((16384 * sector)) built >dump
exits 1 'for another part; the dump must hold every die' info dump
tail -c $((16384 * sector)) built | cat - dump >swapped
exits 1 'for the other die' info swapped

part=hn29w6411a
xz -dc "$SRC/tests/golden/$part-v1.raw.xz" >used
script samples fresh 200 327 >fresh
head -c 5000 /dev/urandom >image

# Dumps that are short, foreign or of the wrong kind.
while read -r size cause; do
	head -c "$size" /dev/zero >dump
	exits 1 "$cause" extract dump out
done <<-END
	0 too short: 0 bytes
	8650751 too short: 8650751 bytes, and a raw dump of an HN29W6411A has 8650752
	34603009 too long
	33554432 HN29V25611A without its OOB bytes
	16625664 HN29W12814A's logical image
	8650752 data that this driver did not write
END
exits 1 'too short.*HN29V25611A has 34603008' info --part HN29V25611A used
tr '\0' '\377' <dump >blank
exits 1 'too few good-sector markers' info blank
# A boot loader that did not keep the markers is not a row of defects.
script samples fresh 200 100 >dump
head -c $((3 * sector)) /dev/urandom | overwrite dump 1
exits 0 'factory-fresh' info dump
head -c "$sector" /dev/urandom | overwrite dump 0
exits 1 'data that this driver did not write' build dump image out
exits 1 'not factory-fresh' build used image out
exits 1 'too long: an HN29W6411A holds 8060928 bytes' build fresh blank out
exits 1 'not a whole number of pages' build --oob fresh image out
exits 1 'is empty' build fresh /dev/null out

# A bad block is padded, left out or kept; pipes work.
exits 0 'block 10 is marked bad, and is all FFh' extract used padded
exits 0 'block 10 is marked bad, and is left out' extract -b skip used skipped
cmp -i $((11 * 16384)):$((10 * 16384)) padded skipped
tool extract -b dump - - <used | cmp - padded

# A lost table, and saved ones that do or do not fit.
quietly tool save-table used table
cp used lost
tool table used | awk '/in-force/ { print $4 }' | while read -r number; do
	head -c "$sector" /dev/zero | overwrite lost "$number"
done
exits 1 'no copy of the table is readable; --table takes a saved one' extract lost out
tool extract --table table -b dump lost - | cmp - padded
exits 0 'has its own table' info --table table used
exits 1 'too short: a saved table of an HN29W6411A has 1432' extract -t /dev/null lost out
cp used dump
head -c $((8384 * sector)) blank | overwrite dump 8000
exits 1 'cut off and padded' extract -t table dump out
exits 0 'from the saved file' info -t table --stale dump
tool save-table fresh other
exits 1 "another chip's" extract -t other lost out
cp lost dump
script hostile table 1 10 corpus
read -r _ first _ <corpus/cases
head -c 512 /dev/urandom | tool build fresh - - | head -c "$sector" | overwrite dump "$first"
exits 1 'is stale.*--stale takes it' extract -t table dump out
exits 0 'from the saved file' info -t table --stale dump

while read -r name first state reason; do
	overwrite dump "$first" <"corpus/$name.flash"
	if [ "$state" = ready ]; then
		tool save-table dump - | cmp - "corpus/$name.file"
	else
		exits 1 "$reason" table dump
		[ ! -e "corpus/$name.file" ] || exits 1 "file: die 0: .*$reason" table \
			-t "corpus/$name.file" lost
	fi
done <corpus/cases

# No input is changed, under any name, and a failed write leaves the old output.
sha256sum used lost fresh image table >sums
ln used hard
ln -s used soft
for name in used ./used hard soft; do
	exits 1 'is an input' extract used "$name"
done
exits 1 'is an input' save-table used used
exits 1 'is an input' extract -t table lost table
exits 1 'is an input' build fresh image fresh
exits 1 'is an input' build fresh image image
# These are refused before anything is read: the file is no dump at all.
echo text >note
exits 1 'is an input' extract note ./note
for option in --die1 --with-oob --table; do
	exits 1 'note and ./note are the same file' extract note "$option" ./note out
done
exits 1 'used and hard are the same file' build used hard out
exits 1 'soft and used are the same file' info note --die1 lost -w soft -w used
exits 1 '^[^ ]* - and note are the same file' info - --die1 note <note
! tool info used >>used 2>said || fail "it appended to its input"
grep -q 'standard output is an input' said
cp table old
(ulimit -f 100 && exits 1 'cannot write .*old: File too large' extract used old)
cmp table old
[ "$(echo old*)" = old ] || fail "a temporary file is left"
exits 1 'cannot write /dev/full: No space' extract used /dev/full
exits 1 'cannot create missing/out' extract used missing/out
sha256sum --quiet -c sums

# SPDX-License-Identifier: GPL-2.0-only
"""forms.py PART SEED: try ./hitachi-and-image on dumps as people have them."""
import gzip
import lzma
import tarfile
import zipfile
from pathlib import Path

import and_format as fmt
from common import (DIE, DUMP, FRESH, IMAGE, PART, RNG, SECTOR, TABLE, made, objcopy, reads, record,
                    refuses, sectors, sparse_srec, split, through, tool, used, without_tables)


def compressed():
    packed = gzip.compress(DUMP, 1)
    xz = lzma.compress(DUMP, preset=0)
    for form in (packed, xz, through(DUMP, "zstd", "-1"), gzip.compress(xz),
                 gzip.compress(DUMP[:999]) + gzip.compress(DUMP[999:], 0)):
        reads(form)
    refuses("too short: 3 bytes", through(b"\0\1\2", "bzip2"))
    refuses("gzip cannot decompress it", packed[:-4])
    refuses("xz cannot decompress it", xz[:-1])
    refuses("compressed with xz, which is not installed", xz, env={"PATH": "/nowhere"})
    refuses("more than 3 times", gzip.compress(gzip.compress(gzip.compress(packed))))
    # These would be 4 GiB.
    refuses("expands past", gzip.compress(bytes(1 << 22)) * 1024)
    blank_lines = gzip.compress(b"\n" * (1 << 22)) * 1024
    refuses("expands past", gzip.compress(b":0000000000\n") + blank_lines)
    Path("small").write_bytes(b"x")
    with zipfile.ZipFile("zip", "w") as one, tarfile.open("tar", "w:gz") as other:
        one.write("small")
        other.add("small")
    refuses("is a zip archive", "zip")
    refuses("is a tar archive", "tar")
    for _ in range(4):
        damaged = bytearray(RNG.choice((packed, xz)))
        damaged[RNG.randrange(20, len(damaged))] ^= 1 << RNG.randrange(8)
        refuses("damaged or cut off", damaged)

    # A chip that holds such a file is not one.
    for content in (packed[:5000], objcopy(bytes(5000), "-O", "ihex")):
        holder = made("build", "--as-is", FRESH, content)
        assert made("extract", holder + bytes(7), says="padding").startswith(content)


def text():
    intel = objcopy(DUMP, "-O", "ihex")
    sparse = sparse_srec(DUMP)
    reads(intel)
    reads(objcopy(DUMP, "-O", "srec", "--srec-len=200", "--change-addresses=0x3ff0000").lower())
    for form in (b"\xef\xbb\xbf# a comment\r" + sparse.replace(b"\n", b" \r") + b"\x1a",
                 gzip.compress(sparse.decode().encode("utf-16"), 1)):
        reads(form, says="leave out [0-9]+ bytes")
    refuses("too short", objcopy(DUMP[:-SECTOR], "-O", "srec", "--srec-len=200"))

    lines = intel[:2000].splitlines(keepends=True)[:20]
    start, end = b"".join(lines), b":00000001FF\n"
    for cause, form in (
            ("end record is missing", start),
            ("line 21: the record is cut off", start + lines[0][:20]),
            ("line 21: the record's checksum is wrong", start + b":0100000000FE\n" + end),
            ("line 21: this is no Intel HEX", start + b"hello\n" + end),
            ("line 22: a record follows the end", start + end + start + end),
            ("line 21: an earlier record has other", start + record(b":", b"\1\0\0\0?", 0) + end),
            ("line 21: .* unknown type", start + record(b":", b"\0\0\0\6", 0) + end),
            ("too long for any", start + record(b":", b"\2\0\0\4\xff\xff", 0) + start + end),
            ("hold no data", end),
            ("count of records is wrong", sparse[sparse.index(b"\n"):]),
            ("is text, and neither", b"00000000: 1c71 c71c  .q..\n")):
        refuses(cause, form)


def text_around_records():
    """Small files go through build, which is much quicker than a whole dump in records."""
    content = RNG.randbytes(300)
    wanted = made("build", FRESH, content)
    intel = objcopy(content, "-O", "ihex").splitlines(keepends=True)
    srec = objcopy(content, "-O", "srec").splitlines(keepends=True)
    log = b"[  12.345678] usb 1-1: new device\a\r\n"
    for says, lines in (
            ("ignoring line 1,", [b"S29AL016 was next to it, 2003-05-01\n", *srec]),
            ("ignoring 301 lines .* first is line 2", [b"\0\n", log * 300, *intel, b"a1" * 32]),
            ("ignoring line 6,", [*intel[:5], log, *intel[5:]]),
            ("ignoring line 21,", [*intel, b"Checksum: 1234ABCD\n"]),
            ("^[^\n]*unpacked[^\n]*\n$", [b"\x1b[0m[12:00:01] > " + line for line in intel])):
        assert made("build", FRESH, b"".join(lines), says=says) == wanted, lines

    for cause, lines in (
            ("line 1: .*damaged one", [b";" + intel[0][1:], *intel[1:]]),
            ("line 1: .*damaged one", [b"X020000040001F9\n", *intel]),
            ("line 1: .*data is missing", [b"> " + intel[0][:-9] + b" ? ?\n", *intel[1:]]),
            ("line 1: .*damaged one", [b":10\n", *intel[1:]]),
            ("line 2: .*data is missing", [log, intel[0][-6:], *intel[1:]]),
            ("line 6: .*data is missing", [*intel[:5], log, *intel[6:]]),
            ("line 6: the record is cut off", [*intel[:5], intel[5][:20], log, *intel[6:]]),
            ("line 7: .*damaged one", [*srec[:6], srec[6][1:], *srec[7:]]),
            ("line 19: .*damaged last record", [*intel[:18], b"?\n", intel[19]]),
            ("line 22: a record follows the end", [*intel, log, b"> ", *intel]),
            ("binary data follows", [*intel, b"\1\2\3" * 9])):
        refuses(cause, FRESH, b"".join(lines), command="build")


def packed_inputs():
    content = RNG.randbytes(3 * PART.page).ljust(5 * PART.page, b"\xff") + b"end"
    room, wanted = len(IMAGE), made("build", FRESH, content)
    intel = objcopy(content, "-O", "ihex", "--change-addresses=0x8000000")
    for says, form in (("is compressed.*--as-is", gzip.compress(content)),
                       ("is compressed", through(content, "bzip2")),
                       ("is Intel HEX.*--as-is", lzma.compress(intel)),
                       ("leave out", sparse_srec(content)),
                       ("padding", through(content.ljust(1 << 24, b"\xff"), "zstd")),
                       ("padding", content.ljust(room, b"\xff") + bytes(9))):
        assert made("build", FRESH, form, says=says) == wanted, says
    assert made("build", FRESH, sparse_srec(b"\xff" * 96 + content), says="offset 0x60") == \
        made("build", FRESH, b"\xff" * 96 + content)
    refuses("too long after unpacking", FRESH, gzip.compress(bytes(room + 1), 1), command="build")

    with_oob = b"\xff" * SECTOR + made("extract", "--oob", wanted)[:3 * SECTOR] + b"x"
    assert made("build", "--oob", FRESH, sparse_srec(with_oob), says="leave out") == \
        made("build", "--oob", FRESH, with_oob.ljust(5 * SECTOR, b"\xff"))

    # These are refused, unless the user says that they are meant for the chip as they are.
    for form in (gzip.compress(content)[:-9], intel[:99], b"PK\3\4 and so on"):
        refuses("give --as-is", FRESH, form, command="build")
    assert made("extract", made("build", "--as-is", FRESH, form)).startswith(form)
    # An extracted image goes back as it is, whatever it starts with, and so does other text.
    for form in (gzip.compress(content).ljust(room, b"\xff"), b"baud=9600\nid:12345678\n",
                 b"S20260001\n"):
        assert made("extract", made("build", FRESH, form)).startswith(form)

    lost = without_tables(DUMP)
    reads("--table", gzip.compress(TABLE), lost)
    reads("--table", sparse_srec(TABLE), lost, says="leave out")


def padded():
    reads(DUMP + bytes(16), says="ignoring 16 bytes of padding")
    reads(DUMP.ljust(1 << len(DUMP).bit_length(), b"\xff"), says="padding")
    reads(DUMP.ljust(1 << 26, b"\0"), says="padding")
    refuses("too long.*not plain padding", DUMP + b"trailer")
    refuses("too short", DUMP[:-SECTOR])


def distorted():
    for size in (16, 512, 4096):
        refuses(f"header of {size} bytes.*tail -c \\+{size + 1} ", bytes(size) + DUMP)
    refuses("decompress the file first, then tail", gzip.compress(bytes(16) + DUMP, 1))
    swapped = through(DUMP, "dd", "conv=swab", "bs=1M", "status=none")
    refuses("16-bit word are swapped; dd", swapped)
    refuses("convert the records to a binary file first, then dd", sparse_srec(swapped))
    refuses("both the data file and the OOB file", split(swapped)[0], "-w", split(swapped)[1])
    refuses("32-bit word are swapped", objcopy(DUMP, "--reverse-bytes=4"))
    refuses("inverted", DUMP.translate(bytes(range(255, -1, -1))))
    refuses("reverse order", DUMP.translate(bytes(int(f"{n:08b}"[::-1], 2) for n in range(256))))
    late = b"".join(b"\xff" + sector[:-1] for sector in sectors(DUMP))
    refuses("shifted: each sector comes 1 byte late", late)
    refuses("shifted: each sector comes 1 byte late", "--table", TABLE, late)
    refuses("shifted: each sector comes 2 bytes early", DUMP[2:])
    refuses("shifted: from about offset 10...., it comes 1 byte early",
            DUMP[:100000] + DUMP[100001:] + b"?")
    refuses(f"sectors take {SECTOR + 16} bytes each", bytes(16).join(sectors(DUMP)) + bytes(16))


def stray_oob():
    with_oob = made("extract", "--oob", DUMP)
    refuses("logical image with OOB bytes", with_oob)
    ubi = b"UBI#".ljust(fmt.HOMES * PART.dies // PART.blocks * PART.page, b"x") * 33
    pages = [ubi[at:at + PART.page] for at in range(0, len(ubi), PART.page)]
    for image in (with_oob[:20 * SECTOR], bytes(PART.oob).join(pages),
                  (b"x" * PART.page + b"\xff" * PART.oob) * 9):
        refuses("has OOB bytes after each page", FRESH, image, command="build")
    assert made("extract", made("build", "--no-oob", FRESH, image)).startswith(image)
    refuses("UBI image without OOB", "--oob", FRESH, ubi, command="build")


def in_two_files():
    data, oob = split(DUMP)
    reads(data, "--with-oob", oob)
    reads(data + bytes(9), "--with-oob", gzip.compress(oob), says="padding")
    refuses("without its OOB bytes; name their file with --with-oob", data)
    refuses("OOB bytes alone", oob[1:] + b"x")
    refuses("OOB bytes go after --with-oob", oob, "--with-oob", data)
    refuses("too short.*the OOB area", data, "--with-oob", oob[:-1])
    refuses("has its OOB bytes already", DUMP, "--with-oob", oob)


def two_dies():
    first, second = DUMP[:DIE], DUMP[DIE:]
    (data0, oob0), (data1, oob1) = split(first), split(second)
    reads(first, "--die1", second)
    reads(gzip.compress(first, 1), "--die1", second + bytes(5), says="padding")
    reads(data0, "--die1", data1, "--with-oob", oob0, "--with-oob", oob1)
    reads(data0, "--die1", data1, "--with-oob", oob0 + oob1)
    refuses("--die1 names", first)
    refuses("file3: too short.* a die of", first, "--die1", second[:-1])
    refuses("file3: it has a header of 64", first, "--die1", bytes(64) + second)
    refuses("file3: .*die 1: .*16-bit word are swapped; decompress", first, "--die1",
            gzip.compress(through(second, "dd", "conv=swab", "bs=1M", "status=none"), 1))
    refuses("dies are swapped", second, "--die1", first)
    refuses("read twice", first + first)
    assert "read twice" in tool("info", FRESH[:DIE] * 2).stderr
    assert tool("extract", first, "--die1", second, "file3").stderr.count("is an input")

    lost0, lost1 = without_tables(first), without_tables(second)
    reads("--table", TABLE, lost0 + lost1)
    for swapped in (second + first, lost1 + first, second + lost0, lost1 + lost0):
        refuses("dies are swapped", "--table", TABLE, "--stale", swapped)
    refuses("for another part", "--table", TABLE[:fmt.TABLE_SIZE], first)

    # With a single bad sector in each die, its junk decides; without that, a warning is left.
    for junk in (0, 255):
        good, bad = PART.fresh_sector(), bytes([junk]) * SECTOR
        dump = used(made("build", b"".join(good * at + bad + good * (fmt.SECTORS - at - 1)
                                           for at in (5000, 6000)), IMAGE[:1 << 19]))
        table, lost = made("save-table", dump), without_tables(dump)
        if junk == 255:
            reads("--table", table, lost, says="nothing in it shows which die is which")
        else:
            refuses("dies are swapped", "--table", table, lost[DIE:] + lost[:DIE])


def prospects():
    foreign = b"x" * SECTOR
    for blank, filled, verdict in ((17, 600, "possible, leaving 0 spares"),
                                   (18, 600, "only with erase-trust-blank, leaving 17"),
                                   (0, 618, "cannot be formatted: at most 617")):
        rest = PART.fresh_sector() * (fmt.SECTORS * PART.dies - blank - filled)
        done = tool("info", foreign * filled + b"\xff" * SECTOR * blank + rest)
        assert done.returncode == 1 and "did not write" in done.stderr, done
        assert f"{blank + filled} sectors have none: {blank} blank, {filled} not" in done.stdout
        assert verdict in done.stdout, done.stdout
        assert ("512  " + "U" * 11 + ("bbb." if blank else "UUU.")) in done.stdout, done.stdout


reads(DUMP)
for trial in ((two_dies, in_two_files) if PART.dies == 2 else
              (compressed, text, text_around_records, packed_inputs, padded, distorted, stray_oob,
               in_two_files, prospects)):
    trial()

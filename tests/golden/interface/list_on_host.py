# SPDX-License-Identifier: GPL-2.0-only
"""The host's part of list.inc: the checkout in $SRC, and its modules in this directory."""
import os
import re
import subprocess
from pathlib import Path
from typing import Any, Iterator

import yaml

SRC = Path(os.environ["SRC"])
# The others are helpers of the tests, which come and go with the tests that are run.
MODULES = ("hitachi-and", "hitachi-and-gpio", "hitachi-and-mmio", "superand", "nor29",
           "andsim", "superandsim", "nor29sim")


def output(*argv: Any, check: bool = True) -> str:
    return subprocess.run(argv, check=check, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT).stdout


def module(name: str) -> Iterator[str]:
    file = Path(f"{name}.ko").resolve()
    if not file.exists():
        return
    yield f"module {name}"
    for field, value in re.findall(r"(\w+)=([^\0]*)", modinfo_section(file)):
        if field == "alias":
            yield f"alias {name} {value}"
        elif field == "parmtype":
            yield f"parameter {name} {value.replace(':', ' ')}"
        elif field == "depends":
            yield from (f"needs {name} {other}" for other in value.split(",") if other)
    for section, symbol in re.findall(r"(\S+)\s+\w+ (__ksymtab_\w+)",
                                      output("objdump", "-t", file)):
        if symbol != section:
            licence = "GPL" if section == "__ksymtab_gpl" else "any"
            yield f"export {name} {symbol.removeprefix('__ksymtab_')} {licence}"


def modinfo_section(file: Path) -> str:
    output("objcopy", "-O", "binary", "-j", ".modinfo", file, "modinfo")
    return Path("modinfo").read_text()


def strings_in(node: Any) -> Iterator[str]:
    if isinstance(node, dict):
        yield from strings_in([value for key, value in node.items() if key != "description"])
    elif isinstance(node, list):
        for item in node:
            yield from strings_in(item)
    elif isinstance(node, str):
        yield node


def binding(file: Path) -> Iterator[str]:
    schema = yaml.safe_load(file.read_text())
    name = file.stem
    yield f"binding {name}"
    yield from (f"property {name} {key}" for key in schema["properties"])
    yield from (f"compatible {name} {text}"
                for text in strings_in(schema["properties"]["compatible"]))
    yield from (f"needs {name} {key}" for key in schema.get("required", []))


def build_tool(name: str) -> Path:
    tool = Path(name).resolve()
    output("make", "-C", SRC / "tools", f"O={tool.parent}", "CFLAGS=-O0", tool)
    return tool


def flags(tool: Path) -> Iterator[str]:
    """Those that the help names and the program takes."""
    text = output(tool, "--help")
    for short, long, value in re.findall(r"^  (-\w), (--[a-z0-9-]+)[= ]?([A-Z]*)", text, re.M):
        for flag in (short, long):
            # With --help after it, the program reads no chip.
            answer = output(tool, flag, "--help", "--help", check=False)
            if not re.search("(invalid|unrecognized|unknown) option", answer):
                yield f"{flag} {value}".strip()


def image_tool() -> Iterator[str]:
    tool = build_tool("hitachi-and-image")
    text = output(tool, "--help")
    for command, arguments in re.findall(r"^  ([a-z][a-z-]*)((?: [A-Z]+)+)  ", text, re.M):
        if "no command" not in output(tool, command, check=False):
            yield f"tool-command {command}{arguments}"
    yield from (f"tool-flag {flag}" for flag in flags(tool))


def reader() -> Iterator[str]:
    if (SRC / "tools/reader").exists():
        yield from (f"reader-flag {flag}" for flag in flags(build_tool("flash-reader")))


def overlays() -> Iterator[str]:
    """Their names and parameters stand in a Raspberry Pi's config.txt."""
    for file in SRC.glob("overlays/*.dts"):
        yield f"overlay {file.stem}"
        source = output("dtc", "-qq", "-@", "-O", "dts", file)
        for block in re.findall(r"__overrides__ {(.*?)};", source, re.S):
            names = set(re.findall(r"^\s*([\w-]+) =", block, re.M)) - {"phandle"}
            yield from (f"overlay {file.stem} {name}" for name in names)


def build_and_tests() -> Iterator[str]:
    rules = output("make", "-C", SRC, "-pRrq", "help", check=False)
    for target in re.findall(r"^([a-z_-]+):.*\n(?:#.*\n)*\t", rules, re.M):
        yield f"make-target {target}"
    for file in SRC.glob("drivers/**/Kconfig"):
        yield from (f"kconfig {name}"
                    for name in re.findall(r"^config (\w+)", file.read_text(), re.M))
    for flag in re.findall(r"^  (--[a-z]+)", output(SRC / "tests/run", "--help"), re.M):
        yield f"runner-flag {flag}"
    guest = SRC / "tests/guest"
    for file in (*guest.glob("lib/*.sh"), *guest.glob("*/lib.sh"), *guest.glob("*/*.inc")):
        place = "lib" if file.parent.name == "lib" else file.relative_to(guest)
        yield from (f"function {place} {name}"
                    for name in re.findall(r"^(\w+)\(\)", file.read_text(), re.M))


def main() -> None:
    os.environ["LC_ALL"] = "C"
    bindings = SRC.glob("Documentation/devicetree/bindings/mtd/*.yaml")
    for facts in (*map(module, MODULES), *map(binding, bindings), image_tool(), reader(),
                  overlays(), build_and_tests()):
        for fact in facts:
            print(fact)


if __name__ == "__main__":
    main()

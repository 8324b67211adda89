# SPDX-License-Identifier: GPL-2.0-only
"""The command line, and results in TAP."""
import argparse
import os
import re
import subprocess
import sys
import tempfile
import threading
import traceback
from collections import deque
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator, Optional

from . import catalog, cpio, extras, image, machine, rebuilt
from .catalog import Test
from .guests import GUESTS
from .host import CACHE, Error, require, run, say
from .image import Image
from .machine import Hang
from .modules import CHECKOUT, FAMILIES, jobs
from .session import Session
from .verdict import KERNEL_LINE, Verdict

LINES_SHOWN = 60


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tests/run", description="Run tests in QEMU guests.")
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="DIR, DIR/TEST[:VARIANT][@GUEST], or a .sh file")
    add("--guest", choices=catalog.PLACES, default="", help="run on this guest only")
    add("--long", action="store_true", help="include the long tests")
    add("--list", action="store_true", help="name the tests and run none")
    add("--needs", metavar="WORDS", help="build these families, whatever the headers say")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="a variable for the tests")
    add("--make", action="append", default=[], metavar="NAME=VALUE",
        help="a variable for the modules' build")
    add("--jobs", type=int, default=min(jobs(), 4), help="guests at once (default: cores)")
    add("--show", action="store_true", help="show the tests' output as it comes")
    add("--verbose", action="store_true", help="show the whole kernel log as well")
    add("--demo", action="store_true", help="--show, without TAP or the kernel's MTD tests")
    add("--shell", action="store_true", help="give a prompt in the guest")
    add("--kdir", choices=GUESTS, help="print a guest's kernel build tree")
    add("--source", action="store_true", help="print the tree of the ARM guest's kernel source")
    add("--program", choices=extras.PROGRAMS, help="print the archive of a program for --guest")
    add("--rebuilt", choices=rebuilt.BUILDS, help="print a rebuilt module of the stock guest")
    add("--require", nargs="+", metavar="PACKAGE", help="install Debian packages, or name them")
    return parser.parse_args()


class Report:
    def __init__(self, count: int, quiet: bool) -> None:
        self.passed = 0
        self.failed: list[str] = []
        self.quiet = quiet
        self.lock = threading.Lock()
        if not quiet:
            print(f"TAP version 13\n1..{count}", flush=True)

    def add(self, test: Test, verdict: Verdict) -> None:
        log = CACHE / CHECKOUT / "logs" / f"{test.name.replace('/', '-')}.log"
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text("".join(f"{line}\n" for line in verdict.lines))
        details = verdict.notes
        if verdict.problems:
            details = [*verdict.lines[-LINES_SHOWN:], *details,
                       *(f"FAILED: {problem}" for problem in verdict.problems[:10]), f"log: {log}"]
        with self.lock:
            if verdict.problems:
                self.failed.append(test.name)
            else:
                self.passed += 1
            if verdict.problems or not self.quiet:
                print(f"{'not ok' if verdict.problems else 'ok'} {self.passed + len(self.failed)}"
                      f" - {test.name} # {verdict.seconds:.1f} s")
                print("".join(f"#   {line}\n" for line in details), end="", flush=True)

    def close(self) -> int:
        if not self.quiet:
            for name in self.failed:
                print(f"# failed: {name}")
            print(f"{self.passed} passed, {len(self.failed)} failed")
        return 1 if self.failed else 0


def build_image(args: argparse.Namespace, name: str, tests: list[Test], scratch: Path) -> Image:
    needs = {need for test in tests for need in test.needs} if tests else set(FAMILIES)
    if args.needs is not None:
        needs = set(args.needs.split()) - {"none"}
    settings = [f"LOGLEVEL={8 if args.verbose else 5}", *args.set]
    return image.build(scratch / name, GUESTS[name], tests, needs, settings, not args.demo,
                       args.make)


def shell(args: argparse.Namespace, scratch: Path) -> int:
    guest = GUESTS[args.guest or "stock"]
    parts = build_image(args, guest.name, [], scratch)
    programs = scratch / "programs"
    (programs / "var/lock").mkdir(parents=True)
    for name in extras.AT_THE_PROMPT:
        try:
            run("tar", "-xf", extras.archive(name, guest), cwd=programs)
        except Error as error:
            say(f"the guest will lack {name}: {error}")
    initramfs = scratch / "initramfs"
    initramfs.write_bytes(parts.base.read_bytes() + parts.payload.read_bytes() +
                          cpio.pack(programs))
    memory = machine.Memory(guest.ram_size)
    argv = machine.command(guest, initramfs, guest.prompt_cmdline, "")
    return subprocess.call(argv + memory.options(), pass_fds=[memory.fd])


@contextmanager
def reporting_errors(session: Session, verdict: Verdict) -> Iterator[None]:
    """Whatever goes wrong fails this test, and the next gets a fresh guest."""
    try:
        yield
    except Hang:
        verdict.problems.append("hang: no result within the timeout")
    except Exception as error:
        text = str(error) if isinstance(error, Error) else traceback.format_exc()
        verdict.lines += text.splitlines()
        verdict.problems.append("the test could not run")
    if verdict.problems:
        session.stop()


def run_tests(args: argparse.Namespace, tests: list[Test], scratch: Path) -> int:
    require(*sorted({package for test in tests for package in test.words("packages")}))
    images = {name: build_image(args, name, mine, scratch) for name in GUESTS
              if (mine := [test for test in tests if test.guest == name])}
    showing = args.show or args.demo or args.verbose
    report = Report(len(tests), quiet=args.demo)
    queue = deque(sorted(tests, key=lambda test: (test.guest != "host", test.guest, test.own_boot)))

    def watch(line: str) -> None:
        if args.verbose or (showing and not KERNEL_LINE.match(line)):
            print(line, flush=True)

    def take() -> Optional[Test]:
        try:
            return queue.popleft()
        except IndexError:
            return None

    def work() -> None:
        session = Session(images, watch)
        following = take()
        while test := following:
            verdict = Verdict()
            with reporting_errors(session, verdict):
                session.run(test, verdict)
            following = take()
            with reporting_errors(session, verdict):
                session.hand_over(test, verdict, following)
            report.add(test, verdict)

    workers = [threading.Thread(target=work, daemon=True)
               for _ in range(1 if showing else max(1, args.jobs))]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    return report.close() or int(report.passed != len(tests))


def dispatch(args: argparse.Namespace, scratch: Path) -> int:
    if args.require:
        require(*args.require)
    elif args.kdir:
        print(GUESTS[args.kdir].kdir())
    elif args.source:
        print(GUESTS["arm"].source())
    elif args.program:
        print(extras.archive(args.program, GUESTS[args.guest or "stock"]))
    elif args.rebuilt:
        print(rebuilt.module(args.rebuilt))
    elif args.shell:
        return shell(args, scratch)
    elif args.list:
        for test in catalog.select(args.names, args.guest, args.long):
            print(test.name + (" (long)" if test.long else ""))
    else:
        return run_tests(args, catalog.select(args.names, args.guest, args.long), scratch)
    return 0


def main() -> int:
    args = parse_arguments()
    os.environ.update(setting.partition("=")[::2] for setting in args.set)
    try:
        if re.search(r"[\s:]", str(CACHE)):
            raise Error("the kernel's build takes no space or colon in a path, and the cache is "
                        f"'{CACHE}'; name another with MTD_TEST_CACHE")
        with tempfile.TemporaryDirectory(prefix="mtd-run-") as scratch:
            return dispatch(args, Path(scratch))
    except Error as error:
        print(f"Bail out! {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130

# SPDX-License-Identifier: GPL-2.0-only
"""Run tests one after another, keeping a guest up for as long as they pass."""
import os
import re
import shlex
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Callable, Optional

from . import machine, snapshot
from .catalog import Test
from .image import Image, guest_path
from .machine import Hang, Machine, Memory
from .verdict import KERNEL_LINE, Verdict

START_SECONDS = 60
LEAK_SCAN_SECONDS = 120
# A host test's timeout is in real time, so it leaves room for a busy machine.
HOST_SLACK = 5
MARK = re.compile(r"@@(\w+) ?(.*)")


class Session:
    def __init__(self, images: dict[str, Image], watch: Callable[[str], None]) -> None:
        self.images = images
        self.watch = watch
        self.machine: Optional[Machine] = None
        self.history: list[str] = []

    def stop(self) -> None:
        if self.machine:
            self.machine.stop()
            self.machine.memory.close()
        self.machine = None

    def run(self, test: Test, verdict: Verdict) -> None:
        run = self.run_on_host if test.guest == "host" else self.run_in_guest
        with tempfile.TemporaryDirectory(prefix="mtd-test-") as scratch:
            run(test, verdict, Path(scratch))

    def hand_over(self, last: Test, verdict: Verdict, following: Optional[Test]) -> None:
        """Stop the guest unless the following test can share it."""
        if following and following.guest == last.guest and not (
                last.own_boot or following.own_boot):
            return
        if self.machine and last.guest == "arm" and os.environ.get("LEAK_SCAN") != "no":
            self.scan_for_leaks(verdict)
        self.stop()

    def scan_for_leaks(self, verdict: Verdict) -> None:
        """A scan costs more than most tests do, so one covers all the tests of a boot."""
        assert self.machine
        self.machine.type("/src/tests/guest/leak-scan '' 1")
        if self.follow(verdict, Path("/"), LEAK_SCAN_SECONDS) != 0:
            verdict.problems.append(f"the leak scan failed after: {' '.join(self.history)}")

    def run_on_host(self, test: Test, verdict: Verdict, scratch: Path) -> None:
        start = time.monotonic()
        process = subprocess.Popen(["sh", "-eu", test.script], cwd=scratch, text=True,
                                   errors="replace", stdin=subprocess.DEVNULL,
                                   stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                   env={**machine.host_environment(), "VARIANT": test.variant},
                                   start_new_session=True)
        try:
            output, _ = process.communicate(timeout=int(test.header["timeout"]) * HOST_SLACK)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            verdict.lines = process.communicate()[0].splitlines()
            raise Hang from None
        # A test that fails may leave a guest of its own running.
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        verdict.lines = output.splitlines()
        for line in verdict.lines:
            self.watch(line)
        verdict.seconds = time.monotonic() - start
        verdict.close(process.returncode)

    def boot(self, test: Test, memory: Memory, scratch: Path) -> None:
        self.history = []
        image = self.images[test.guest]
        if (scratch / "next-cmdline").exists():
            cmdline = (scratch / "next-cmdline").read_text().strip()
            argv = machine.command(image.guest, None, cmdline, test.header["icount"])
            self.machine = Machine([*argv, "-kernel", str(scratch / "next-kernel")], memory)
            return
        self.machine = snapshot.resume(image, test, memory)
        self.machine.type(str(image.payload))

    def run_in_guest(self, test: Test, verdict: Verdict, scratch: Path) -> None:
        boots = int(test.header["boots"] or 1)
        for boot in range(1, boots + 1):
            if boot > 1 or not self.machine:
                size = self.images[test.guest].guest.ram_size
                memory = self.machine.memory if self.machine else Memory(size)
                self.boot(test, memory, scratch)
                if self.follow(verdict, scratch, START_SECONDS) is None:
                    verdict.problems.append("the guest did not boot")
                    return
            assert self.machine
            self.history.append(test.name)
            self.machine.type(shlex.join([guest_path(test.script), test.variant, str(boot)]))
            start = self.machine.cpu_seconds()
            status = self.follow(verdict, scratch, int(test.header["timeout"]))
            verdict.seconds += self.machine.cpu_seconds() - start
            if status is not None:
                if boot < boots:
                    verdict.problems.append(f"the test ended in boot {boot} of {boots}")
                verdict.close(status)
                return
            self.machine.stop()
        verdict.problems.append("the guest stopped before the test ended")

    def follow(self, verdict: Verdict, scratch: Path, seconds: int) -> Optional[int]:
        """Read the console until the guest is ready for a test; return the last one's status."""
        assert self.machine
        deadline = self.machine.cpu_seconds() + seconds
        partial = ""
        while (line := self.machine.read_line(deadline)) is not None:
            kernel = KERNEL_LINE.search(line)
            if not kernel:
                self.record(verdict, partial + line)
                partial = ""
                continue
            # The kernel may speak in the middle of a program's line.
            partial += line[:kernel.start()]
            mark = MARK.fullmatch(kernel[1])
            if not mark:
                self.record(verdict, kernel[0])
                verdict.kernel_said(kernel[1])
            elif mark[1] == "ready":
                return int(mark[2])
            elif mark[1] == "call":
                for error in self.machine.serve_call(scratch):
                    self.record(verdict, error)
            else:
                verdict.test_said(mark[1], mark[2])
        return None

    def record(self, verdict: Verdict, line: str) -> None:
        verdict.lines.append(line)
        self.watch(line)

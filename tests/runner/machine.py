# SPDX-License-Identifier: GPL-2.0-only
"""One QEMU process: its console, its memory and the calls it makes to the host."""
import ctypes
import errno
import json
import mmap
import os
import select
import signal
import socket
import struct
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Optional

from .guests.base import CALL_ADDR, CALL_SIZE, KEEP_ADDR, MIB, RAM_SIZE, Guest
from .host import CACHE, SRC, Error

STALL_SECONDS = 60
# struct call in tests/programs/hostcall.c: done, status, length, command; the data follows.
CALL = struct.Struct("<III4084s")
PR_SET_PDEATHSIG = 1
LIBC = ctypes.CDLL(None)


class Hang(Exception):
    pass


def die_with_parent() -> None:
    LIBC.prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def host_environment() -> dict[str, str]:
    return {**os.environ, "SRC": str(SRC), "MTD_TEST_CACHE": str(CACHE)}


def copy_ram(source: int, target: int) -> None:
    """Copy the pages of the kernel's part of RAM that have been touched."""
    end = 0
    while (start := next_data(source, end)) < KEEP_ADDR:
        end = min(os.lseek(source, start, os.SEEK_HOLE), KEEP_ADDR)
        os.lseek(target, start, os.SEEK_SET)
        while start < end:
            start += os.sendfile(target, source, start, end - start)


def next_data(fd: int, offset: int) -> int:
    try:
        return os.lseek(fd, offset, os.SEEK_DATA)
    except OSError as error:
        if error.errno != errno.ENXIO:
            raise
        return RAM_SIZE


class Memory:
    """The guest's RAM, which the host shares and a reboot does not clear."""

    def __init__(self, size: int = RAM_SIZE) -> None:
        self.size = size
        self.fd = os.memfd_create("guest")
        os.ftruncate(self.fd, size)
        self.window = mmap.mmap(self.fd, CALL_SIZE, offset=CALL_ADDR)

    def close(self) -> None:
        self.window.close()
        os.close(self.fd)

    def save(self, file: Path) -> None:
        with file.open("wb") as target:
            copy_ram(self.fd, target.fileno())

    def load(self, file: Path) -> None:
        with mmap.mmap(self.fd, KEEP_ADDR) as ram:
            ram.madvise(mmap.MADV_REMOVE)
        with file.open("rb") as source:
            copy_ram(source.fileno(), self.fd)

    def options(self) -> list[str]:
        return ["-m", str(self.size // MIB), "-machine", "memory-backend=ram", "-object",
                f"memory-backend-file,id=ram,size={self.size},share=on,mem-path=/dev/fd/{self.fd}"]


def command(guest: Guest, initramfs: Optional[Path], cmdline: str, icount: str) -> list[str]:
    """Without icount the guest runs in real time, as a person at its prompt expects."""
    return [*guest.qemu(), "-accel", "tcg", "-nodefaults", "-nic", "none", "-display", "none",
            "-no-reboot", "-chardev", "stdio,id=console,signal=off",
            *(["-icount", f"shift={icount},sleep=off"] if icount and guest.virtual_time else []),
            *(["-initrd", str(initramfs)] if initramfs else []), "-append",
            f"{guest.cmdline} panic=-1 printk.devkmsg=on printk.time=1 no_console_suspend "
            f"loglevel=5 {cmdline}"]


class Machine:
    def __init__(self, argv: list[str], memory: Memory) -> None:
        self.memory = memory
        self.pending = b""
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self.process = subprocess.Popen(
                [*argv, *memory.options(), "-chardev", f"socket,id=qmp,fd={theirs.fileno()}",
                 "-mon", "qmp,mode=control"], pass_fds=[memory.fd, theirs.fileno()], bufsize=0,
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                preexec_fn=die_with_parent)
            self.monitor = ours.makefile("rw")
        self.ask("qmp_capabilities")

    def ask(self, order: str, **arguments: object) -> dict[str, Any]:
        """Give QEMU's monitor an order."""
        with suppress(ConnectionError):
            print(json.dumps({"execute": order, "arguments": arguments}), file=self.monitor,
                  flush=True)
            for line in self.monitor:
                if "error" in (reply := json.loads(line)):
                    raise Error(f"QEMU refused {order}: {reply['error']['desc']}")
                if "return" in reply:
                    return reply["return"]
        raise Error(f"QEMU stopped: {self.process.communicate()[0].decode()}")

    def migrate(self, order: str, shell_command: str) -> None:
        """Save or load all of the machine's state but its RAM, and leave it stopped."""
        self.ask("stop")
        self.ask("migrate-set-capabilities",
                 capabilities=[{"capability": "x-ignore-shared", "state": True}])
        self.ask(order, uri=f"exec:{shell_command}")
        while (status := self.ask("query-migrate").get("status")) != "completed":
            if status == "failed":
                raise Error(f"QEMU could not {order}")
            time.sleep(0.01)

    def type(self, line: str) -> None:
        assert self.process.stdin
        self.process.stdin.write(f"{line}\n".encode())

    def stop(self) -> None:
        with suppress(ConnectionError), self.process:
            self.process.kill()
            self.monitor.close()

    def cpu_seconds(self) -> float:
        """Timeouts count QEMU's CPU time, which a busy host does not stretch."""
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def read_line(self, deadline: float) -> Optional[str]:
        """Return the console's next line, or None when QEMU has ended."""
        assert self.process.stdout
        idle = 0
        while b"\n" not in self.pending:
            used = self.cpu_seconds()
            if used > deadline or idle > STALL_SECONDS:
                raise Hang
            if not select.select([self.process.stdout], [], [], 1)[0]:
                idle = idle + 1 if self.cpu_seconds() == used else 0
            elif data := self.process.stdout.read(65536):
                self.pending += data
                if b"\n" not in data:
                    time.sleep(0.002)  # the serial port gives a byte at a time
            else:
                return None
        line, _, self.pending = self.pending.partition(b"\n")
        return line.decode(errors="replace").replace("\r", "")

    def serve_call(self, directory: Path) -> list[str]:
        """Run the command that hostcall asks for and return its error output."""
        window = self.memory.window
        _, _, length, text = CALL.unpack_from(window)
        self.ask("stop")
        done = subprocess.run(["sh", "-ec", text.partition(b"\0")[0]], cwd=directory,
                              input=window[CALL.size:CALL.size + length], capture_output=True,
                              env=host_environment())
        if len(done.stdout) > CALL_SIZE - CALL.size:
            done = subprocess.CompletedProcess([], 1, b"", b"hostcall: too much output")
        window[CALL.size:CALL.size + len(done.stdout)] = done.stdout
        struct.pack_into("<II", window, 4, done.returncode & 0xff, len(done.stdout))
        struct.pack_into("<I", window, 0, 1)
        self.ask("cont")
        return done.stderr.decode(errors="replace").splitlines()

# SPDX-License-Identifier: GPL-2.0-only
"""One QEMU process: its console, its memory and the calls it makes to the host."""
import ctypes
import mmap
import os
import select
import signal
import struct
import subprocess
import time
from pathlib import Path
from typing import Optional

from .guests import CALL_ADDR, CALL_SIZE, MIB, RAM_SIZE, Guest
from .host import CACHE, SRC

STALL_SECONDS = 60
# struct call in tests/tools/hostcall.c: done, status, length, command; the data follows.
CALL = struct.Struct("<III4084s")
PR_SET_PDEATHSIG = 1
LIBC = ctypes.CDLL(None)


class Hang(Exception):
    pass


def die_with_parent() -> None:
    LIBC.prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def host_environment() -> dict[str, str]:
    return {**os.environ, "SRC": str(SRC), "MTD_TEST_CACHE": str(CACHE)}


class Memory:
    """The guest's RAM, which the host shares and a reboot does not clear."""

    def __init__(self) -> None:
        self.fd = os.memfd_create("guest")
        os.ftruncate(self.fd, RAM_SIZE)
        self.window = mmap.mmap(self.fd, CALL_SIZE, offset=CALL_ADDR)

    def close(self) -> None:
        self.window.close()
        os.close(self.fd)


def command(guest: Guest, memory: Memory, initramfs: Path, cmdline: str, icount: str) -> list[str]:
    """Without icount the guest runs in real time, as a person at its prompt expects."""
    return [*guest.qemu(), "-accel", "tcg", "-nodefaults", "-nic", "none", "-display", "none",
            "-no-reboot", "-chardev", f"stdio,id=console,signal={'on' if icount else 'off'}",
            "-m", str(RAM_SIZE // MIB), "-machine", "memory-backend=ram", "-object",
            f"memory-backend-file,id=ram,size={RAM_SIZE},share=on,mem-path=/dev/fd/{memory.fd}",
            *(["-icount", f"shift={icount},sleep=off"] if icount else []),
            "-initrd", str(initramfs), "-append",
            f"{guest.cmdline} panic=-1 printk.devkmsg=on printk.time=1 no_console_suspend "
            f"{cmdline}"]


class Machine:
    def __init__(self, argv: list[str], memory: Memory) -> None:
        self.memory = memory
        self.process = subprocess.Popen(argv, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        stderr=subprocess.STDOUT, pass_fds=[memory.fd], bufsize=0,
                                        preexec_fn=die_with_parent)
        self.pending = b""

    def stop(self) -> None:
        with self.process:
            self.process.kill()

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
        self.process.send_signal(signal.SIGSTOP)
        done = subprocess.run(["sh", "-ec", text.partition(b"\0")[0]], cwd=directory,
                              input=window[CALL.size:CALL.size + length], capture_output=True,
                              env=host_environment())
        if len(done.stdout) > CALL_SIZE - CALL.size:
            done = subprocess.CompletedProcess([], 1, b"", b"hostcall: too much output")
        window[CALL.size:CALL.size + len(done.stdout)] = done.stdout
        struct.pack_into("<II", window, 4, done.returncode & 0xff, len(done.stdout))
        struct.pack_into("<I", window, 0, 1)
        self.process.send_signal(signal.SIGCONT)
        return done.stderr.decode(errors="replace").splitlines()

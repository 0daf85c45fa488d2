"""A program in a real pseudo-terminal. POSIX only."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import time


class Terminal:
    def __init__(self, command, size=(120, 36), **environment):
        self.master, self.slave = pty.openpty()
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
        self.modes_before = termios.tcgetattr(self.slave)
        inherited = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        usual = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "PYTHONUTF8": "1"}
        self.output = bytearray()
        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            command,
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            env=inherited | usual | environment,
            start_new_session=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)

    def send(self, keys):
        os.write(self.master, keys.encode())

    def read(self, seconds):
        """Return what arrives next, or nothing if the terminal stays quiet so long."""
        data = os.read(self.master, 1 << 16) if select.select([self.master], [], [], seconds)[0] else b""
        self.output += data
        return data

    def until(self, text, seconds=60):
        """Read until the text arrives, and return the time at which it did."""
        start, deadline = len(self.output), time.perf_counter() + seconds
        while text.encode() not in self.output[start:]:
            if not self.read(max(deadline - time.perf_counter(), 0)):
                raise TimeoutError(f"{text!r} did not come. The output ends: {self.output[-600:]!r}")
        return time.perf_counter()

    def settle(self, seconds=0.3):
        """Read until the terminal has been quiet so long, and return the time of the last byte."""
        last = time.perf_counter()
        while self.read(seconds):
            last = time.perf_counter()
        return last

    def peak_megabytes(self):
        with open(f"/proc/{self.process.pid}/status") as status:  # noqa: PTH123
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024

"""The devices of the guest of scripts/test-devices, and the packaged service as its unit starts it."""

import array
import json
import re
import shlex
import socket
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any, Callable

PACKAGE = Path("/package")
LOG = Path("/tmp/host.log")
# The guest is emulated, and some twenty times as slow as the machine.
TIMEOUT_SECONDS = 120
RAW = ["-q", "-t", "raw", "-f", "S16_LE", "-r", "48000", "-c", "2", "-B", "500000"]
# What is played into this end of the loopback card comes to the host's input, and the host's output comes out here.
FAR_END = ["-D", "plughw:Loopback,1"]


def expect(what: str, holds: Callable[[], bool]) -> None:
    """Poll until a condition holds, or end the scenario with the host's log."""
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not holds():
        if time.monotonic() > deadline:
            raise SystemExit(f"FAIL {what}\n{LOG.read_text()}")
        time.sleep(0.3)
    print(f"ok   {what}")


def plug(module: str, *options: str) -> None:
    subprocess.run(["chroot", "/modules", "/bin/busybox", "modprobe", module, *options], check=True)


def bind(device: str, action: str) -> "subprocess.Popen[bytes]":
    """Pull a device with "unbind", or put it back with "bind". A pull ends only once nobody has the device open."""
    driver = device.split(".")[0]
    return subprocess.Popen(["sh", "-c", f"echo {device} >/sys/bus/platform/drivers/{driver}/{action}"])


def send_midi(message: str) -> None:
    subprocess.run(["amidi", "-p", "hw:VirMIDI,0", "-S", message], check=True)


def output_levels() -> tuple[float, float]:
    """Play 0.25 into the card's inputs, and return the median size of the samples on each of its outputs.

    Silent samples are left out unless they are nearly all, since the emulated machine has dropouts.
    """
    tone = Path("/tmp/input.raw")
    tone.write_bytes(array.array("h", [8192]).tobytes() * 2 * 48000 * 6)
    with subprocess.Popen(["aplay", *FAR_END, *RAW, str(tone)], stderr=subprocess.DEVNULL) as player:
        recorded = subprocess.run(["timeout", "20", "arecord", *FAR_END, *RAW, "-d", "2"], capture_output=True).stdout
        player.kill()
    samples = array.array("h", recorded[: len(recorded) // 4 * 4])
    if not samples:
        return (-1, -1)

    def level(channel: int) -> float:
        sounding = [abs(sample) for sample in samples[channel::64] if sample]
        return statistics.median(sounding) / 32768 if len(sounding) > 30 else 0

    return (level(0), level(1))


class Service:
    """The host, started with the command line of the packaged unit and its default flags."""

    def __init__(self) -> None:
        unit = next(PACKAGE.glob("**/systemd/system/pedalhost.service")).read_text()
        flags = re.findall(r'^PEDALHOST_FLAGS="(.*)"', (PACKAGE / "etc/default/pedalhost").read_text(), re.M)[0]
        command = shlex.split(re.findall(r"^ExecStart=(.*)", unit, re.M)[0].replace("$PEDALHOST_FLAGS", flags))
        command[0] = str(PACKAGE / "usr/lib/pedalhost/bin" / Path(command[0]).name)
        with LOG.open("w") as log:
            self.process = subprocess.Popen(command, cwd="/var/lib/pedalhost", stdout=log, stderr=log)
        expect("the service starts", lambda: "mod-host ready!" in LOG.read_text())
        self.socket = socket.create_connection(("127.0.0.1", 5555))

    def send(self, command: str) -> str:
        self.socket.sendall(command.encode() + b"\0")
        reply = b""
        while not reply.endswith(b"\0"):
            part = self.socket.recv(1 << 16)
            if not part:
                raise SystemExit(f"FAIL the host has ended\n{LOG.read_text()}")
            reply += part
        return reply[:-1].decode()

    def obey(self, *commands: str) -> None:
        for command in commands:
            if not re.fullmatch(r"resp \d+", self.send(command)):
                raise SystemExit(f"FAIL {command}: {self.send('last_error')}\n{LOG.read_text()}")

    def ask(self, query: str) -> Any:
        """Return a query's answer, or an empty one if the host is between two servers."""
        reply = self.send(query)
        return json.loads(reply.removeprefix("resp 0 ")) if reply.startswith("resp 0 ") else {}

    def shows(self, key: str, value: object) -> bool:
        return bool(self.ask("status").get(key) == value)

    def plays_on(self, card: str) -> bool:
        status = self.ask("status")
        return bool(status.get("card") == card and status["jack_running"] and status["instances"])

    def stop(self) -> None:
        self.socket.close()
        self.process.terminate()
        self.process.wait()

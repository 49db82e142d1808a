"""The JACK server, host and connections that a part runs against."""

import json
import os
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from rig import Failure, Host, Jack, Stream, build_probe, jackd, stop, tail

TEST = "urn:pedalhost:test:"
HANG_SECONDS = 30.0
# jackd flags under which a late client delays the cycle instead of losing it, so that a busy machine does not break the
# audio.
SYNCHRONOUS = ["--no-realtime", "--sync", "--timeout", "5000"]

cached_probe = cache(build_probe)


@dataclass(frozen=True)
class Config:
    launcher: str
    plugins: Path
    server: str
    engine: str
    seed: int
    folder: Path


class Server(Jack):
    """The conformance kit's server and probe, with a choice of jackd's flags."""

    def __init__(
        self, config: Config, flags: Sequence[str] = SYNCHRONOUS, period: int = 256, installed: bool = False
    ) -> None:
        plugins = f"{config.plugins}:/usr/lib/lv2" if installed else str(config.plugins)
        audio = replace(jackd(config.server, flags, period), environment={"LV2_PATH": plugins})
        super().__init__(config.server, audio, cached_probe(config.folder), config.folder / "jackd.log")

    def close(self) -> bool:
        """Stop the probe and the server. It waits long for the server, because a killed one keeps its slot in JACK."""
        assert self.probe.stdin
        self.probe.stdin.close()
        try:
            self.probe.wait(10)
        except subprocess.TimeoutExpired:
            stop(self.probe, 1)
        stop(self.server, 30)
        for leftover in Path("/dev/shm").glob(f"jack_sem.{os.getuid()}_{self.name}_*"):
            leftover.unlink(missing_ok=True)
        return self.server.returncode == 0

    def measure(self, channel: int) -> dict[str, float]:
        words = self.ask(f"measure {channel}").split()
        return dict(zip(words[::2], map(float, words[1::2])))


class Connection:
    """One control connection. A reply that does not come counts as a hang."""

    def __init__(self, host: Host) -> None:
        self.stream: Stream = host.open_stream(host.port)

    def close(self) -> None:
        self.stream.close()

    def reply(self, to: str) -> str:
        message = self.stream.read(HANG_SECONDS)
        if message is None:
            raise Failure(f"no reply in {HANG_SECONDS:.0f} s to {to[:80]!r}")
        return message

    def ask(self, command: str) -> str:
        self.stream.write(command.encode() + b"\0")
        return self.reply(command)

    def do(self, command: str) -> str:
        reply = self.ask(command)
        if not reply.startswith("resp ") or reply.startswith("resp -"):
            raise Failure(f"{command[:80]} -> {reply}; {self.ask('last_error')}")
        return reply

    def query(self, command: str) -> Any:
        return json.loads(self.do(command).removeprefix("resp 0 "))


@contextmanager
def running_host(config: Config, server: Server, *flags: str) -> Iterator[tuple[Host, Connection]]:
    command = [config.launcher, "--engine", config.engine, *flags]
    with closing(Host(command, server, config.folder / "host.log", feedback_port=True)) as host:
        try:
            with closing(Connection(host)) as connection:
                yield host, connection
        except (Failure, OSError) as failure:
            state = "runs" if host.process.poll() is None else f"ended with {host.process.returncode}"
            raise Failure("\n  ".join([str(failure), f"the host {state}", *tail(host.log)])) from failure


def require(holds: bool, message: str) -> None:
    if not holds:
        raise Failure(message)

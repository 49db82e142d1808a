"""The part "clients": eight badly behaved clients send random commands while a test tone plays."""

import socket
import struct
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from random import Random

import random_commands
from footprint import Footprint, cpu_seconds, footprint, growth
from harness import Config, Connection, Server, require, running_host
from nulltest import INSTANCE, Tone
from rig import Host

CLIENTS = 8
ROUNDS = 10
MEAN_PAUSE = 0.25
REPLIES = ("resp ", "not found", "few arguments", "many arguments")


class Client:
    def __init__(self, host: Host, seed: str) -> None:
        self.host, self.random = host, Random(seed)
        self.counts: Counter[str] = Counter()
        self.slowest = 0.0

    def run(self, until: float) -> None:
        while time.monotonic() < until:
            with closing(Connection(self.host)) as connection:
                manner = self.random.choices(["polite", "vanishing", "deaf"], [3, 2, 1])[0]
                self.counts[f"{manner} connections"] += 1
                if manner == "deaf":
                    # The replies exceed the sockets' buffers, so that the host has to hold them.
                    connection.stream.write(b"subscribe\0" + b"help\0" * 1000)
                for _ in range(self.random.randrange(1, 120)):
                    if time.monotonic() < until:
                        self.send(connection, listens=manner != "deaf")
                if manner == "vanishing":
                    self.vanish(connection)

    def send(self, connection: Connection, listens: bool) -> None:
        command, start = random_commands.command(self.random), time.monotonic()
        connection.stream.write(command + b"\0")
        self.counts["commands"] += 1
        if listens:
            while not (reply := connection.reply(repr(command))).startswith(REPLIES):
                self.counts["feedback messages"] += 1
                require(time.monotonic() < start + 60, f"only feedback follows {command[:80]!r}")
            self.slowest = max(self.slowest, time.monotonic() - start)
            if reply.startswith("resp ") and not reply.startswith("resp -"):
                verb = command.split()[0].decode()
                self.counts[f"{verb} done" if verb in ("add", "connect", "snapshot_load") else "others done"] += 1
        time.sleep(self.random.uniform(0, 2 * MEAN_PAUSE))

    def vanish(self, connection: Connection) -> None:
        """Prepare to disconnect with one command unanswered and another half sent, by a TCP reset or a normal close."""
        whole, cut = random_commands.command(self.random), random_commands.command(self.random)
        connection.stream.write(whole + b"\0" + cut[: self.random.randrange(len(cut))])
        if self.random.randrange(2):
            connection.stream.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))


def idle_footprint(host: Host, connection: Connection) -> Footprint:
    """Remove all instances but the tone's and measure the host.

    Footprints are comparable only with the same board and connections.
    """
    time.sleep(0.5)
    # A command that was cut short may have added an instance under another number.
    for entry in connection.query("instance_list"):
        if entry["instance"] != INSTANCE:
            connection.do(f"remove {entry['instance']}")
    time.sleep(0.5)
    return footprint(host.process.pid)


def run(config: Config, minutes: float) -> None:
    with closing(Server(config)) as server, running_host(config, server) as (host, connection):
        tone = Tone(server, connection)
        clients = [Client(host, f"{config.seed} {number}") for number in range(CLIENTS)]
        samples: list[Footprint] = []
        breaks, start = 0, time.monotonic()
        with ThreadPoolExecutor(CLIENTS) as pool:
            for number in range(1, ROUNDS + 1):
                jobs = [pool.submit(client.run, start + minutes * 60 * number / ROUNDS) for client in clients]
                while wait(jobs, timeout=1).not_done:
                    breaks += tone.broke()
                for job in jobs:
                    job.result()
                samples.append(idle_footprint(host, connection))
                breaks += tone.broke()
                print(f"  {time.monotonic() - start:.0f} s: {samples[-1]}; {breaks} breaks in the tone")
        load = cpu_seconds(host.process.pid) / (time.monotonic() - start)
        tone.check_detects_fault()
    counts = sum((client.counts for client in clients), Counter[str]())
    print("  " + ", ".join(f"{count} {name}" for name, count in sorted(counts.items())))
    print(f"  slowest reply {max(client.slowest for client in clients):.2f} s; the host took {load:.1%} of a core")
    faults = growth(samples) + ([f"the tone broke {breaks} times"] if breaks else [])
    faults += [f"no {verb} succeeded" for verb in ("add", "connect") if not counts[f"{verb} done"]]
    require(not faults, "; ".join(faults))

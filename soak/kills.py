"""The part "kills": SIGKILL during board_save leaves the old board or the new one, whole."""

import statistics
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from random import Random

from harness import TEST, Config, Connection, Server, require, running_host
from rig import Failure, Host

KEEPERS = (1, 2)  # instances of the keeper plugin; each plays its state into the probe input of its number

Board = dict[str, object]


def build(connection: Connection, take: int) -> None:
    """Build the board for one round.

    Successive boards differ in every aspect, so that a mixture of two matches neither.
    """
    connection.do("remove -1")
    for snapshot in connection.query("snapshot_list"):
        connection.do(f"snapshot_remove {snapshot['name']}")
    for keeper in KEEPERS:
        connection.do(f"add {TEST}keeper {keeper}")
        connection.do(f"connect effect_{keeper}:out meter:in_{keeper}")
        connection.do(f"param_set {keeper} keep {(take % 400 * 2 + keeper) / 1000}")
    for instance in range(3, 4 + take % 3):
        connection.do(f"add {TEST}gain {instance}")
        connection.do(f"param_set {instance} gain {take % 400 / 100}")
        connection.do(f"connect effect_{instance - 1}:out effect_{instance}:in")
    connection.do("wait_audio_cycle")
    for keeper in KEEPERS:
        connection.do(f"param_set {keeper} keep 0")  # so that only the state can bring the level back
    connection.do(f"snapshot_save take{take}")


def observe(server: Server, connection: Connection) -> Board:
    connection.do("wait_audio_cycle")
    plugins = {entry["instance"]: entry["uri"] for entry in connection.query("instance_list")}
    return {
        "plugins": plugins,
        "gains": {n: connection.do(f"param_get {n} gain") for n in plugins if n not in KEEPERS},
        "connections": sorted((entry["source"], entry["destination"]) for entry in connection.query("connection_list")),
        "snapshots": [entry["name"] for entry in connection.query("snapshot_list")],
        "states": [steady_level(server, keeper) for keeper in KEEPERS],
    }


def steady_level(server: Server, channel: int) -> float:
    """Return the constant level at a probe input, measuring again after a fade or a dropped cycle."""
    for _ in range(30):
        reading = server.measure(channel)
        if reading["peak"] > 0 and abs(reading["peak"] - reading["mean"]) < 1e-5:
            return round(reading["peak"], 4)
    raise Failure(f"keeper {channel} plays no steady level: {reading}")


def save_seconds(connection: Connection, folder: Path) -> float:
    connection.do(f'board_save "{folder}"')  # a warm-up, since the first save spends its time loading classes
    start = time.monotonic()
    connection.do(f'board_save "{folder}"')
    return time.monotonic() - start


def kill_while_saving(host: Host, connection: Connection, folder: Path, delay: float) -> bool:
    """Send board_save, kill the host after `delay` seconds, and return whether the save had been answered."""
    connection.stream.write(f'board_save "{folder}"\0'.encode())
    time.sleep(delay)
    host.process.kill()
    host.process.wait()
    reply = None
    with suppress(Failure, ConnectionError):
        reply = connection.stream.read(1)
    require(reply in (None, "resp 0"), f"board_save -> {reply}")
    return reply is not None


@contextmanager
def fresh_start(config: Config, *flags: str) -> Iterator[tuple[Server, Host, Connection]]:
    """Start a host on a new server, because jackd can get stuck while it drops killed clients."""
    # The timeout is short because jackd waits it out several times for each killed client.
    with closing(Server(config, ["--no-realtime", "--timeout", "20"])) as server:
        with running_host(config, server, *flags) as (host, connection):
            yield server, host, connection


def run(config: Config, kills: int) -> None:
    random, folder = Random(config.seed), config.folder / "board"
    outcomes: Counter[str] = Counter()
    durations: list[float] = []
    with fresh_start(config) as (server, _, connection):
        build(connection, 0)
        allowed = {"first": observe(server, connection)}
        connection.do(f'board_save "{folder}"')
    for take in range(1, 4 * kills + 10):
        flags = [] if take % 2 else [f"--board={folder}"]
        with fresh_start(config, *flags) as (server, host, connection):
            if not flags:
                connection.do(f'board_load "{folder}"')
            found = observe(server, connection)
            matches = [name for name, board in allowed.items() if board == found]
            require(bool(matches), f"take {take} found {found}, not one of {allowed}")
            outcomes.update(matches)
            if outcomes["old"] + outcomes["new"] == kills:
                break
            build(connection, take)
            new = observe(server, connection)
            require(new["states"] != found["states"], "the new board has the old one's state")
            durations.append(save_seconds(connection, config.folder / "rehearsal"))
            answered = kill_while_saving(host, connection, folder, random.uniform(0, statistics.median(durations)))
            allowed = {"answered": new} if answered else {"old": found, "new": new}
    print(f"  kills before the reply: {outcomes['old']} left the old board, {outcomes['new']} the new one")
    print(
        f"  kills after it: {outcomes['answered']}, all new; a save takes {statistics.median(durations) * 1e3:.0f} ms"
    )
    require(outcomes["old"] + outcomes["new"] == kills, "too few kills came during a save")

"""The part "kills": SIGKILL during board_save leaves the old board or the new one, whole."""

import statistics
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from random import Random

from rig import Failure, Host
from stage import TEST, Server, Setting, Talk, hosting, require

KEEPERS = (1, 2)  # instances of the keeper plugin; each plays its state into the probe input of its number

Board = dict[str, object]


def build(talk: Talk, take: int) -> None:
    """Build the board for one round.

    Successive boards differ in every aspect, so that a mixture of two matches neither.
    """
    talk.do("remove -1")
    for snapshot in talk.query("snapshot_list"):
        talk.do(f"snapshot_remove {snapshot['name']}")
    for keeper in KEEPERS:
        talk.do(f"add {TEST}keeper {keeper}")
        talk.do(f"connect effect_{keeper}:out meter:in_{keeper}")
        talk.do(f"param_set {keeper} keep {(take % 400 * 2 + keeper) / 1000}")
    for instance in range(3, 4 + take % 3):
        talk.do(f"add {TEST}gain {instance}")
        talk.do(f"param_set {instance} gain {take % 400 / 100}")
        talk.do(f"connect effect_{instance - 1}:out effect_{instance}:in")
    talk.do("wait_audio_cycle")
    for keeper in KEEPERS:
        talk.do(f"param_set {keeper} keep 0")  # so that only the state can bring the level back
    talk.do(f"snapshot_save take{take}")


def observe(server: Server, talk: Talk) -> Board:
    talk.do("wait_audio_cycle")
    plugins = {entry["instance"]: entry["uri"] for entry in talk.query("instance_list")}
    return {
        "plugins": plugins,
        "gains": {n: talk.do(f"param_get {n} gain") for n in plugins if n not in KEEPERS},
        "connections": sorted((entry["source"], entry["destination"]) for entry in talk.query("connection_list")),
        "snapshots": [entry["name"] for entry in talk.query("snapshot_list")],
        "states": [steady_level(server, keeper) for keeper in KEEPERS],
    }


def steady_level(server: Server, channel: int) -> float:
    """Return the constant level at a probe input, measuring again after a fade or a dropped cycle."""
    for _ in range(30):
        heard = server.hear(channel)
        if heard["peak"] > 0 and abs(heard["peak"] - heard["mean"]) < 1e-5:
            return round(heard["peak"], 4)
    raise Failure(f"keeper {channel} plays no steady level: {heard}")


def save_seconds(talk: Talk, folder: Path) -> float:
    talk.do(f'board_save "{folder}"')  # a warm-up, since the first save spends its time loading classes
    start = time.monotonic()
    talk.do(f'board_save "{folder}"')
    return time.monotonic() - start


def kill_while_saving(host: Host, talk: Talk, folder: Path, delay: float) -> bool:
    """Send board_save, kill the host after `delay` seconds, and return whether the save had been answered."""
    talk.stream.write(f'board_save "{folder}"\0'.encode())
    time.sleep(delay)
    host.process.kill()
    host.process.wait()
    reply = None
    with suppress(Failure, ConnectionError):
        reply = talk.stream.read(1)
    require(reply in (None, "resp 0"), f"board_save -> {reply}")
    return reply is not None


@contextmanager
def fresh_start(setting: Setting, *flags: str) -> Iterator[tuple[Server, Host, Talk]]:
    """Start a host on a new server, because jackd can get stuck while it drops killed clients."""
    # The timeout is short because jackd waits it out several times for each killed client.
    with closing(Server(setting, ["--no-realtime", "--timeout", "20"])) as server:
        with hosting(setting, server, *flags) as (host, talk):
            yield server, host, talk


def run(setting: Setting, kills: int) -> None:
    random, folder = Random(setting.seed), setting.folder / "board"
    outcomes: Counter[str] = Counter()
    durations: list[float] = []
    with fresh_start(setting) as (server, _, talk):
        build(talk, 0)
        allowed = {"first": observe(server, talk)}
        talk.do(f'board_save "{folder}"')
    for take in range(1, 4 * kills + 10):
        flags = [] if take % 2 else [f"--board={folder}"]
        with fresh_start(setting, *flags) as (server, host, talk):
            if not flags:
                talk.do(f'board_load "{folder}"')
            found = observe(server, talk)
            matches = [name for name, board in allowed.items() if board == found]
            require(bool(matches), f"take {take} found {found}, not one of {allowed}")
            outcomes.update(matches)
            if outcomes["old"] + outcomes["new"] == kills:
                break
            build(talk, take)
            new = observe(server, talk)
            require(new["states"] != found["states"], "the new board has the old one's state")
            durations.append(save_seconds(talk, setting.folder / "rehearsal"))
            answered = kill_while_saving(host, talk, folder, random.uniform(0, statistics.median(durations)))
            allowed = {"answered": new} if answered else {"old": found, "new": new}
    print(f"  kills before the reply: {outcomes['old']} left the old board, {outcomes['new']} the new one")
    print(
        f"  kills after it: {outcomes['answered']}, all new; a save takes {statistics.median(durations) * 1e3:.0f} ms"
    )
    require(outcomes["old"] + outcomes["new"] == kills, "too few kills came during a save")

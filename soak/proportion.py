"""Checks that costs grow linearly: ten times the input may cost ten times the time and memory, but not a hundred."""

import time
from collections.abc import Callable
from pathlib import Path

from compare import resident_mib
from harness import TEST, Config, Connection, Server, require, running_host

MAX_RATIO = 25
REPEATS = 3
# Smaller figures are noise, so they are rounded up to these.
MINIMUM = {"ms": 2.0, "MiB": 1.0}

Work = Callable[[Connection, Path, int], dict[str, float]]


def milliseconds(connection: Connection, *commands: str) -> float:
    start = time.monotonic()
    for command in commands:
        connection.do(command)
    return (time.monotonic() - start) * 1e3


def board(connection: Connection, folder: Path, plugins: int) -> dict[str, float]:
    connection.do("remove -1")
    adds = [f"add {TEST}gain {n}" for n in range(plugins)]
    connects = [f"connect effect_{n - 1}:out effect_{n}:in" for n in range(1, plugins)]
    times = {"build": milliseconds(connection, *adds, *connects, "port_list")}
    times["save"] = milliseconds(connection, f'board_save "{folder}/board"')
    times["remove"] = milliseconds(connection, "remove -1", "port_list")
    times["load"] = milliseconds(connection, f'board_load "{folder}/board"', "port_list")
    require(len(connection.query("instance_list")) == plugins, "the loaded board lacks plugins")
    return times


def script(connection: Connection, folder: Path, lines: int) -> dict[str, float]:
    connection.do("remove -1")
    connection.do(f"add {TEST}gain 0")
    (folder / "script").write_text("".join(f"param_set 0 gain {n / lines * 2}\n" for n in range(1, lines + 1)))
    times = {"load": milliseconds(connection, f'load "{folder}/script"')}
    require(connection.do("param_get 0 gain") == "resp 0 2.0000", "the script's last line did not run")
    return times


def usual_sizes(engine: str) -> dict[str, tuple[Work, int]]:
    # The clients engine gets few plugins: JACK tells every client of every change, so its cost is not linear.
    return {"plugins": (board, 20 if engine == "graph" else 5), "script lines": (script, 1000)}


def costs(config: Config, server: Server, work: Work, size: int) -> dict[tuple[str, str], float]:
    """Return the best time of each step on a fresh host, and the memory that the host gained."""
    with running_host(config, server) as (host, connection):
        work(connection, config.folder, 2)  # a warm-up that loads the classes
        before = resident_mib(host.process.pid)
        runs = [work(connection, config.folder, size) for _ in range(REPEATS)]
        gained = resident_mib(host.process.pid) - before
        connection.do("remove -1")  # clients that a host leaves behind would stall the server for the next one
    return {(step, "ms"): min(run[step] for run in runs) for step in runs[0]} | {("memory", "MiB"): gained}


def check(config: Config, server: Server, name: str, work: Work, usual: int) -> None:
    small, large = (costs(config, server, work, size) for size in (usual, 10 * usual))
    steep = []
    for (step, unit), cost in small.items():
        ratio = large[step, unit] / max(cost, MINIMUM[unit])
        print(f"  {usual} and {10 * usual} {name}, {step}: {cost:.1f} and {large[step, unit]:.1f} {unit}, {ratio:.1f}x")
        if ratio > MAX_RATIO:
            steep.append(step)
    require(not steep, f"out of proportion: {', '.join(steep)}")

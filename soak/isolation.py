"""The parts "isolation" and "collection": whatever befalls an isolated plugin, the host and a tone go on."""

import os
import shutil
import signal
import statistics
import time
from contextlib import closing, suppress
from pathlib import Path
from random import Random

from footprint import footprint, growth
from harness import HANG_SECONDS, TEST, Config, Connection, Server, require, running_host
from nulltest import Tone

MAX_RETURN_SECONDS = 2


def children(pid: int) -> list[int]:
    found = []
    for task in Path(f"/proc/{pid}/task").iterdir():
        with suppress(OSError):  # the thread has ended meanwhile
            found += [int(child) for child in (task / "children").read_text().split()]
    return found


def kill_all(pids: list[int]) -> None:
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


def await_return(connection: Connection, killed: list[int]) -> float:
    """Wait until instance 0 runs in a process that has not been killed, and return the seconds that this took."""
    start = time.monotonic()
    while True:
        plugin = connection.query("instance_info 0")
        require(not plugin["health"]["stopped"], f"the plugin was given up: {plugin['health']}")
        if plugin["process"] and plugin["process"]["id"] not in killed:
            return time.monotonic() - start
        require(time.monotonic() - start < HANG_SECONDS, "the plugin has not come back")
        time.sleep(0.01)


def kill_at_random(config: Config, kills: int) -> None:
    """Kill a plugin's process while it plays, and in a quarter of the rounds its successor too, while that starts."""
    random = Random(config.seed)
    with closing(Server(config)) as server, running_host(config, server) as (host, connection):
        tone = Tone(server, connection)
        tone.check_detects_fault()
        for command in (f"add {TEST}ruinous 0", "param_set 0 keep 0.25", "wait_audio_cycle", "isolate 0 1"):
            connection.do(command)
        pid, done, samples, times = host.process.pid, 0, [], []
        while done < kills:
            killed = []
            for longest in (0.05, 0.4)[: 2 if random.random() < 0.25 else 1]:
                time.sleep(random.uniform(0, longest))
                living = [child for child in children(pid) if child not in killed]
                kill_all(living)
                killed += living
            done += len(killed)
            times.append(await_return(connection, killed))
            require(not tone.broke(), f"the tone broke at kill {done}")
            require(len(children(pid)) <= 1, f"the host has {len(children(pid))} processes")
            samples.append(footprint(pid))
        await_return(connection, [])
        connection.do("connect effect_0:out meter:in_1")
        connection.do("wait_audio_cycle")
        require(abs(server.measure(1)["peak"] - 0.25) < 0.01, "the plugin has lost its state")
        print(f"  {done} kills; back after {statistics.median(times):.2f} s as a rule, and {max(times):.2f} s at most")
        print(f"  halfway {samples[len(samples) // 2]}; at the end {samples[-1]}")
        require(not growth(samples), "; ".join(growth(samples)))
        require(max(times) <= MAX_RETURN_SECONDS, "the plugin came back too late")


def visit(connection: Connection, uri: str, folder: Path) -> str:
    """Add, run, save, restore and remove a plugin. Return what went wrong with it, or an empty string."""
    problem = ""
    state = folder / "state"
    shutil.rmtree(state, ignore_errors=True)
    steps = ["wait_audio_cycle", f"state_save {state}", f"state_load {state}", "wait_audio_cycle"]
    for command in [f'add "{uri}" 0', *steps]:
        if not problem and connection.ask(command).startswith("resp -"):
            problem = connection.ask("last_error")
    problem = problem or connection.query("instance_info 0")["health"]["cause"]
    connection.do("remove 0")
    return problem


def walk_collection(config: Config, walks: int) -> None:
    """Take every installed plugin through its life in a process of its own, in a new order in each walk."""
    random = Random(config.seed)
    with closing(Server(config, installed=True)) as server:
        with running_host(config, server, "--isolate", "all") as (host, connection):
            uris = [plugin["uri"] for plugin in connection.query("plugin_list") if not plugin["uri"].startswith(TEST)]
            problems: dict[str, str] = {}
            for walk in range(1, walks + 1):
                random.shuffle(uris)
                problems |= {uri: problem for uri in uris if (problem := visit(connection, uri, config.folder))}
                print(f"  walk {walk} through {len(uris)} plugins: {footprint(host.process.pid)}")
            for uri, problem in problems.items():
                print(f"  {uri}: {problem}")
            require(not problems, f"{len(problems)} plugins failed, and the host lived")

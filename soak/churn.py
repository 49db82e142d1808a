"""The part "churn": adds and removes plugins in the signal path of a real-time server."""

import os
import time
from contextlib import closing, suppress
from random import Random

from footprint import footprint, growth
from harness import TEST, Config, Server, require, running_host
from nulltest import Tone

PERIOD = 64
SAMPLES = 10
OUTPUTS = {"gain": "out", "delay": "out", "pair": "sum", "worker": "out", "keeper": "out"}


def is_real_time(pid: int) -> bool:
    for thread in os.listdir(f"/proc/{pid}/task"):
        with suppress(ProcessLookupError):
            if os.sched_getscheduler(int(thread)) & ~os.SCHED_RESET_ON_FORK in (os.SCHED_FIFO, os.SCHED_RR):
                return True
    return False


def run(config: Config, cycles: int) -> None:
    random = Random(config.seed)
    with closing(Server(config, ["-R", "-P", "70"], PERIOD)) as server, running_host(config, server) as (
        host,
        connection,
    ):
        connection.do("wait_audio_cycle")
        granted = is_real_time(server.server.pid) and is_real_time(host.process.pid)
        print(f"  real-time priority is {'in force' if granted else 'NOT permitted here'}; {PERIOD} frames")
        samples, slowest, start = [], 0.0, time.monotonic()
        for cycle in range(1, cycles + 1):
            plugin, instance, began = random.choice(list(OUTPUTS)), random.randrange(100), time.monotonic()
            connection.do(f"add {TEST}{plugin} {instance}")
            connection.do(f"connect effect_{instance}:{OUTPUTS[plugin]} system:playback_1")
            if random.randrange(2):  # otherwise the plugin is removed before or during its first cycle
                connection.do("wait_audio_cycle")
            connection.do(f"remove {instance}")
            slowest = max(slowest, time.monotonic() - began)
            if cycle * SAMPLES % cycles < SAMPLES:
                samples.append(footprint(host.process.pid))
                print(f"  {cycle} after {time.monotonic() - start:.0f} s: {samples[-1]}")
        print(f"  slowest add, connect and remove {slowest:.2f} s; {connection.query('status')['xruns']} xruns")
        require(connection.query("instance_list") == [], "instances are left")
        left = [port["name"] for port in connection.query("port_list") if "effect_" in port["name"]]
        require(not left, f"ports are left: {left}")
        tone = Tone(server, connection)
        # This server drops late cycles, so one measurement without a break is enough.
        require(any(not tone.broke() for _ in range(20)), "the host no longer plays")
    faults = growth(samples)
    require(not faults, "; ".join(faults))

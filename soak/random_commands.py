"""Generates random commands, none of which touches the test tone's instance, a file or the network."""

from random import Random

from harness import TEST

# None of these numbers is the test tone's instance, even when a command is cut short.
INSTANCES = range(10, 22)
PLUGINS = ["gain", "gain", "delay", "pair", "worker", "keeper"]
INPUTS = ["in", "in", "in", "a", "b"]
OUTPUTS = ["out", "out", "out", "sum", "difference"]
CONTROLS = ["gain", "gain", "frames", "feedback", "keep", ":bypass"]
QUERIES = ["instance_list", "connection_list", "port_list", "status", "cpu_load", "last_error", "snapshot_list", "help"]


def garbage(random: Random) -> bytes:
    noise = bytes(byte for byte in random.randbytes(random.randrange(1, 2000)) if byte not in b"\0\r\n")
    return random.choice(
        [b"?" + noise, b"param_get " + noise, b'add "unclosed', b"param_set 10 gain nan", b"bypass 1e99 x", b"connect"]
    )


def command(random: Random) -> bytes:
    pick = random.choice
    one, name = pick(INSTANCES), f"scene{random.randrange(6)}"
    source = pick([f"effect_{pick(INSTANCES)}:{pick(OUTPUTS)}"] * 4 + ["gen:out_2"])
    sink = pick([f"effect_{one}:{pick(INPUTS)}"] * 4 + ["system:playback_1"])
    weights = {
        f"add {TEST}{pick(PLUGINS)} {one}": 8,
        f"remove {one}": 4,
        f"connect {source} {sink}": 16,
        f"disconnect {source} {sink}": 4,
        f"param_set {one} {pick(CONTROLS)} {random.uniform(-2, 2):.3f}": 20,
        f"param_get {one} {pick(CONTROLS)}": 5,
        f"bypass {one} {random.randrange(2)}": 8,
        f"bypass_mode {one} {pick(['fade', 'hard', 'trails', 'sleep'])}": 2,
        f"monitor_output {one} runs": 2,
        f"instance_info {one}": 4,
        pick(QUERIES): 8,
        f"snapshot_save {name}": 3,
        f"snapshot_load {name}": 2,
        f"snapshot_load {name} {random.randrange(2000)}": 2,
        f"snapshot_remove {name}": 1,
        "subscribe": 1,
        "": 6,
    }
    return random.choices(list(weights), list(weights.values()))[0].encode() or garbage(random)

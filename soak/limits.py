"""The part "limits": with a small heap, the host accepts what docs/protocol.md allows and quickly refuses more."""

import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress

import proportion
from harness import HANG_SECONDS, TEST, Config, Connection, Server, require, running_host
from rig import LOOPBACK, Failure, Host

MIB = 1 << 20
FULL = "resp -901"
QUICK_SECONDS = 2.0


@contextmanager
def quickly(what: str) -> Iterator[None]:
    start = time.monotonic()
    yield
    seconds = time.monotonic() - start
    print(f"  {what}: refused in {seconds * 1e3:.0f} ms")
    require(seconds < QUICK_SECONDS, f"{what}: the refusal took too long")


def expect(reply: str, wanted: str) -> None:
    require(reply == wanted, f"got {reply[:80]!r}, not {wanted!r}")


def rest_of(connection: Connection) -> bytes:
    """Return everything that arrives until the host closes the connection."""
    chunks = [connection.stream.pending]
    connection.stream.connection.settimeout(HANG_SECONDS)
    with suppress(ConnectionResetError):
        while chunk := connection.stream.connection.recv(MIB):
            chunks.append(chunk)
    return b"".join(chunks)


def expect_disconnect(connection: Connection, status: str) -> None:
    expect(rest_of(connection).decode(), status + "\0")


def command_length(config: Config, host: Host, connection: Connection) -> None:
    connection.do("cpu_load".ljust(4 * MIB))
    for size in (4 * MIB + 1, 40 * MIB):
        with closing(Connection(host)) as other:
            other.do("cpu_load")  # after a NUL, a short pause no longer ends a command
            with quickly(f"a command of {size} bytes"):
                with suppress(ConnectionError):
                    other.stream.write(b"cpu_load".ljust(size) + b"\0")
                expect_disconnect(other, FULL)


def connections(config: Config, host: Host, connection: Connection) -> None:
    with ExitStack() as stack:
        for _ in range(127):
            stack.enter_context(closing(Connection(host))).do("cpu_load")
        with quickly("connection 129"), closing(Connection(host)) as extra:
            expect_disconnect(extra, FULL)


def unread_replies(config: Config, host: Host, connection: Connection) -> None:
    size = len(connection.do("help"))
    with closing(Connection(host)) as non_reader:
        with quickly("160 MiB of unread replies"):
            deadline = time.monotonic() + HANG_SECONDS
            with suppress(ConnectionError):
                non_reader.stream.write(b"help\0" * (160 * MIB // size))
            while "unread" not in host.log.read_text():
                require(time.monotonic() < deadline, "the log names no unread replies")
                time.sleep(0.01)
        require(len(rest_of(non_reader)) < 32 * MIB, "the replies were kept")


def waiting_feedback(config: Config, host: Host, connection: Connection) -> None:
    connection.do(f"add {TEST}gain 0")
    backlog = 12 * MIB // len(connection.do("help"))
    for command, count in (("bypass_mode 0 hard", 20_000), (f"snapshot_set scene 0 1 {'x' * 1000} 1", 3000)):
        with closing(Connection(host)) as late:
            late.do("subscribe")
            # Unread replies fill the sockets, so that all feedback has to wait.
            late.stream.write(b"help\0" * backlog + b"param_set 0 gain %d\0" % (mark := count // 10_000))
            deadline = time.monotonic() + HANG_SECONDS
            while connection.do("param_get 0 gain") != f"resp 0 {mark:.4f}":
                require(time.monotonic() < deadline, "the host stopped reading from a client within its limit")
            for _ in range(count):
                connection.do(command)
            connection.do("bypass_mode 0 sleep")
            received = list(iter(lambda: late.reply("subscribe"), "bypass_mode 0 sleep"))
        kept = [message for message in received if message.startswith(command.split()[0])]
        dropped = sum(int(message.split()[1]) for message in received if message.startswith("dropped "))
        characters = sum(map(len, kept))
        print(f"  {count} waiting messages: {len(kept)} kept, of {characters} characters; {dropped} dropped")
        require(0 < len(kept) <= 8192 and characters <= MIB, "too much feedback was kept, or none")
        require(len(kept) + dropped >= count, "messages were lost without notice")


def mappings(config: Config, host: Host, connection: Connection) -> None:
    if config.engine == "clients":
        print("  MIDI mappings: left to the graph engine, as JACK has too few clients for that many controls")
        return
    controls = [f"{n} {symbol}" for n in range(1025) for symbol in ("frames", "feedback", "reports", ":bypass")]
    for instance in range(1025):
        connection.do(f"preload {TEST}delay {instance}")
    for control in controls[:4096]:
        connection.do(f"midi_map {control} 0 7 0 1")
    with quickly("MIDI mapping 4097"):
        expect(connection.ask(f"midi_map {controls[4096]} 0 7 0 1"), FULL)


def conditions(config: Config, host: Host, connection: Connection) -> None:
    connection.do(f"add {TEST}gain 0")
    with socket.create_server((LOOPBACK, 0)) as listener:
        expect(connection.ask(f"monitor {LOOPBACK} {listener.getsockname()[1]} 1"), "resp 0")
        for number in range(4096):
            connection.do(f"param_monitor 0 gain > {number + 5}")
        with quickly("condition 4097"):
            expect(connection.ask("param_monitor 0 gain > 4"), FULL)


def scripts(config: Config, host: Host, connection: Connection) -> None:
    path = config.folder / "script"
    for depth in range(1, 10):
        path.with_suffix(f".{depth}").write_text(f'load "{path}.{depth - 1}"\n' if depth > 1 else "cpu_load\n")
    connection.do(f'load "{path}.8"')
    with quickly("scripts 9 deep"):
        expect(connection.ask(f'load "{path}.9"'), FULL)
    comments = (b"#" * 1023 + b"\n") * (16 * 1024)
    path.write_bytes(comments)
    connection.do(f'load "{path}"')
    for size in (64 * MIB + 1, 160 * MIB):
        with path.open("ab") as file:
            file.truncate(size)
        with quickly(f"a script of {size} bytes"):
            expect(connection.ask(f'load "{path}"'), FULL)


def token_time(config: Config, server: Server) -> None:
    token = config.folder / "token"
    token.touch(0o600)
    token.write_text("open-sesame-open-sesame\n")
    with running_host(config, server, f"--token-file={token}") as (host, connection):
        connection.do(f"auth {token.read_text().strip()}")
        start = time.monotonic()
        with closing(Connection(host)) as silent:
            expect_disconnect(silent, "resp -902")
        seconds = time.monotonic() - start
        print(f"  no token: refused after {seconds:.1f} s")
        require(10 <= seconds < 10 + QUICK_SECONDS, "that is not the stated time")
        connection.do("cpu_load")


CHECKS: list[Callable[[Config, Host, Connection], None]] = [
    command_length,
    connections,
    unread_replies,
    waiting_feedback,
    mappings,
    conditions,
    scripts,
]


def run(config: Config) -> None:
    faults = []

    @contextmanager
    def noting(name: str) -> Iterator[None]:
        try:
            yield
        except Failure as failure:
            faults.append(f"{name}: {failure}")

    with closing(Server(config)) as server:
        server.environment["PEDALHOST_JAVA_OPTIONS"] = "-Xmx64m"
        for check in CHECKS:
            with noting(check.__name__), running_host(config, server) as (host, connection):
                connection.do("wait_audio_cycle")
                check(config, host, connection)
                connection.do("wait_audio_cycle")
                require("OutOfMemory" not in host.log.read_text(), "the host ran out of memory")
        with noting("token_time"):
            token_time(config, server)
        for name, (work, usual) in proportion.usual_sizes(config.engine).items():
            with noting(name):
                proportion.check(config, server, name, work, usual)
    require(not faults, "\n  ".join(faults))

"""Plays a test tone through one plugin, and checks every sample with a null test.

The plugin inverts the tone, and the probe's first input adds the original. Any lost, late or changed sample leaves a
remainder there, whose peak the probe holds. The second input hears the plugin alone.
"""

from harness import TEST, Connection, Server, require

INSTANCE = 9000
LEVEL = 0.5
SILENT = 1e-5


class Tone:
    def __init__(self, server: Server, connection: Connection) -> None:
        self.server, self.connection = server, connection
        connection.do(f"add {TEST}gain {INSTANCE}")
        connection.do(f"param_set {INSTANCE} gain -1")
        connection.do(f"connect gen:out_1 effect_{INSTANCE}:in")
        connection.do(f"connect effect_{INSTANCE}:out meter:in_1")
        connection.do(f"connect effect_{INSTANCE}:out meter:in_2")
        server.ask("wire gen:out_1 meter:in_1")
        server.ask(f"play 1 {LEVEL} 441")
        server.measure(2)  # outlasts the plugin's fade-in
        server.ask("clear")

    def broke(self) -> bool:
        """Say whether the tone has been wrong since the last call."""
        absent = abs(self.server.measure(2)["peak"] - LEVEL) > 0.01
        remainder = self.server.measure(1)["held"] > SILENT
        if remainder:
            self.server.ask("clear")
        return absent or remainder

    def check_detects_fault(self) -> None:
        for command in (f"param_set {INSTANCE} gain -0.999", f"param_set {INSTANCE} gain -1"):
            self.connection.do(command)
            self.connection.do("wait_audio_cycle")
        require(self.broke(), "the check of the tone missed a deliberate fault")

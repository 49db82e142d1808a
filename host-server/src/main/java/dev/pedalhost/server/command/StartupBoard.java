package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Loads the board or script that the host plays when it starts, or when a session is opened. */
public final class StartupBoard {
    private StartupBoard() {}

    /**
     * Loads a board's folder, or runs a script. Returns false if lines of the script failed in a strict load, after reporting them to
     * {@code log}. Throws if the board cannot be loaded or the script cannot be read.
     */
    public static boolean play(
            Dispatcher dispatcher, Path board, Tolerance tolerance, Session session, Consumer<String> log) {
        if (!dispatcher.host().boardStore().isFolder(board)) {
            return run(dispatcher, Script.read(board), session, log) || tolerance == Tolerance.PARTIAL;
        }
        dispatcher.host().boardStore().load(board, tolerance);
        dispatcher
                .host()
                .boards()
                .absentPorts()
                .forEach(port -> log.accept("the board's port " + port + " is not there"));
        return true;
    }

    /**
     * Runs a script and logs each failure. Returns true if the only lines that failed name absent ports of other
     * programs, such as those of an unplugged controller.
     */
    private static boolean run(Dispatcher dispatcher, Script script, Session session, Consumer<String> log) {
        Map<Script.Line, Refusal> failures = new ScriptRunner(dispatcher).run(script, session);
        failures.values().forEach(failure -> log.accept(failure.explanation()));
        return failures.keySet().stream()
                .map(Script.Line::call)
                .allMatch(call -> namesAbsentOutsidePort(dispatcher.host(), call));
    }

    private static boolean namesAbsentOutsidePort(Host host, Call call) {
        List<String> present =
                host.connections().ports().stream().map(Patchbay.Port::name).toList();
        List<String> absent = Stream.of(Args.PORT, Args.OTHER_PORT)
                .filter(call::has)
                .map(call::get)
                .filter(port -> !present.contains(port))
                .toList();
        return !absent.isEmpty() && absent.stream().noneMatch(Engine::isOfInstance);
    }
}

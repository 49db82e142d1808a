package dev.pedalhost.server.command;

import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.Status;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs scripts, which are files of commands, through the dispatcher. It may be called on any thread. */
final class ScriptRunner {
    private static final int MAX_DEPTH = 8;

    private final Dispatcher dispatcher;

    ScriptRunner(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    /** Runs every line, even after one has failed, and returns the failures, each with its file and line number. */
    Map<Script.Line, Refusal> run(Script script, Session session) {
        Map<Script.Line, Refusal> failures = new LinkedHashMap<>();
        session.scriptDepth++;
        for (Script.Line line : script.lines()) {
            try {
                dispatcher.run(line.call(), session);
            } catch (Refusal refusal) {
                failures.put(line, refusal.at(line.place()));
            }
        }
        session.scriptDepth--;
        return failures;
    }

    /** Runs a file for the command {@code load}. If any lines fail, it throws the first failure. */
    String load(Path file, Session session) {
        if (session.scriptDepth >= MAX_DEPTH) {
            throw new Refusal(Status.FULL, "scripts load one another more than " + MAX_DEPTH + " deep");
        }
        List<Refusal> failures = List.copyOf(run(Script.read(file), session).values());
        if (failures.isEmpty()) {
            return Bindings.DONE;
        }
        Refusal first = failures.get(0);
        String more = failures.size() == 1 ? "" : " (and " + (failures.size() - 1) + " more lines failed)";
        throw new Refusal(
                first.reply().startsWith("resp") ? first.reply() : Status.REFUSED.reply(), first.explanation() + more);
    }
}

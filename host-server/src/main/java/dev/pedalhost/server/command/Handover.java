package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Carries all that a host was doing over to a fresh one. What fails is told, and the rest goes on. */
final class Handover {
    private final Host old;
    private final Host fresh;
    private final Consumer<String> log;

    Handover(Host old, Host fresh, Consumer<String> log) {
        this.old = old;
        this.fresh = fresh;
        this.log = log;
    }

    /** {@code bindings} are those of the fresh host. */
    void rebuild(Bindings bindings) {
        Path file = fresh.scratch().freshPath();
        Session session = new Session();
        session.scriptDepth++;
        attempt(() -> {
            Board board = new ScriptWriter(old).saveForHandover(file);
            for (Script.Line line : Script.read(file).lines()) {
                attempt(() -> bindings.of(line.call().command()).handler().reply(line.call(), session));
            }
            fresh.boards().inherit(old.boards().name(), board);
        });
    }

    /** Takes over the values that clients set during the rebuild. */
    void catchUp() {
        fresh.setProcessing(old.isProcessing());
        for (Instance before : old.rack().instances()) {
            Instance after = fresh.rack().find(before.number());
            for (Control control : before.controls().all()) {
                Control successor = after == null ? null : after.controls().find(control.symbol());
                if (successor != null && control.isSetting() && control.get() != successor.get()) {
                    successor.set(control.get());
                }
            }
        }
    }

    void attempt(Runnable step) {
        try {
            step.run();
        } catch (HostException | Refusal e) {
            log.accept("while rebuilding the board: " + e.getMessage());
        }
    }
}

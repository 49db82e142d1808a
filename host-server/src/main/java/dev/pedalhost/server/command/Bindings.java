package dev.pedalhost.server.command;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threading;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Numbers;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Maps each command to its handler, and to the kind of thread on which that handler must run. */
final class Bindings {
    static final String DONE = "resp 0";

    /** Runs a command and returns its reply. */
    @FunctionalInterface
    interface Handler {
        String reply(Call call, Session session);
    }

    record Binding(Handler handler, Threading threading) {}

    private final Map<Command, Binding> bindings = new HashMap<>();

    void bind(Command command, Threading threading, Handler handler) {
        if (bindings.put(command, new Binding(handler, threading)) != null) {
            throw new IllegalStateException(command.name() + " is bound twice");
        }
    }

    void immediate(Command command, Handler handler) {
        bind(command, Threading.IMMEDIATE, handler);
    }

    void immediate(Command command, Consumer<Call> action) {
        immediate(command, answeringSuccess(action));
    }

    void blocking(Command command, Handler handler) {
        bind(command, Threading.BLOCKING, handler);
    }

    void blocking(Command command, Consumer<Call> action) {
        blocking(command, answeringSuccess(action));
    }

    void onControlThread(Command command, Handler handler) {
        bind(command, Threading.CONTROL_THREAD, handler);
    }

    void onControlThread(Command command, Consumer<Call> action) {
        onControlThread(command, answeringSuccess(action));
    }

    private static Handler answeringSuccess(Consumer<Call> action) {
        return (call, session) -> {
            action.accept(call);
            return call.command().successReply();
        };
    }

    /** Throws if a declared command has no handler. */
    void requireComplete() {
        Language.commands().forEach(this::of);
    }

    Binding of(Command command) {
        Binding binding = bindings.get(command);
        if (binding == null) {
            throw new IllegalStateException(command.name() + " is declared, but not bound");
        }
        return binding;
    }

    static String number(float value) {
        return DONE + " " + Numbers.fixed(value, 4);
    }

    /**
     * Runs an action for each instance that the command lists. If one entry fails, the others still run, and the
     * command then fails.
     */
    static void forEachInstance(Call call, IntConsumer action) {
        HostException.tryEach(call.entries(Args.INSTANCES), entry -> action.accept(entry.get(Args.INSTANCE)));
    }
}

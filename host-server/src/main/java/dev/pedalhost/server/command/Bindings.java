package dev.pedalhost.server.command;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.Numbers;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** What each command does, and on which threads it may. */
final class Bindings {
    static final String DONE = "resp 0";

    /** What mod-host's mapping and monitoring commands answer when they succeed. */
    static final String YES = "resp 1";

    @FunctionalInterface
    interface Handler {
        String reply(Call call, Session session);
    }

    record Binding(Handler handler, Dispatcher.Pace pace) {}

    private final Map<Command, Binding> bindings = new HashMap<>();

    void immediate(Command command, Handler handler) {
        bindings.put(command, new Binding(handler, Dispatcher.Pace.IMMEDIATE));
    }

    void immediate(Command command, Consumer<Call> action) {
        immediate(command, done(action));
    }

    void blocking(Command command, Handler handler) {
        bindings.put(command, new Binding(handler, Dispatcher.Pace.BLOCKING));
    }

    void blocking(Command command, Consumer<Call> action) {
        blocking(command, done(action));
    }

    void structural(Command command, Handler handler) {
        bindings.put(command, new Binding(handler, Dispatcher.Pace.STRUCTURAL));
    }

    void structural(Command command, Consumer<Call> action) {
        structural(command, done(action));
    }

    private static Handler done(Consumer<Call> action) {
        return (call, session) -> {
            action.accept(call);
            return DONE;
        };
    }

    Binding of(Command command) {
        return requireNonNull(bindings.get(command), command.name());
    }

    static String number(float value) {
        return DONE + " " + Numbers.fixed(value, 4);
    }

    /** A bad entry does not stop the others. The first failure is the command's. */
    static void forEachInstance(Call call, IntConsumer action) {
        HostException.tryEach(call.entries(Args.INSTANCES), entry -> action.accept(entry.get(Args.INSTANCE)));
    }
}

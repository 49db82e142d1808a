package dev.pedalhost.app.shell;

import dev.pedalhost.protocol.Arg;
import dev.pedalhost.protocol.Command;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The argument that comes next in a half-typed command, and the last instance number typed before it, which is empty if
 * there is none.
 */
record CompletionPoint(Arg<?> arg, String instance) {
    /** Finds the argument that follows the typed words. Returns null if the command is complete. */
    static @Nullable CompletionPoint after(Command command, List<String> typed) {
        for (List<Arg<?>> form : command.forms()) {
            CompletionPoint point = walk(form, typed);
            if (point != null) {
                return point;
            }
        }
        return null;
    }

    private static @Nullable CompletionPoint walk(List<Arg<?>> form, List<String> typed) {
        Deque<Arg<?>> ahead = new ArrayDeque<>(form);
        String instance = "";
        for (String word : typed) {
            Arg<?> arg = ahead.poll();
            if (arg == null) {
                return null;
            }
            instance = arg.topic() == Arg.Topic.INSTANCE ? word : instance;
            int entries = word.matches("\\d{1,4}") ? Integer.parseInt(word) : 0;
            for (int field = entries * arg.entry().size() - 1; field >= 0; field--) {
                ahead.push(arg.entry().get(field % arg.entry().size()));
            }
        }
        return ahead.isEmpty() ? null : new CompletionPoint(ahead.getFirst(), instance);
    }
}

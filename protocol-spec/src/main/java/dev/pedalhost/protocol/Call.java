package dev.pedalhost.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A command with the values of its arguments, or one entry of a list in it. */
public final class Call {
    private final Command command;
    private final List<String> words;
    private final List<Arg<?>> args;
    private final Object[] values;

    private Call(Command command, List<String> words, List<Arg<?>> args) {
        this.command = command;
        this.words = words;
        this.args = args;
        this.values = new Object[args.size()];
    }

    static Call read(Command command, List<Arg<?>> form, List<String> words) {
        if (words.size() - 1 < form.size()) {
            throw wrongCount(Refusal.FEW_ARGUMENTS, command);
        }
        // As in mod-host, words after a list are not counted.
        if (words.size() - 1 > form.size()
                && (form.isEmpty() || form.get(form.size() - 1).entry().isEmpty())) {
            throw wrongCount(Refusal.MANY_ARGUMENTS, command);
        }
        Call call = new Call(command, words, form);
        call.readFrom(1);
        return call;
    }

    private static Refusal wrongCount(String reply, Command command) {
        return new Refusal(reply, "too " + reply + "; usage: " + String.join(", or ", command.usage()));
    }

    /** Returns the index of the first word that is left. */
    private int readFrom(int start) {
        int at = start;
        for (int i = 0; i < values.length; i++) {
            if (at == words.size()) {
                throw new Refusal(Status.BAD_OPERATOR_OR_LIST, "a list is shorter than its count says");
            }
            Arg<?> arg = args.get(i);
            values[i] = arg.read(words.get(at++));
            if (!arg.entry().isEmpty()) {
                at = readEntries(i, at);
            }
        }
        return at;
    }

    private int readEntries(int index, int start) {
        Arg<?> list = args.get(index);
        int count = (Integer) values[index];
        if (count < list.fewestEntries()) {
            throw new Refusal(Status.BAD_OPERATOR_OR_LIST, "a list cannot have " + count + " entries here");
        }
        List<Call> entries = new ArrayList<>();
        int at = start;
        while (entries.size() < count) {
            Call entry = new Call(command, words, list.entry());
            at = entry.readFrom(at);
            entries.add(entry);
        }
        values[index] = entries;
        return at;
    }

    public Command command() {
        return command;
    }

    /** Whether the form that was used has this argument. */
    public boolean has(Arg<?> arg) {
        return args.contains(arg);
    }

    @SuppressWarnings("unchecked") // the argument's own reader made the value
    public <T> T get(Arg<T> arg) {
        return (T) valueOf(arg);
    }

    public <T> T getOr(Arg<T> arg, T otherwise) {
        return has(arg) ? get(arg) : otherwise;
    }

    /** The constant that a choice names. */
    public <E extends Enum<E>> E choice(Arg<String> arg, Class<E> type) {
        return Enum.valueOf(type, get(arg).toUpperCase(Locale.ROOT));
    }

    @SuppressWarnings("unchecked") // readEntries made the value
    public List<Call> entries(Arg<Integer> list) {
        return (List<Call>) valueOf(list);
    }

    private Object valueOf(Arg<?> arg) {
        for (int i = 0; i < values.length; i++) {
            if (args.get(i) == arg) {
                return values[i];
            }
        }
        throw new IllegalArgumentException(command.name() + " has no argument " + arg.usage());
    }

    /** The command as one tidy line. */
    @Override
    public String toString() {
        return Words.join(words);
    }
}

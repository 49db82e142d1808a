package dev.pedalhost.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A parsed command with the values of its arguments. Each entry of a list argument is also a {@code Call}. */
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
        // As in mod-host, surplus words after a list are ignored instead of being refused.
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

    /** Reads the arguments from the words at {@code start}, and returns the index of the first unread word. */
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

    /** Returns whether the form of the command that was used has this argument. */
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

    /** Returns a copy in which an argument has another value. Its text stays as it was typed. */
    public <T> Call with(Arg<T> arg, T value) {
        Call copy = new Call(command, words, args);
        System.arraycopy(values, 0, copy.values, 0, values.length);
        copy.values[args.indexOf(arg)] = value;
        return copy;
    }

    /** Returns the enum constant that the value of a choice argument names. */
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

    /** Returns the command as one line, with normalised spacing and quoting. */
    @Override
    public String toString() {
        return Words.join(words);
    }
}

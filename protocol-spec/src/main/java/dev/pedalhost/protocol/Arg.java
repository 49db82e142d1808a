package dev.pedalhost.protocol;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One argument of a command: its name in the usage line, what it refers to, and how it is read. */
public final class Arg<T> {
    /** What an argument names, which tells a shell how to complete it. */
    public enum Topic {
        NONE,
        CHOICE,
        PLUGIN,
        INSTANCE,
        NEW_INSTANCE,
        CONTROL,
        OUTPUT,
        PROPERTY,
        PRESET,
        SNAPSHOT,
        BOARD,
        CARD,
        PORT,
        PATH
    }

    private final String name;
    private final Topic topic;
    private final List<String> choices;
    private final Function<String, T> reader;
    private final List<Arg<?>> entry;
    private final int fewestEntries;

    private Arg(
            String name,
            Topic topic,
            List<String> choices,
            Function<String, T> reader,
            List<Arg<?>> entry,
            int fewestEntries) {
        this.name = name;
        this.topic = topic;
        this.choices = choices;
        this.reader = reader;
        this.entry = entry;
        this.fewestEntries = fewestEntries;
    }

    private static <T> Arg<T> of(String name, Topic topic, Function<String, T> reader) {
        return new Arg<>(name, topic, List.of(), reader, List.of(), 0);
    }

    static Arg<String> text(String name, Topic topic) {
        return of(name, topic, Function.identity());
    }

    static Arg<Integer> integer(String name, Topic topic) {
        return of(name, topic, Arg::readInteger);
    }

    static Arg<Integer> integer(String name) {
        return integer(name, Topic.NONE);
    }

    static Arg<Integer> controller(String name) {
        return of(name, Topic.NONE, Controllers::read);
    }

    static Arg<Float> decimal(String name) {
        return of(name, Topic.NONE, Numbers::single);
    }

    static Arg<Boolean> flag() {
        return new Arg<>("0|1", Topic.CHOICE, List.of("0", "1"), word -> Numbers.whole(word) != 0, List.of(), 0);
    }

    static Arg<Path> path(String name) {
        return path(name, Topic.PATH);
    }

    static Arg<Path> path(String name, Topic topic) {
        return of(name, topic, word -> {
            try {
                if (!word.isEmpty()) {
                    return Words.pathOf(word);
                }
            } catch (InvalidPathException e) {
                throw new Refusal(Status.REFUSED, Words.quoteForMessage(word) + " is no file name: " + e.getReason());
            }
            throw new Refusal(Status.REFUSED, "the file name is empty");
        });
    }

    static Arg<String> choice(Status otherwise, String... choices) {
        List<String> all = List.of(choices);
        Function<String, String> reader = word -> {
            if (!all.contains(word)) {
                throw new Refusal(otherwise, Words.quoteForMessage(word) + " is not one of " + String.join(" ", all));
            }
            return word;
        };
        return new Arg<>(String.join("|", all), Topic.CHOICE, all, reader, List.of(), 0);
    }

    /**
     * Declares a list argument: a count followed by that many entries. The argument's value is the count;
     * {@link Call#entries} returns the entries.
     */
    static Arg<Integer> list(String countName, int fewestEntries, Arg<?>... entry) {
        return new Arg<>(countName, Topic.NONE, List.of(), Arg::readInteger, List.of(entry), fewestEntries);
    }

    static Integer readInteger(String word) {
        return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, Numbers.whole(word)));
    }

    public Topic topic() {
        return topic;
    }

    public List<String> choices() {
        return choices;
    }

    /** Returns the arguments that make up one entry of this list, or none if this argument is not a list. */
    public List<Arg<?>> entry() {
        return entry;
    }

    int fewestEntries() {
        return fewestEntries;
    }

    T read(String word) {
        return reader.apply(word);
    }

    String usage() {
        return entry.isEmpty() ? name : name + " [" + usage(entry) + "]...";
    }

    static String usage(List<Arg<?>> args) {
        return args.stream().map(Arg::usage).collect(Collectors.joining(" "));
    }
}

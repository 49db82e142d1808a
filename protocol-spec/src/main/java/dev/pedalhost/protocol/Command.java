package dev.pedalhost.protocol;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The declaration of a command. The parser, help, completion and the reference all read it. */
public final class Command {
    /**
     * An example command with its expected reply, which may be cut short with {@code ...}. The tests run each example.
     */
    public record Example(String command, String reply) {}

    private final String name;
    private final String summary;
    private final List<List<Arg<?>>> forms = new ArrayList<>();
    private final List<Example> examples = new ArrayList<>();
    private String details = "";
    private String successReply = "resp 0";
    private boolean echoed;

    Command(String name, String summary, Arg<?>... args) {
        this.name = name;
        this.summary = summary;
        forms.add(List.of(args));
    }

    /** Adds an alternative list of arguments. The parser takes the first form that fits. */
    Command or(Arg<?>... args) {
        forms.add(List.of(args));
        return this;
    }

    Command details(String text) {
        details = text;
        return this;
    }

    public String details() {
        return details;
    }

    Command example(String command, String reply) {
        examples.add(new Example(command, reply));
        return this;
    }

    Command example(String command) {
        return example(command, successReply);
    }

    /**
     * Declares that the command replies {@code resp 1} when it succeeds, as mod-host's mapping and monitoring commands
     * do.
     */
    Command answersOne() {
        successReply = "resp 1";
        return this;
    }

    /** Returns the reply that the command gives when it succeeds and has no value to return. */
    public String successReply() {
        return successReply;
    }

    /**
     * Declares that the command itself is sent to subscribers, because the setting that it changes has no feedback
     * message of its own.
     */
    Command echoed() {
        echoed = true;
        return this;
    }

    public boolean isEchoed() {
        return echoed;
    }

    public String name() {
        return name;
    }

    public String summary() {
        return summary;
    }

    public List<List<Arg<?>>> forms() {
        return Collections.unmodifiableList(forms);
    }

    public List<Example> examples() {
        return Collections.unmodifiableList(examples);
    }

    /** Returns the command's usage, with one line for each form. */
    public List<String> usage() {
        return forms.stream()
                .map(form -> (name + " " + Arg.usage(form)).strip())
                .toList();
    }

    /** Returns the text of this command with the given arguments. Floats are written so that they read back exactly. */
    public String with(Object... arguments) {
        StringBuilder line = new StringBuilder(name);
        for (Object argument : arguments) {
            line.append(' ');
            if (argument instanceof Float value) {
                line.append(Numbers.exact(value));
            } else if (argument instanceof Boolean on) {
                line.append(on ? 1 : 0);
            } else if (argument instanceof Enum<?> choice) {
                line.append(choice.name().toLowerCase(Locale.ROOT));
            } else {
                line.append(Words.quote(argument.toString()));
            }
        }
        return line.toString();
    }

    /** Returns the text of a command whose two arguments are followed by a list of symbols and values. */
    public String withValues(Object first, Object second, Map<String, Float> values) {
        List<Object> arguments = new ArrayList<>(List.of(first, second, values.size()));
        values.forEach((symbol, value) -> arguments.addAll(List.of(symbol, value)));
        return with(arguments.toArray());
    }

    /** Parses a command's words with the first form that fits. The first word is this command's name. */
    Call read(List<String> words) {
        Refusal first = null;
        for (int i = 0; i < forms.size(); i++) {
            try {
                return Call.read(this, forms.get(i), words);
            } catch (Refusal refusal) {
                if (first == null || isAboutCount(first)) {
                    first = first == null || !isAboutCount(refusal) ? refusal : first;
                }
            }
        }
        throw requireNonNull(first);
    }

    private static boolean isAboutCount(Refusal refusal) {
        return refusal.reply().equals(Refusal.FEW_ARGUMENTS) || refusal.reply().equals(Refusal.MANY_ARGUMENTS);
    }
}

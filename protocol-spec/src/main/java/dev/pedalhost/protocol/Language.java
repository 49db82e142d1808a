package dev.pedalhost.protocol;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** All commands, and the parser for them. */
public final class Language {
    /** The maximum length of a command, in bytes. */
    public static final int MAX_COMMAND_BYTES = 4 << 20;

    /** The commands of one subject. */
    public record Chapter(String title, List<Command> commands) {}

    public static final List<Chapter> CHAPTERS = List.of(
            new Chapter("Plugins", PluginCommands.ALL),
            new Chapter("Controls and properties", ControlCommands.ALL),
            new Chapter("Connections", ConnectionCommands.ALL),
            new Chapter("The chain, and undo", ChainCommands.ALL),
            new Chapter("Presets and state", StateCommands.ALL),
            new Chapter("Boards and snapshots", BoardCommands.ALL),
            new Chapter("Set lists and the tuner", RigCommands.ALL),
            new Chapter("Media, presets and archives", FileCommands.ALL),
            new Chapter("MIDI, CV and hardware controllers", MappingCommands.ALL),
            new Chapter("Transport", TransportCommands.ALL),
            new Chapter("Sound cards", CardCommands.ALL),
            new Chapter("Monitoring", MonitorCommands.ALL),
            new Chapter("Asking the host", QueryCommands.ALL),
            new Chapter("The host and the connection", HostCommands.ALL));

    private static final Map<String, Command> BY_NAME = new LinkedHashMap<>();

    static {
        for (Chapter chapter : CHAPTERS) {
            for (Command command : chapter.commands()) {
                BY_NAME.put(command.name(), command);
            }
        }
    }

    private Language() {}

    public static Collection<Command> commands() {
        return Collections.unmodifiableCollection(BY_NAME.values());
    }

    public static @Nullable Command find(String name) {
        return BY_NAME.get(name);
    }

    /** Parses one command. Throws a {@link Refusal} if the text is not a well-formed command. */
    public static Call parse(String text) {
        return parse(Words.split(text));
    }

    static Call parse(List<String> words) {
        String name = words.isEmpty() ? "" : words.get(0);
        Command command = BY_NAME.get(name);
        if (command == null) {
            throw new Refusal(
                    Refusal.NOT_FOUND,
                    "there is no command " + Words.quoteForMessage(name) + Spelling.suggestion(name, BY_NAME.keySet()));
        }
        return command.read(words);
    }

    /** Returns the usage lines of all commands, grouped by chapter. */
    public static String overview() {
        StringJoiner text = new StringJoiner("\n");
        for (Chapter chapter : CHAPTERS) {
            text.add(chapter.title() + ":");
            chapter.commands().forEach(command -> command.usage().forEach(usage -> text.add("  " + usage)));
        }
        return text.toString();
    }
}

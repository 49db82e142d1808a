package dev.pedalhost.app.shell;

import com.google.gson.JsonElement;
import dev.pedalhost.protocol.BoardCommands;
import dev.pedalhost.protocol.CardCommands;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.QueryCommands;
import dev.pedalhost.protocol.Words;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Provides tab completion from the command declarations, and by querying the host for its plugins, ports and so on. */
final class Completion implements Completer {
    private final CommandSender host;

    Completion(CommandSender host) {
        this.host = host;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        List<String> before = line.words().subList(0, line.wordIndex());
        if (before.isEmpty() || before.equals(List.of("help"))) {
            Language.commands().forEach(command -> candidates.add(new Candidate(command.name())));
            if (before.isEmpty()) {
                candidates.add(new Candidate("top"));
                candidates.add(new Candidate(Shell.EXIT));
            }
            return;
        }
        Command command = Language.find(before.get(0));
        CompletionPoint point =
                command == null ? null : CompletionPoint.after(command, before.subList(1, before.size()));
        if (point != null) {
            candidates.addAll(candidatesFor(point, line.word()));
        }
        // If there are no candidates, as for a number, print the usage to show what is expected.
        if (command != null && candidates.isEmpty()) {
            reader.printAbove(String.join("\n", command.usage()));
        }
    }

    private List<Candidate> candidatesFor(CompletionPoint point, String typed) {
        return switch (point.arg().topic()) {
            case NONE -> List.of();
            case CHOICE -> point.arg().choices().stream().map(Candidate::new).toList();
            case PLUGIN -> from(rows(QueryCommands.PLUGIN_LIST.with()), "uri", "name");
            case INSTANCE -> from(rows(QueryCommands.INSTANCE_LIST.with()), "instance", "name");
            case NEW_INSTANCE -> List.of(new Candidate(freeInstance()));
            case CONTROL -> controls(point, "input");
            case OUTPUT -> controls(point, "output");
            case PROPERTY -> from(partOfInstance(point, "properties"), "uri", "label");
            case PRESET ->
                typed.startsWith("file://")
                        ? files("file://", typed.substring("file://".length()))
                        : from(partOfInstance(point, "presets"), "uri", "label");
            case SNAPSHOT -> from(rows(BoardCommands.SNAPSHOT_LIST.with()), "name", "name");
            case CARD -> from(rows(CardCommands.CARD_LIST.with()), "name", "description");
            case PORT -> from(rows(QueryCommands.PORT_LIST.with()), "name", "type");
            case BOARD ->
                Stream.concat(
                                from(rows(QueryCommands.BOARD_LIST.with()), "name", "path").stream(),
                                files("", typed).stream())
                        .toList();
            case PATH -> files("", typed);
        };
    }

    private List<JsonElement> rows(String query) {
        JsonElement answer = host.ask(query);
        return answer == null ? List.of() : answer.getAsJsonArray().asList();
    }

    /**
     * Returns the rows of one section of {@code instance_info}, for the instance that the line names, or for all
     * instances if it names none yet.
     */
    private List<JsonElement> partOfInstance(CompletionPoint point, String part) {
        List<String> instances = !point.instance().isEmpty()
                ? List.of(point.instance())
                : rows(QueryCommands.INSTANCE_LIST.with()).stream()
                        .map(row -> Table.text(row, "instance"))
                        .toList();
        List<JsonElement> rows = new ArrayList<>();
        for (String instance : instances) {
            JsonElement info = host.ask(QueryCommands.INSTANCE_INFO.with(instance));
            rows.addAll(info == null ? List.of() : Table.rows(info, part));
        }
        return rows;
    }

    private List<Candidate> controls(CompletionPoint point, String direction) {
        if (point.instance().equals("9995")) {
            return Stream.of(
                            ":bpm",
                            ":bpb",
                            ":rolling",
                            ":volume",
                            ":mute",
                            ":tuner",
                            ":tuner_reference",
                            ":tap",
                            ":panic",
                            ":next_board",
                            ":previous_board",
                            ":next_snapshot",
                            ":previous_snapshot")
                    .map(Candidate::new)
                    .toList();
        }
        List<JsonElement> ports = partOfInstance(point, "ports").stream()
                .filter(port -> Table.text(port, "type").equals("control")
                        && Table.text(port, "direction").equals(direction))
                .toList();
        List<Candidate> candidates = new ArrayList<>(from(ports, "symbol", "name"));
        if (direction.equals("input")) {
            Stream.of(":bypass", ":mix", ":level", ":share").map(Candidate::new).forEach(candidates::add);
            if (partOfInstance(point, "ports").stream()
                    .anyMatch(port -> Table.text(port, "type").equals("midi"))) {
                candidates.add(new Candidate(":channel"));
            }
        }
        return candidates;
    }

    private String freeInstance() {
        Set<String> used = rows(QueryCommands.INSTANCE_LIST.with()).stream()
                .map(row -> Table.text(row, "instance"))
                .collect(Collectors.toSet());
        return IntStream.iterate(0, number -> number + 1)
                .mapToObj(String::valueOf)
                .filter(number -> !used.contains(number))
                .findFirst()
                .orElseThrow();
    }

    private static List<Candidate> from(List<JsonElement> rows, String value, String description) {
        return rows.stream()
                .map(row -> new Candidate(
                        Table.text(row, value),
                        Table.text(row, value),
                        null,
                        Table.text(row, description),
                        null,
                        null,
                        true))
                .toList();
    }

    private static List<Candidate> files(String scheme, String typed) {
        String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
        List<Candidate> candidates = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(Words.pathOf(folder.isEmpty() ? "." : folder))) {
            for (Path entry : entries) {
                boolean isFolder = Files.isDirectory(entry);
                String name = entry.getFileName() + (isFolder ? "/" : "");
                if (!name.startsWith(".") || typed.startsWith(".", folder.length())) {
                    candidates.add(new Candidate(
                            scheme + folder + name, Table.printable(name), null, null, null, null, !isFolder));
                }
            }
        } catch (IOException | InvalidPathException nothingToOffer) {
            return List.of();
        }
        return candidates;
    }
}

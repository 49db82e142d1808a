package dev.pedalhost.core.board.importer;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.SearchPath;
import dev.pedalhost.core.plugin.ladspa.DssiProgram;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Words;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The plugins and options that are read from ghostess's command line, or from a script that ghostess saved. */
public final class GhostessLine {
    private static final int MAX_INSTANCES = 128;
    private static final int MAX_FILE_DEPTH = 8;
    private static final Pattern ASSIGNMENT = Pattern.compile("(?:DSSI|LADSPA)_PATH=(.*)");

    /**
     * One instance with its options. {@code library} may have a label after it, and {@code values} are by port number.
     */
    record Synth(
            String library,
            String comment,
            int channel,
            Map<String, String> configuration,
            @Nullable DssiProgram program,
            Map<Integer, Float> values) {}

    final List<Synth> synths = new ArrayList<>();
    final List<Path> searchPath = new ArrayList<>();
    String projectDirectory = "";
    boolean connects = true;

    private final Map<String, String> hostFlags = new LinkedHashMap<>();
    private final Map<String, String> configuration = new LinkedHashMap<>();
    private final Map<Integer, Float> values = new LinkedHashMap<>();
    private @Nullable DssiProgram program;
    private String comment = "";
    private int channel;
    private int repeats = 1;
    private int depth;

    private GhostessLine() {}

    public static GhostessLine of(List<String> words) {
        GhostessLine line = new GhostessLine();
        line.read(new ArrayDeque<>(words));
        if (line.synths.isEmpty()) {
            throw HostException.refused("name a plugin, such as hexter.so or caps.so:Plate");
        }
        if (line.repeats > 1 || line.program != null || !line.values.isEmpty() || !line.configuration.isEmpty()) {
            throw HostException.refused("the last options are for no plugin; they go before the one that they are for");
        }
        return line;
    }

    /** Returns the host's own flags that correspond to the general options of ghostess that were given. */
    public List<String> hostFlags() {
        return List.copyOf(hostFlags.values());
    }

    private void read(Deque<String> words) {
        while (!words.isEmpty()) {
            String word = words.remove();
            Supplier<String> next = () -> {
                if (words.isEmpty()) {
                    throw HostException.refused(word + " lacks a value");
                }
                return words.remove();
            };
            if (!readGeneral(word, next) && !readOfPlugin(word, next)) {
                addPlugin(word);
            }
        }
    }

    private boolean readGeneral(String word, Supplier<String> next) {
        switch (word) {
            case "-debug" -> {
                // A debug level of 1 stands for errors only, which needs no flag.
                if ((Numbers.whole(next.get()) & ~1) != 0) {
                    hostFlags.put(word, "--verbose");
                }
            }
            case "-hostname" -> hostFlags.put(word, "--name=" + next.get());
            case "-uuid" -> hostFlags.put(word, "--uuid=" + next.get());
            case "-projdir", "-p" -> projectDirectory = next.get();
            case "-noauto", "-c" -> connects = false;
            case "-f" -> readFile(Path.of(next.get().replace('\0', ' ')));
            default -> {
                return false;
            }
        }
        return true;
    }

    private boolean readOfPlugin(String word, Supplier<String> next) {
        switch (word) {
            case "-chan" -> channel = Numbers.upTo(next.get(), "a channel", MidiSource.CHANNELS - 1);
            case "-conf" -> configuration.put(next.get(), next.get());
            case "-prog" ->
                program = new DssiProgram(
                        Numbers.upTo(next.get(), "a bank", 999_999_999),
                        Numbers.upTo(next.get(), "a program", 999_999_999));
            case "-port" -> values.put(Numbers.upTo(next.get(), "a port", 99_999), Numbers.single(next.get()));
            case "-comment" -> comment = next.get();
            default -> {
                if (!word.matches("-[1-9]\\d*")) {
                    return false;
                }
                repeats = Numbers.upTo(word.substring(1), "a count", MAX_INSTANCES);
            }
        }
        return true;
    }

    private void addPlugin(String library) {
        if (library.startsWith("-")) {
            throw HostException.refused("ghostess has no option " + Words.quoteForMessage(library));
        }
        if (synths.size() + repeats > MAX_INSTANCES) {
            throw HostException.refused("there can be " + MAX_INSTANCES + " instances at most");
        }
        for (; repeats > 0; repeats--) {
            synths.add(new Synth(
                    library,
                    comment,
                    channel,
                    new LinkedHashMap<>(configuration),
                    program,
                    new LinkedHashMap<>(values)));
            channel = (channel + 1) % MidiSource.CHANNELS;
        }
        configuration.clear();
        values.clear();
        program = null;
        comment = "";
        repeats = 1;
    }

    /**
     * Reads the file of a {@code -f} option. It holds more arguments, or is a script that sets the search paths and
     * starts ghostess.
     */
    private void readFile(Path file) {
        if (++depth > MAX_FILE_DEPTH) {
            throw HostException.refused("files name one another more than " + MAX_FILE_DEPTH + " deep");
        }
        List<ShellWords.Statement> statements = ShellWords.read(file);
        List<String> words = statements.stream().anyMatch(each -> argumentsOf(each) != null)
                ? readScript(file, statements)
                : statements.stream().flatMap(each -> each.words().stream()).toList();
        try {
            read(new ArrayDeque<>(words));
        } catch (HostException e) {
            throw e.at(file.toString());
        } catch (Refusal e) {
            throw e.at(file.toString());
        }
        depth--;
    }

    /**
     * Returns the arguments of a statement that starts ghostess, or null for any other statement. After {@code exec},
     * the program may have any name.
     */
    private static @Nullable List<String> argumentsOf(ShellWords.Statement statement) {
        List<String> words = statement.words();
        int skipped = words.get(0).equals("exec") ? 2 : words.get(0).matches("(.*/)?ghostess") ? 1 : 0;
        return skipped == 0 ? null : words.stream().skip(skipped).toList();
    }

    private List<String> readScript(Path file, List<ShellWords.Statement> statements) {
        List<String> arguments = null;
        for (ShellWords.Statement statement : statements) {
            if (arguments == null && argumentsOf(statement) != null) {
                arguments = argumentsOf(statement);
            } else if (arguments != null || !statement.words().stream().allMatch(this::readSetting)) {
                throw HostException.refused(
                                "a saved configuration only sets DSSI_PATH and LADSPA_PATH and starts ghostess, and "
                                        + Words.quoteForMessage(
                                                statement.words().get(0)) + " does neither")
                        .at(file + ":" + statement.line());
            }
        }
        return requireNonNull(arguments);
    }

    private boolean readSetting(String word) {
        Matcher assignment = ASSIGNMENT.matcher(word);
        if (assignment.matches() && word.indexOf(0) < 0) {
            searchPath.addAll(SearchPath.split(assignment.group(1)));
            return true;
        }
        return word.matches("export|DSSI_PATH|LADSPA_PATH");
    }
}

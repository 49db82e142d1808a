package dev.pedalhost.server.files;

import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells which files a plugin's property takes, by their extensions. */
public final class FileKinds {
    private static final List<String> AUDIO =
            List.of("wav", "flac", "aif", "aiff", "aifc", "ogg", "opus", "mp3", "au", "caf", "w64");
    private static final List<String> SOUND_FONTS = List.of("sf2", "sf3");
    private static final List<String> MIDI = List.of("mid", "midi");

    /** MOD's names for kinds of file. Any other word in a plugin's list is an extension. */
    private static final Map<String, List<String>> DECLARED = Map.ofEntries(
            Map.entry("audioloop", AUDIO),
            Map.entry("audiorecording", AUDIO),
            Map.entry("audiosample", AUDIO),
            Map.entry("audiotrack", AUDIO),
            Map.entry("cabsim", AUDIO),
            Map.entry("ir", AUDIO),
            Map.entry("midiclip", MIDI),
            Map.entry("midisong", MIDI),
            Map.entry("sf2", SOUND_FONTS),
            Map.entry("h2drumkit", List.of("h2drumkit", "xml")),
            Map.entry("nammodel", List.of("nam")),
            Map.entry("aidadspmodel", List.of("aidax", "json")));

    /** Words in a property's label or the end of its URI, and the files that they suggest. The first that fits counts. */
    private static final List<Map.Entry<String, List<String>>> GUESSES = List.of(
            Map.entry("sfz", List.of("sfz")),
            Map.entry("sf2|sound ?font", SOUND_FONTS),
            Map.entry("model|\\bnam\\b", List.of("nam", "aidax", "json")),
            Map.entry("impulse|\\bir\\b|\\bcab|sample|audio|sound", AUDIO));

    /** How files of the common kinds begin. */
    private static final Map<String, String> BEGINNINGS = Map.of(
            "wav", "RIFF|RIFX|RF64|BW64", "flac", "fLaC|ID3.", "aiff?", "FORM", "ogg|opus", "OggS", "sf[23]", "RIFF");

    private FileKinds() {}

    /** Throws if a file is not of the kind that its name says, since some plugins would take it and fall silent. */
    static void requireAsNamed(Path file, String name) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
            BEGINNINGS.forEach((extension, beginning) -> {
                if (name.matches("(?is).*\\.(" + extension + ")") && !start.matches("(?s)" + beginning)) {
                    throw HostException.refused(name + " is not what its extension says");
                }
            });
        }
    }

    /** Returns the extensions that a property takes, or none if it may take any file. */
    public static List<String> extensionsOf(PropertyInfo property) {
        if (!property.fileTypes().isBlank()) {
            return Pattern.compile(",")
                    .splitAsStream(property.fileTypes().toLowerCase(Locale.ROOT))
                    .map(word -> word.strip().replaceFirst("^\\.", ""))
                    .flatMap(word -> DECLARED.getOrDefault(word, List.of(word)).stream())
                    .distinct()
                    .toList();
        }
        String words = (property.label() + " " + property.uri().replaceFirst(".*[/#:]", "")).toLowerCase(Locale.ROOT);
        return GUESSES.stream()
                .filter(guess -> Pattern.compile(guess.getKey()).matcher(words).find())
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(List.of());
    }
}

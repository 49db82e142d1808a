package dev.pedalhost.app.sweep;

import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code docs/sound-exceptions.md}, in which each section has a line of checks and a list of URIs. */
final class KnownExceptions {
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");

    private final List<String> sections;

    KnownExceptions() throws IOException {
        sections = List.of(Files.readString(TestPlugins.ROOT.resolve("docs/sound-exceptions.md"))
                .split("\n## ", -1));
    }

    boolean allows(String uri, String check) {
        return sections.stream()
                .anyMatch(section -> codes(section, "Checks:").anyMatch(check::equals)
                        && codes(section, "- ").anyMatch(listed -> matches(listed, uri)));
    }

    private static boolean matches(String listed, String uri) {
        return listed.endsWith("*") ? uri.startsWith(listed.substring(0, listed.length() - 1)) : uri.equals(listed);
    }

    private static Stream<String> codes(String section, String lineStart) {
        return section.lines()
                .filter(line -> line.startsWith(lineStart))
                .flatMap(line -> CODE.matcher(line).results())
                .map(code -> code.group(1));
    }
}

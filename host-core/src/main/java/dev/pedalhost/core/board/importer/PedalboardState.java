package dev.pedalhost.core.board.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.rack.StateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies the plugins' state out of a mod-ui pedalboard, and notes the files that it names but does not bring along. */
final class PedalboardState {
    private static final String STATE_FILE = "effect.ttl";

    /** Matches Turtle's IRIs, as group 1, and also its strings and comments, in which an angle bracket means nothing. */
    private static final Pattern IRI = Pattern.compile(
            "<([^<>\\n]*+)>|\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"\"\"|\"(?:[^\"\\\\]++|\\\\.)*+\"|#[^\\n]*+");

    private static final Pattern HAS_SCHEME = Pattern.compile("[A-Za-z][-+.A-Za-z0-9]*:.*");

    private final Path bundle;
    private final Consumer<String> notes;

    PedalboardState(Path bundle, Consumer<String> notes) {
        this.bundle = bundle;
        this.notes = notes;
    }

    private Path folderOf(ImportedBlock block) {
        return StateFiles.folderOf(bundle, block.stateNumber());
    }

    boolean has(ImportedBlock block) {
        return Files.isRegularFile(folderOf(block).resolve(STATE_FILE));
    }

    /** Copies a block's state into the draft of a board. Links are followed, so that the board holds its own samples. Returns false if the pedalboard has no state for the block's plugin. */
    boolean copy(ImportedBlock block, Path draft) throws IOException {
        if (!has(block)) {
            return false;
        }
        Path folder = folderOf(block).toRealPath();
        String turtle = new String(Files.readAllBytes(folder.resolve(STATE_FILE)), UTF_8);
        if (turtle.contains("lv2:appliesTo <") && !turtle.contains("<" + block.uri() + ">")) {
            // This was left behind by a plugin that had the number before.
            return false;
        }
        Path target = StateFiles.folderOf(draft, block.number());
        try (Stream<Path> entries = Files.walk(folder)) {
            for (Path entry : entries.sorted().toList()) {
                copyEntry(entry, target.resolve(folder.relativize(entry)));
            }
        }
        noteNamedFiles(block, turtle, folder);
        return true;
    }

    private void copyEntry(Path entry, Path copy) throws IOException {
        if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
            Files.createDirectories(copy);
        } else if (Files.isRegularFile(entry)) {
            Files.copy(entry, copy);
            if (!entry.toRealPath().startsWith(bundle.toRealPath())) {
                notes.accept("copied in from outside the pedalboard: " + entry.toRealPath());
            }
        } else {
            notes.accept("left out: " + entry + ", which links to no file on this machine; put that file in its place");
        }
    }

    /** Notes each file that the state names, and that is missing or lies outside its folder. */
    private void noteNamedFiles(ImportedBlock block, String turtle, Path folder) {
        Matcher found = IRI.matcher(turtle);
        while (found.find()) {
            Path file = found.group(1) == null ? null : fileOf(found.group(1), folder);
            if (file == null) {
                continue;
            }
            boolean inside = file.startsWith(folder);
            // A dangling link within the folder has been noted by the copy.
            if (inside ? !Files.exists(file, LinkOption.NOFOLLOW_LINKS) : !Files.exists(file)) {
                notes.accept("missing: " + file + ", which the state of " + block.name() + " names");
            } else if (!inside) {
                notes.accept("not copied: " + file + ", which the state of " + block.name() + " names by its path");
            }
        }
    }

    /** Returns the file that an IRI in a state names, or null if it names something else. */
    private static @Nullable Path fileOf(String iri, Path folder) {
        if (iri.isEmpty() || iri.startsWith("#")) {
            return null;
        }
        String base = iri.startsWith("/") ? "file://" : folder.toUri().toString();
        Path file = FileUris.fileOf(HAS_SCHEME.matcher(iri).matches() ? iri : base + iri);
        return file == null ? null : file.normalize();
    }
}

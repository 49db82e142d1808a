package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.Natives;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Checks the syntax of Turtle files. This is needed because lilv skips what it cannot parse, and would continue with
 * half a description.
 */
final class Turtle {
    private static final int SERD_TURTLE = 1;
    private static final int SERD_SUCCESS = 0;

    /** The highest status that is not an error. serd returns it for an empty file. */
    private static final int SERD_FAILURE = 1;

    // The byte offsets of SerdError.
    private static final int ERROR_LINE = 16;
    private static final int ERROR_FMT = 24;

    private static final long MAX_FILE_BYTES = 256 << 20;

    private static int firstBadLine;

    private static final Lilv.ErrorSink SINK = (unused, error) -> {
        // Invalid IRI characters are tolerated, because real bundles often have spaces in file names, and those are
        // read correctly.
        if (firstBadLine == 0 && !Natives.text(error.getPointer(ERROR_FMT)).startsWith("invalid IRI character")) {
            firstBadLine = Math.max(1, error.getInt(ERROR_LINE));
        }
        return SERD_SUCCESS;
    };

    private Turtle() {}

    /** Returns what is wrong with the file, as a clause that names it, or null if the file is valid. */
    static synchronized @Nullable String problem(Path file) {
        byte[] text;
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > MAX_FILE_BYTES) {
                return file + (Files.exists(file) ? " is no Turtle file" : " does not exist");
            }
            text = Files.readAllBytes(file);
        } catch (IOException e) {
            return HostException.cannot("read " + file, e).explanation();
        }
        firstBadLine = 0;
        Pointer reader = Lilv.serd_reader_new(SERD_TURTLE, null, null, null, null, null, null);
        Lilv.serd_reader_set_error_sink(reader, SINK, null);
        int status = Lilv.serd_reader_read_string(reader, Arrays.copyOf(text, text.length + 1));
        Lilv.serd_reader_free(reader);
        if (firstBadLine == 0 && status <= SERD_FAILURE) {
            return null;
        }
        return file + " is not valid Turtle" + (firstBadLine > 0 ? " at line " + firstBadLine : "");
    }
}

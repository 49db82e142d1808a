package dev.pedalhost.core.audio.offline;

import com.sun.jna.Memory;
import dev.pedalhost.core.audio.offline.SoundFile.Format;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.ToLongFunction;

/** The file that a render writes. */
public final class SoundOutput {
    private static final int CHUNK_FRAMES = 4096;

    private final Path file;
    private final OutputFormat formats;

    /** Touches nothing yet. Throws if the file's name asks for a format that this input cannot be written in. */
    public SoundOutput(Path file, SoundInput input) {
        this.file = file;
        formats = new OutputFormat(file, input.name(), input.format());
    }

    /**
     * Replaces the file atomically with what {@code writer} writes, which returns its number of frames.
     * {@code expectedFrames} decides whether the container needs 64-bit sizes.
     */
    void replace(int channels, long expectedFrames, ToLongFunction<SoundFile> writer) {
        Format format = formats.choose(channels, expectedFrames);
        try {
            AtomicFiles.replace(file, draft -> {
                long frames;
                try (SoundFile sound = SoundFile.create(draft, file, format)) {
                    frames = writer.applyAsLong(sound);
                }
                if (format.container() != SoundFile.SF_FORMAT_RAW && !holds(draft, frames)) {
                    throw HostException.refused("cannot write all " + frames + " frames to " + file
                            + ": the disk is full, or they are too many for its format");
                }
            });
        } catch (IOException e) {
            throw HostException.cannot("write " + file, e);
        }
    }

    /** Reads the draft's length back, because libsndfile reports neither every failed write nor an overflowed size. */
    private boolean holds(Path draft, long frames) {
        try (SoundFile written = SoundFile.open(draft, file)) {
            // These formats state their length at the start, whether or not the rest has reached the disk.
            int container = written.format().container();
            boolean mustDecode = container == SoundFile.SF_FORMAT_MPEG || container == SoundFile.SF_FORMAT_FLAC;
            long found = mustDecode ? countFrames(written) : written.frames();
            return found >= frames && found != SoundFile.UNKNOWN_LENGTH;
        } catch (HostException unreadable) {
            return false;
        }
    }

    private static long countFrames(SoundFile sound) {
        try (Memory samples = new Memory((long) CHUNK_FRAMES * sound.format().channels() * Float.BYTES)) {
            long count = 0;
            for (int read = CHUNK_FRAMES; read == CHUNK_FRAMES; count += read) {
                read = sound.read(samples, CHUNK_FRAMES);
            }
            return count;
        }
    }
}

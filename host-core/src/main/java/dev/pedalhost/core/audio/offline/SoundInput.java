package dev.pedalhost.core.audio.offline;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.offline.SoundFile.Format;
import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The file that a render reads. It gives all the sound that can be had from a flawed file, and names the flaw. */
public final class SoundInput implements AutoCloseable {
    // libsndfile shortens a file that is cut off without reporting an error. Only these lines of its log tell.
    private static final Pattern WRONG_SIZE = Pattern.compile(
            "(?m)^ *(?:data|SSND|BODY|Data Size|riff|Riff size) *: (\\d{1,18}) \\(should be (\\d{1,18})\\)");
    private static final Pattern TRUNCATED =
            Pattern.compile("truncated file|seems to be truncated|lacks an end-of-stream|Junk after the last page");

    /** Bytes after a WAV's sound are taken for padding if they are fewer than this, and no more than the sound. */
    private static final int MAX_PADDING_BYTES = 65_536;

    private final Path name;
    private final SoundFile file;
    private final Format format;
    private final long frames;
    private @Nullable String flaw;
    private long done;

    private SoundInput(Path name, SoundFile file, Format format, long frames, @Nullable String flaw) {
        this.name = name;
        this.file = file;
        this.format = format;
        this.frames = frames;
        this.flaw = flaw;
    }

    public static SoundInput open(Path name) {
        if (!Files.exists(name)) {
            throw HostException.refused("there is no file " + name);
        }
        if (Files.isDirectory(name)) {
            throw HostException.refused(name + " is a folder, not a sound file");
        }
        if (!Files.isRegularFile(name)) {
            // A pipe can be read only once, and its header cannot know the length.
            SoundFile pipe = SoundFile.open(name, name);
            return new SoundInput(name, pipe, pipe.format(), SoundFile.UNKNOWN_LENGTH, null);
        }
        try {
            return openFile(name);
        } catch (IOException e) {
            throw HostException.cannot("read " + name, e);
        }
    }

    private static SoundInput openFile(Path name) throws IOException {
        if (Files.size(name) == 0) {
            throw HostException.refused(name + " is empty");
        }
        SoundFile file = SoundFile.open(name, name);
        SoundInput input =
                new SoundInput(name, file, file.format(), file.frames(), isCutOff(file) ? cutOff(name) : null);
        try {
            SoundInput recovered = input.recover();
            if (recovered == null) {
                return input;
            }
            input.close();
            return recovered;
        } catch (IOException | HostException e) {
            input.close();
            throw e;
        }
    }

    /** Opens the file anew if it is a WAV with more sound than its header announces. Returns null otherwise. */
    private @Nullable SoundInput recover() throws IOException {
        long frameBytes = (long) format.channels() * Encodings.sampleBytes(format.encoding());
        if (frameBytes == 0 || frames == SoundFile.UNKNOWN_LENGTH) {
            return null;
        }
        long announced = frames * frameBytes;
        WavData data = WavData.findUnannounced(name, announced);
        if (data == null || data.bytes() - announced < Math.min(announced + frameBytes, MAX_PADDING_BYTES)) {
            return null;
        }
        long found = data.bytes() / frameBytes;
        return new SoundInput(
                name,
                SoundFile.openRaw(name, format, data.order(), data.offset()),
                format,
                found,
                "the header of " + name + " announces " + frames + " frames, but the file holds " + found);
    }

    private static boolean isCutOff(SoundFile file) {
        String log = file.log();
        return (file.format().container() == SoundFile.SF_FORMAT_OGG && file.frames() == SoundFile.UNKNOWN_LENGTH)
                || TRUNCATED.matcher(log).find()
                || WRONG_SIZE
                        .matcher(log)
                        .results()
                        .anyMatch(size -> Long.parseLong(size.group(1)) > Long.parseLong(size.group(2)));
    }

    private static String cutOff(Path name) {
        return name + " ends early, so it is cut off or was never finished";
    }

    public int sampleRate() {
        return format.sampleRate();
    }

    public int channels() {
        return format.channels();
    }

    Path name() {
        return name;
    }

    Format format() {
        return format;
    }

    /** Returns the file's length, or where that is not known beforehand, the frames that have been read. */
    long expectedFrames() {
        return frames == SoundFile.UNKNOWN_LENGTH ? done : frames;
    }

    /** Returns what is wrong with the file, or null. Call it once all has been read. */
    @Nullable
    String flaw() {
        if (done > 0) {
            return flaw;
        }
        return flaw == null
                ? name + " holds no sound, or its header says so"
                : name + " is cut off before its first sound";
    }

    /** Reads up to {@code count} frames and returns how many it read, which is fewer at the end of the file. */
    int read(Pointer samples, int count) {
        int wanted = (int) Math.min(count, frames - done);
        int got = wanted == 0 ? 0 : file.read(samples, wanted);
        done += got;
        if (got < wanted && frames != SoundFile.UNKNOWN_LENGTH) {
            flaw = cutOff(name);
        }
        return got;
    }

    @Override
    public void close() {
        file.close();
    }
}

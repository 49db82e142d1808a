package dev.pedalhost.core.audio.offline;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.Natives;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A sound file, through libsndfile. Samples are interleaved floats. */
public final class SoundFile extends Handle {
    private static final int READ = 0x10;
    private static final int WRITE = 0x20;
    private static final int SET_ADD_PEAK_CHUNK = 0x1050;
    private static final int CONTAINER_BITS = 0x0FFF0000;
    private static final int SAMPLE_BITS = 0xFFFF;
    private static final int WAV = 0x010000;
    private static final int WAV_EXTENSIBLE = 0x130000;
    private static final int SIGNED_8 = 1;
    private static final int UNSIGNED_8 = 5;
    private static final int FLOAT = 6;
    private static final int DOUBLE = 7;
    private static final Map<String, Integer> CONTAINERS =
            Map.of("wav", WAV, "aif", 0x020000, "aiff", 0x020000, "flac", 0x170000);

    static {
        Natives.bind(SoundFile.class, "libsndfile.so.1", "libsndfile1");
    }

    private final Path name;
    private final long frames;
    private final int sampleRate;
    private final int channels;
    private final int format;

    /** {@code info} is an SF_INFO: two words of frames, then rate, channels and format. */
    private SoundFile(Pointer file, Path name, int[] info) {
        super(file, SoundFile::sf_close);
        this.name = name;
        frames = (long) info[1] << 32 | Integer.toUnsignedLong(info[0]);
        sampleRate = info[2];
        channels = info[3];
        format = info[4];
    }

    public static SoundFile open(Path file) {
        if (!Files.exists(file)) {
            throw HostException.refused("there is no file " + file);
        }
        return open(file, file, READ, new int[8]);
    }

    private static SoundFile open(Path file, Path name, int mode, int[] info) {
        Pointer opened = sf_open(file.toAbsolutePath().toString(), mode, info);
        if (opened == null) {
            throw HostException.refused(
                    "cannot " + (mode == READ ? "read " : "write ") + name + ": " + sf_strerror(null));
        }
        return new SoundFile(opened, name, info);
    }

    /** Creates {@code draft}, with this file's rate and sample format, in the container that {@code name} ends with. */
    SoundFile createLike(Path draft, Path name, int channelCount) {
        String ending =
                name.toString().substring(name.toString().lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        int container = CONTAINERS.getOrDefault(ending, format & CONTAINER_BITS);
        container = container == WAV && (format & CONTAINER_BITS) == WAV_EXTENSIBLE ? WAV_EXTENSIBLE : container;
        int samples = format & SAMPLE_BITS;
        int[] info = {0, 0, sampleRate, channelCount, container | samples, 0, 0, 0};
        if (!sf_format_check(info) && (samples == SIGNED_8 || samples == UNSIGNED_8)) {
            info[4] = container | (SIGNED_8 + UNSIGNED_8 - samples); // each container has just one of the two
        }
        if (!sf_format_check(info)) {
            throw HostException.refused(name + " cannot hold " + channelCount + " channels in the sample format of "
                    + this.name + "; choose another kind of file, such as .wav, or convert the input");
        }
        SoundFile created = open(draft, name, WRITE, info);
        sf_command(created.borrow(), SET_ADD_PEAK_CHUNK, null, 0); // it holds the time, so results would not repeat
        return created;
    }

    public long frames() {
        return frames;
    }

    public int sampleRate() {
        return sampleRate;
    }

    public int channels() {
        return channels;
    }

    /** The largest magnitude that a sample can have. */
    float limit() {
        int samples = format & SAMPLE_BITS;
        return samples == FLOAT || samples == DOUBLE ? Float.POSITIVE_INFINITY : 1;
    }

    /** Returns how many frames there were, which is fewer at the end. */
    int read(Pointer samples, int count) {
        int got = (int) sf_readf_float(borrow(), samples, count);
        if (got < count && sf_error(borrow()) != 0) {
            throw HostException.refused("cannot read " + name + ": " + sf_strerror(borrow()));
        }
        return got;
    }

    void write(Pointer samples, int count) {
        if (sf_writef_float(borrow(), samples, count) != count) {
            throw HostException.refused("cannot write " + name + ": " + sf_strerror(borrow()));
        }
    }

    private static native @Nullable Pointer sf_open(String path, int mode, int[] info);

    private static native int sf_close(Pointer file);

    private static native boolean sf_format_check(int[] info);

    private static native int sf_command(Pointer file, int command, @Nullable Pointer data, int size);

    private static native long sf_readf_float(Pointer file, Pointer samples, long frames);

    private static native long sf_writef_float(Pointer file, Pointer samples, long frames);

    private static native int sf_error(Pointer file);

    private static native String sf_strerror(@Nullable Pointer file);
}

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

/** A sound file that is read or written through libsndfile. Samples are interleaved floats. */
public final class SoundFile extends Handle {
    private static final int SFM_READ = 0x10;
    private static final int SFM_WRITE = 0x20;
    private static final int SFC_SET_ADD_PEAK_CHUNK = 0x1050;
    private static final int SF_FORMAT_TYPEMASK = 0x0FFF0000;
    private static final int SF_FORMAT_SUBMASK = 0xFFFF;
    private static final int SF_FORMAT_WAV = 0x010000;
    private static final int SF_FORMAT_WAVEX = 0x130000;
    private static final int SF_FORMAT_AIFF = 0x020000;
    private static final int SF_FORMAT_FLAC = 0x170000;
    private static final int SF_FORMAT_PCM_S8 = 1;
    private static final int SF_FORMAT_PCM_U8 = 5;
    private static final int SF_FORMAT_FLOAT = 6;
    private static final int SF_FORMAT_DOUBLE = 7;
    private static final Map<String, Integer> CONTAINERS =
            Map.of("wav", SF_FORMAT_WAV, "aif", SF_FORMAT_AIFF, "aiff", SF_FORMAT_AIFF, "flac", SF_FORMAT_FLAC);

    // The fields and the size of SF_INFO, counted in ints. The frame count takes two, the low half first.
    private static final int INFO_FRAMES = 0;
    private static final int INFO_SAMPLERATE = 2;
    private static final int INFO_CHANNELS = 3;
    private static final int INFO_FORMAT = 4;
    private static final int INFO_INTS = 8;

    static {
        Natives.bind(SoundFile.class, "libsndfile.so.1", "libsndfile1");
    }

    private final Path name;
    private final long frames;
    private final int sampleRate;
    private final int channels;
    private final int format;

    /** Wraps an open file. {@code info} is the SF_INFO that libsndfile filled in. */
    private SoundFile(Pointer file, Path name, int[] info) {
        super(file, SoundFile::sf_close);
        this.name = name;
        frames = (long) info[INFO_FRAMES + 1] << 32 | Integer.toUnsignedLong(info[INFO_FRAMES]);
        sampleRate = info[INFO_SAMPLERATE];
        channels = info[INFO_CHANNELS];
        format = info[INFO_FORMAT];
    }

    public static SoundFile open(Path file) {
        if (!Files.exists(file)) {
            throw HostException.refused("there is no file " + file);
        }
        return open(file, file, SFM_READ, new int[INFO_INTS]);
    }

    private static SoundFile open(Path file, Path name, int mode, int[] info) {
        Pointer opened = sf_open(file.toAbsolutePath().toString(), mode, info);
        if (opened == null) {
            throw HostException.refused(
                    "cannot " + (mode == SFM_READ ? "read " : "write ") + name + ": " + sf_strerror(null));
        }
        return new SoundFile(opened, name, info);
    }

    /**
     * Creates the file {@code draft} with this file's sample rate and sample format. The extension of {@code name}
     * chooses the container.
     */
    SoundFile createLike(Path draft, Path name, int channelCount) {
        String ending =
                name.toString().substring(name.toString().lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        int container = CONTAINERS.getOrDefault(ending, format & SF_FORMAT_TYPEMASK);
        container = container == SF_FORMAT_WAV && (format & SF_FORMAT_TYPEMASK) == SF_FORMAT_WAVEX
                ? SF_FORMAT_WAVEX
                : container;
        int samples = format & SF_FORMAT_SUBMASK;
        int[] info = new int[INFO_INTS];
        info[INFO_SAMPLERATE] = sampleRate;
        info[INFO_CHANNELS] = channelCount;
        info[INFO_FORMAT] = container | samples;
        if (!sf_format_check(info) && (samples == SF_FORMAT_PCM_S8 || samples == SF_FORMAT_PCM_U8)) {
            info[INFO_FORMAT] = container
                    // Each container supports only one of the two 8-bit formats.
                    | (SF_FORMAT_PCM_S8 + SF_FORMAT_PCM_U8 - samples);
        }
        if (!sf_format_check(info)) {
            throw HostException.refused(name + " cannot hold " + channelCount + " channels in the sample format of "
                    + this.name + "; choose another kind of file, such as .wav, or convert the input");
        }
        SoundFile created = open(draft, name, SFM_WRITE, info);
        // The PEAK chunk is left out because it holds a timestamp, which would make equal renders differ.
        sf_command(created.borrow(), SFC_SET_ADD_PEAK_CHUNK, null, 0);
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

    /** Returns the largest magnitude that a sample can have in this file's format. */
    float limit() {
        int samples = format & SF_FORMAT_SUBMASK;
        return samples == SF_FORMAT_FLOAT || samples == SF_FORMAT_DOUBLE ? Float.POSITIVE_INFINITY : 1;
    }

    /** Reads up to {@code count} frames and returns how many it read, which is fewer at the end of the file. */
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

package dev.pedalhost.core.audio.offline;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.natives.Natives;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A sound file that is read or written through libsndfile. Samples are interleaved floats. */
final class SoundFile extends Handle {
    /** The frame count of a file whose length libsndfile cannot tell. */
    static final long UNKNOWN_LENGTH = Long.MAX_VALUE;

    // Containers.
    static final int SF_FORMAT_WAV = 0x010000;
    static final int SF_FORMAT_AIFF = 0x020000;
    static final int SF_FORMAT_AU = 0x030000;
    static final int SF_FORMAT_RAW = 0x040000;
    static final int SF_FORMAT_W64 = 0x0B0000;
    static final int SF_FORMAT_WAVEX = 0x130000;
    static final int SF_FORMAT_SD2 = 0x160000;
    static final int SF_FORMAT_FLAC = 0x170000;
    static final int SF_FORMAT_CAF = 0x180000;
    static final int SF_FORMAT_OGG = 0x200000;
    static final int SF_FORMAT_RF64 = 0x220000;
    static final int SF_FORMAT_MPEG = 0x230000;

    // Encodings of the samples.
    static final int SF_FORMAT_PCM_S8 = 0x01;
    static final int SF_FORMAT_PCM_16 = 0x02;
    static final int SF_FORMAT_PCM_24 = 0x03;
    static final int SF_FORMAT_PCM_32 = 0x04;
    static final int SF_FORMAT_PCM_U8 = 0x05;
    static final int SF_FORMAT_FLOAT = 0x06;
    static final int SF_FORMAT_DOUBLE = 0x07;
    static final int SF_FORMAT_ULAW = 0x10;
    static final int SF_FORMAT_ALAW = 0x11;
    static final int SF_FORMAT_DWVW_24 = 0x42;
    static final int SF_FORMAT_VORBIS = 0x60;
    static final int SF_FORMAT_OPUS = 0x64;
    static final int SF_FORMAT_ALAC_20 = 0x71;
    static final int SF_FORMAT_ALAC_24 = 0x72;
    static final int SF_FORMAT_ALAC_32 = 0x73;
    static final int SF_FORMAT_MPEG_LAYER_I = 0x80;
    static final int SF_FORMAT_MPEG_LAYER_II = 0x81;
    static final int SF_FORMAT_MPEG_LAYER_III = 0x82;

    private static final int SF_FORMAT_TYPEMASK = 0x0FFF0000;
    private static final int SF_FORMAT_SUBMASK = 0xFFFF;
    private static final int SF_ENDIAN_LITTLE = 0x10000000;
    private static final int SF_ENDIAN_BIG = 0x20000000;
    private static final int SF_SEEK_SET = 0;
    private static final int SFM_READ = 0x10;
    private static final int SFM_WRITE = 0x20;
    private static final int SFC_GET_LOG_INFO = 0x1001;
    private static final int SFC_SET_ADD_PEAK_CHUNK = 0x1050;
    private static final int SFC_SET_RAW_START_OFFSET = 0x1090;
    private static final int LOG_BYTES = 16_384;

    // The fields and the size of SF_INFO, counted in ints. The frame count takes two, the low half first.
    private static final int INFO_FRAMES = 0;
    private static final int INFO_SAMPLERATE = 2;
    private static final int INFO_CHANNELS = 3;
    private static final int INFO_FORMAT = 4;
    private static final int INFO_INTS = 8;

    static {
        Natives.bind(SoundFile.class, "libsndfile.so.1", "libsndfile1");
    }

    /** How a file stores its sound. {@code container} and {@code encoding} are among the constants above. */
    record Format(int container, int encoding, int sampleRate, int channels) {
        /** Returns whether libsndfile has this encoding in this container, for this many channels. */
        boolean exists() {
            return sf_format_check(toInfo());
        }

        private int[] toInfo() {
            int[] info = new int[INFO_INTS];
            info[INFO_SAMPLERATE] = sampleRate;
            info[INFO_CHANNELS] = channels;
            info[INFO_FORMAT] = container | encoding;
            return info;
        }
    }

    private final Path name;
    private final long frames;
    private final Format format;

    /** Wraps an open file. {@code info} is the SF_INFO that libsndfile filled in. */
    private SoundFile(Pointer file, Path name, int[] info) {
        super(file, SoundFile::sf_close);
        this.name = name;
        frames = (long) info[INFO_FRAMES + 1] << 32 | Integer.toUnsignedLong(info[INFO_FRAMES]);
        format = new Format(
                info[INFO_FORMAT] & SF_FORMAT_TYPEMASK,
                info[INFO_FORMAT] & SF_FORMAT_SUBMASK,
                info[INFO_SAMPLERATE],
                info[INFO_CHANNELS]);
    }

    /** Opens a file for reading. Messages call it {@code name}. */
    static SoundFile open(Path file, Path name) {
        return open(file, name, SFM_READ, new int[INFO_INTS]);
    }

    /** Opens a file for reading the samples from byte {@code offset} on, whatever its header says. */
    static SoundFile openRaw(Path file, Format format, ByteOrder order, long offset) {
        int[] info = format.toInfo();
        info[INFO_FORMAT] = SF_FORMAT_RAW
                | format.encoding()
                | (order.equals(ByteOrder.BIG_ENDIAN) ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
        SoundFile raw = open(file, file, SFM_READ, info);
        try (Memory start = new Memory(Long.BYTES)) {
            start.setLong(0, offset);
            sf_command(raw.borrow(), SFC_SET_RAW_START_OFFSET, start, Long.BYTES);
        }
        // The offset takes effect with the next seek.
        if (sf_seek(raw.borrow(), 0, SF_SEEK_SET) != 0) {
            try (raw) {
                throw HostException.refused("cannot read " + file + ": " + sf_strerror(raw.borrow()));
            }
        }
        return raw;
    }

    /** Creates the file {@code draft}. Messages call it {@code name}. */
    static SoundFile create(Path draft, Path name, Format format) {
        SoundFile created = open(draft, name, SFM_WRITE, format.toInfo());
        // The PEAK chunk is left out because it holds a timestamp, which would make equal renders differ. RF64 has none
        // to begin with, and there this very command would add one.
        if (format.container() != SF_FORMAT_RF64) {
            sf_command(created.borrow(), SFC_SET_ADD_PEAK_CHUNK, null, 0);
        }
        return created;
    }

    private static SoundFile open(Path file, Path name, int mode, int[] info) {
        Pointer opened = sf_open(file.toAbsolutePath().toString(), mode, info);
        if (opened == null) {
            throw HostException.refused(
                    "cannot " + (mode == SFM_READ ? "read " : "write ") + name + ": " + sf_strerror(null));
        }
        return new SoundFile(opened, name, info);
    }

    /** Returns the length that libsndfile expects, or {@link #UNKNOWN_LENGTH}. */
    long frames() {
        return frames;
    }

    Format format() {
        return format;
    }

    /** Returns libsndfile's remarks on the file's structure. */
    String log() {
        try (Memory text = new Memory(LOG_BYTES)) {
            text.clear();
            sf_command(borrow(), SFC_GET_LOG_INFO, text, LOG_BYTES - 1);
            return text.getString(0);
        }
    }

    /** Reads up to {@code count} frames and returns how many it read, which is fewer at the end of the file. */
    int read(Pointer samples, int count) {
        int got = (int) sf_readf_float(borrow(), samples, count);
        if (got < count && sf_error(borrow()) != 0) {
            throw HostException.refused(
                    "cannot read " + name + ", which is damaged or cut off: " + sf_strerror(borrow()));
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

    private static native long sf_seek(Pointer file, long frames, int whence);

    private static native long sf_readf_float(Pointer file, Pointer samples, long frames);

    private static native long sf_writef_float(Pointer file, Pointer samples, long frames);

    private static native int sf_error(Pointer file);

    private static native String sf_strerror(@Nullable Pointer file);
}

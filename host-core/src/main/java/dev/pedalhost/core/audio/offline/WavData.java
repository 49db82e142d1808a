package dev.pedalhost.core.audio.offline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The samples of a WAV file whose header announces too few of them. A recorder fills in the size last, so one that
 * loses power leaves 0 or an earlier size there. Beyond 4 GB the size overflows.
 *
 * @param offset where the samples start
 * @param bytes how many bytes there are from there to the end of the file
 */
record WavData(long offset, long bytes, ByteOrder order) {
    private static final int FILE_HEADER_BYTES = 12;
    private static final int CHUNK_HEADER_BYTES = 8;

    /** Returns where the samples are, or null if the file is no WAV or nothing but chunks and tags follow its sound. */
    static @Nullable WavData findUnannounced(Path file, long announcedBytes) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            String kind = idOf(headerAt(channel, 0, ByteOrder.LITTLE_ENDIAN));
            if (!kind.matches("RIFF|RIFX|RF64")) {
                return null;
            }
            ByteOrder order = kind.equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
            for (long at = FILE_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= channel.size(); ) {
                ByteBuffer header = headerAt(channel, at, order);
                at += CHUNK_HEADER_BYTES;
                if (idOf(header).equals("data")) {
                    long end = at + announcedBytes;
                    // An odd size should be followed by a byte of padding, which some writers leave out.
                    boolean whole = isEndOfSound(channel, end, order) || isEndOfSound(channel, end + (end & 1), order);
                    return whole ? null : new WavData(at, channel.size() - at, order);
                }
                at += sizeOf(header) + (sizeOf(header) & 1);
            }
            return null;
        }
    }

    /** Returns whether the file ends here, or goes on with a chunk or with a tag that a music player has appended. */
    private static boolean isEndOfSound(FileChannel channel, long at, ByteOrder order) throws IOException {
        ByteBuffer header = headerAt(channel, at, order);
        String id = idOf(header);
        return at >= channel.size()
                || id.matches("(?s)TAG.|ID3.|APET")
                || (id.matches("[\\w ]{4}") && at + CHUNK_HEADER_BYTES + sizeOf(header) <= channel.size());
    }

    /** Reads a chunk's header. What lies beyond the end of the file reads as zeros. */
    private static ByteBuffer headerAt(FileChannel channel, long at, ByteOrder order) throws IOException {
        ByteBuffer header = ByteBuffer.allocate(CHUNK_HEADER_BYTES).order(order);
        channel.read(header, at);
        return header;
    }

    private static String idOf(ByteBuffer header) {
        byte[] id = new byte[Integer.BYTES];
        header.get(0, id);
        return new String(id, ISO_8859_1);
    }

    private static long sizeOf(ByteBuffer header) {
        return Integer.toUnsignedLong(header.getInt(Integer.BYTES));
    }
}

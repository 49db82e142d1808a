package dev.pedalhost.core.audio.offline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pedalhost.core.model.failure.HostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Finds the header and the tracks of a standard MIDI file, which may be wrapped in RIFF or MacBinary. */
final class MidiChunks {
    private static final int ID_BYTES = 4;
    private static final int CHUNK_HEADER_BYTES = 8;
    private static final int FILE_HEADER_BYTES = 14;
    private static final int RIFF_HEADER_BYTES = 12;
    private static final int MAC_BINARY_HEADER_BYTES = 128;
    private static final int FORMAT_SEQUENTIAL = 2;

    private final Path file;
    private final ByteBuffer in;
    private final int format;
    private final int trackCount;
    private final short division;

    /** Reads the header. */
    MidiChunks(Path file, byte[] bytes) {
        this.file = file;
        in = ByteBuffer.wrap(bytes);
        int start = findHeader();
        if (in.limit() - start < FILE_HEADER_BYTES) {
            throw HostException.refused(file + " is cut off in its header");
        }
        in.position(start + CHUNK_HEADER_BYTES);
        format = Short.toUnsignedInt(in.getShort());
        trackCount = Short.toUnsignedInt(in.getShort());
        division = in.getShort();
        if (format > FORMAT_SEQUENTIAL) {
            throw HostException.refused(file + " has the unknown MIDI file format " + format);
        }
        moveTo(Math.max(in.position(), endOfChunk(start)));
    }

    private int findHeader() {
        long start = 0;
        if (idAt(0).equals("RIFF") && idAt(CHUNK_HEADER_BYTES).equals("RMID")) {
            start = findRiffData();
        } else if (!idAt(0).equals("MThd")) {
            start = MAC_BINARY_HEADER_BYTES;
        }
        if (!idAt(start).equals("MThd")) {
            throw HostException.refused(file + (in.limit() == 0 ? " is empty" : " is no standard MIDI file"));
        }
        return (int) start;
    }

    private long findRiffData() {
        ByteBuffer riff = in.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        for (long at = RIFF_HEADER_BYTES; at + CHUNK_HEADER_BYTES + ID_BYTES <= in.limit(); ) {
            if (idAt(at).equals("data")) {
                return at + CHUNK_HEADER_BYTES;
            }
            long size = Integer.toUnsignedLong(riff.getInt((int) at + ID_BYTES));
            at += CHUNK_HEADER_BYTES + size + (size & 1);
        }
        throw HostException.refused(file + " is cut off before its MIDI data");
    }

    /** Returns the header's unit of time: ticks per beat, or if negative, SMPTE frames and ticks per frame. */
    short division() {
        return division;
    }

    /** Reads all tracks, and returns the entries of one after those of the other. */
    List<MidiTrack.Entry> readTracks() {
        List<MidiTrack.Entry> entries = new ArrayList<>();
        long firstTick = 0;
        int found = 0;
        // A count of 0 was never filled in, so then all tracks are taken.
        while ((found < trackCount || trackCount == 0) && findTrack()) {
            found++;
            MidiTrack track = readTrack("track " + found + " of " + file, firstTick);
            entries.addAll(track.entries());
            firstTick = format == FORMAT_SEQUENTIAL ? track.lastTick() : 0;
        }
        if (found < trackCount) {
            throw HostException.refused(file + " is cut off: it has " + found + " of its " + trackCount + " tracks");
        }
        return entries;
    }

    /** Moves to the next track, past chunks of other kinds and padding. Returns whether there is one. */
    private boolean findTrack() {
        while (in.remaining() >= CHUNK_HEADER_BYTES) {
            if (idAt(in.position()).equals("MTrk")) {
                return true;
            }
            moveTo(isChunkAt(in.position()) ? endOfChunk(in.position()) : in.position() + 1);
        }
        return false;
    }

    /**
     * Reads the track that starts here. Its announced length counts if the file ends there or another chunk follows.
     * Otherwise the length may be wrong, and the track runs to its end mark.
     */
    private MidiTrack readTrack(String name, long firstTick) {
        long end = endOfChunk(in.position());
        boolean trusted = end == in.limit() || idAt(end).equals("MTrk") || isChunkAt(end);
        ByteBuffer events = in.duplicate().position(in.position() + CHUNK_HEADER_BYTES);
        MidiTrack track = MidiTrack.read(trusted ? events.limit((int) end) : events, name, firstTick);
        if (!trusted && !track.hasEndMark()) {
            throw HostException.refused(name + " is cut off before its end");
        }
        moveTo(trusted ? end : events.position());
        return track;
    }

    private boolean isChunkAt(long at) {
        return at + CHUNK_HEADER_BYTES <= in.limit() && idAt(at).matches("[\\w ]{4}") && endOfChunk(at) <= in.limit();
    }

    private long endOfChunk(long at) {
        return at + CHUNK_HEADER_BYTES + Integer.toUnsignedLong(in.getInt((int) at + ID_BYTES));
    }

    /** Returns the four letters at this place, or none if the file ends first. */
    private String idAt(long at) {
        if (at + ID_BYTES > in.limit()) {
            return "";
        }
        byte[] id = new byte[ID_BYTES];
        in.get((int) at, id);
        return new String(id, ISO_8859_1);
    }

    private void moveTo(long at) {
        in.position((int) Math.min(at, in.limit()));
    }
}

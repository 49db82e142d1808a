package dev.pedalhost.core.audio.offline;

import dev.pedalhost.core.model.failure.HostException;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Decodes one track of a standard MIDI file. */
final class MidiTrack {
    private static final int SYSEX = 0xF0;
    private static final int END_OF_SYSEX = 0xF7;
    private static final int META = 0xFF;
    private static final int META_END_OF_TRACK = 0x2F;
    private static final int META_TEMPO = 0x51;
    private static final int MAX_NUMBER_BYTES = 5;

    sealed interface Entry {
        long tick();
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Message(long tick, byte[] bytes) implements Entry {}

    record Tempo(long tick, int microsecondsPerBeat) implements Entry {}

    private final ByteBuffer in;
    private final String name;
    private final List<Entry> entries = new ArrayList<>();
    /** The parts so far of a system exclusive message that is stored in several. */
    private final ByteArrayOutputStream sysex = new ByteArrayOutputStream();

    private long tick;
    private int runningStatus;
    private boolean hasEndMark;

    private MidiTrack(ByteBuffer in, String name, long firstTick) {
        this.in = in;
        this.name = name;
        tick = firstTick;
    }

    /** Reads up to the track's end mark or the buffer's limit. Messages call the track {@code name}. */
    static MidiTrack read(ByteBuffer in, String name, long firstTick) {
        MidiTrack track = new MidiTrack(in, name, firstTick);
        try {
            while (in.hasRemaining() && !track.hasEndMark) {
                track.readEvent();
            }
        } catch (BufferUnderflowException e) {
            throw HostException.refused(name + " is cut off in the middle of an event");
        }
        return track;
    }

    List<Entry> entries() {
        return entries;
    }

    long lastTick() {
        return tick;
    }

    boolean hasEndMark() {
        return hasEndMark;
    }

    private void readEvent() {
        tick += readNumber();
        int status = in.get() & 0xFF;
        if (status < 0x80) {
            if (runningStatus == 0) {
                throw damaged("a message has no status byte");
            }
            in.position(in.position() - 1);
            status = runningStatus;
        } else if (status < SYSEX) {
            // The standard lets meta and system events cancel the running status, but many files count on it after
            // them.
            runningStatus = status;
        }
        switch (status) {
            case META -> readMeta();
            case SYSEX, END_OF_SYSEX -> readSysex(status);
            default -> readMessage(status);
        }
    }

    private void readMessage(int status) {
        byte[] bytes = new byte[1 + dataBytesOf(status)];
        bytes[0] = (byte) status;
        for (int i = 1; i < bytes.length; i++) {
            // Some programs write values above 127, which a plugin would take for a status or use as an index.
            bytes[i] = (byte) Math.min(in.get() & 0xFF, 127);
        }
        entries.add(new Message(tick, bytes));
    }

    private static int dataBytesOf(int status) {
        return switch (status < SYSEX ? status & 0xF0 : status) {
            case 0x80, 0x90, 0xA0, 0xB0, 0xE0, 0xF2 -> 2;
            case 0xC0, 0xD0, 0xF1, 0xF3 -> 1;
            default -> 0;
        };
    }

    private void readMeta() {
        int type = in.get() & 0xFF;
        hasEndMark = type == META_END_OF_TRACK;
        // Some files end without the end mark's length, which is always 0.
        byte[] data = hasEndMark && !in.hasRemaining() ? new byte[0] : readData();
        if (type == META_TEMPO && data.length == 3) {
            entries.add(new Tempo(tick, (data[0] & 0xFF) << 16 | (data[1] & 0xFF) << 8 | (data[2] & 0xFF)));
        }
    }

    /** Reads the start of a system exclusive message, a further part of one, or bytes that are to be sent as they are. */
    private void readSysex(int status) {
        byte[] data = readData();
        if (status == SYSEX) {
            sysex.reset();
            sysex.write(SYSEX);
        } else if (sysex.size() == 0) {
            if (data.length > 0 && (data[0] & 0x80) != 0) {
                entries.add(new Message(tick, data));
            }
            return;
        }
        sysex.writeBytes(data);
        if (data.length > 0 && (data[data.length - 1] & 0xFF) == END_OF_SYSEX) {
            entries.add(new Message(tick, sysex.toByteArray()));
            sysex.reset();
        }
    }

    private byte[] readData() {
        long length = readNumber();
        if (length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] data = new byte[(int) length];
        in.get(data);
        return data;
    }

    /** Reads a variable-length quantity. */
    private long readNumber() {
        long number = 0;
        for (int i = 0; i < MAX_NUMBER_BYTES; i++) {
            int next = in.get();
            number = number << 7 | (next & 0x7F);
            if ((next & 0x80) == 0) {
                return number;
            }
        }
        throw damaged("a number has no end");
    }

    private HostException damaged(String cause) {
        return HostException.refused(name + " is damaged at byte " + (in.position() - 1) + ": " + cause);
    }
}

package dev.pedalhost.core.audio.offline;

import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A standard MIDI file, as the events of all its tracks in time order. */
public record MidiFile(Path name, List<Event> events) {
    private static final double FIRST_SECONDS_PER_BEAT = 0.5;
    private static final int MAX_MEGABYTES = 16;

    /** The header's code for the SMPTE rate of 29.97 frames a second. */
    private static final int DROP_FRAME = 29;

    @SuppressWarnings("ArrayRecordComponent")
    public record Event(long frame, byte[] bytes) {
        boolean startsNote() {
            return bytes.length == 3 && (bytes[0] & 0xF0) == 0x90 && bytes[2] != 0;
        }
    }

    /** Reads a file and times its events in frames, following its changes of tempo. Throws if it is not whole. */
    public static MidiFile read(Path file, int sampleRate) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes((MAX_MEGABYTES << 20) + 1);
        } catch (IOException e) {
            throw HostException.cannot("read " + file, e);
        }
        MidiChunks chunks = new MidiChunks(file, bytes);
        if (bytes.length > MAX_MEGABYTES << 20) {
            throw HostException.refused(
                    file + " is larger than the " + MAX_MEGABYTES + " MB that a MIDI file may have");
        }
        List<MidiTrack.Entry> entries = chunks.readTracks();
        entries.sort(Comparator.comparingLong(MidiTrack.Entry::tick));
        short division = chunks.division();
        double secondsPerTick = firstSecondsPerTick(division);
        if (Double.isInfinite(secondsPerTick)) {
            throw HostException.refused(file + " is damaged: its header gives no unit of time");
        }
        double seconds = 0;
        long tick = 0;
        List<Event> events = new ArrayList<>();
        for (MidiTrack.Entry entry : entries) {
            seconds += (entry.tick() - tick) * secondsPerTick;
            tick = entry.tick();
            if (entry instanceof MidiTrack.Message message) {
                events.add(new Event(Math.round(seconds * sampleRate), message.bytes()));
            } else if (entry instanceof MidiTrack.Tempo tempo && division > 0) {
                secondsPerTick = tempo.microsecondsPerBeat() / 1e6 / division;
            }
        }
        return new MidiFile(file, events);
    }

    private static double firstSecondsPerTick(short division) {
        if (division >= 0) {
            return FIRST_SECONDS_PER_BEAT / division;
        }
        int framesPerSecond = -(division >> 8);
        return (framesPerSecond == DROP_FRAME ? 1001 / 30_000.0 : 1.0 / framesPerSecond) / (division & 0xFF);
    }

    /** Returns why a render of this length does not play the file as a user would expect, or null. */
    @Nullable
    String flawWithin(long frames) {
        if (events.isEmpty()) {
            return name + " holds no MIDI messages";
        }
        long late = events.stream()
                .filter(event -> event.frame() >= frames && event.startsNote())
                .count();
        return late == 0
                ? null
                : "the render ends before " + late + " of the notes in " + name + "; --tail lengthens it";
    }
}

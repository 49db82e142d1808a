package dev.pedalhost.core.audio.offline;

import dev.pedalhost.core.model.failure.HostException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import javax.sound.midi.InvalidMidiDataException;
import javax.sound.midi.MetaMessage;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.Track;

/** Reads a standard MIDI file as events that are timed in frames. */
public final class MidiFile {
    private static final int TEMPO = 0x51;
    private static final double FIRST_SECONDS_PER_BEAT = 0.5;

    @SuppressWarnings("ArrayRecordComponent")
    public record Event(long frame, byte[] bytes) {}

    private MidiFile() {}

    /** Returns the events of all tracks in time order, following the file's changes of tempo. */
    public static List<Event> read(Path file, int sampleRate) {
        Sequence sequence;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            sequence = MidiSystem.getSequence(in);
        } catch (InvalidMidiDataException | EOFException e) {
            throw HostException.refused(file + " is no standard MIDI file, or is cut short");
        } catch (IOException e) {
            throw HostException.cannot("read " + file, e);
        }
        List<MidiEvent> all = new ArrayList<>();
        for (Track track : sequence.getTracks()) {
            IntStream.range(0, track.size()).forEach(i -> all.add(track.get(i)));
        }
        all.sort(Comparator.comparingLong(MidiEvent::getTick));
        boolean inBeats = sequence.getDivisionType() == Sequence.PPQ;
        int resolution = Math.max(1, sequence.getResolution());
        double secondsPerTick = (inBeats ? FIRST_SECONDS_PER_BEAT : 1.0 / sequence.getDivisionType()) / resolution;
        double seconds = 0;
        long tick = 0;
        List<Event> events = new ArrayList<>();
        for (MidiEvent event : all) {
            seconds += (event.getTick() - tick) * secondsPerTick;
            tick = event.getTick();
            if (!(event.getMessage() instanceof MetaMessage meta)) {
                events.add(new Event(
                        Math.round(seconds * sampleRate), event.getMessage().getMessage()));
            } else if (inBeats && meta.getType() == TEMPO && meta.getData().length == 3) {
                int microseconds = ByteBuffer.allocate(Integer.BYTES)
                        .put((byte) 0)
                        .put(meta.getData())
                        .getInt(0);
                secondsPerTick = microseconds / 1e6 / resolution;
            }
        }
        return events;
    }
}

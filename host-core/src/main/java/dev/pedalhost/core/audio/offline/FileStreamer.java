package dev.pedalhost.core.audio.offline;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Streams a sound file and MIDI events through an offline driver, in constant memory. Control thread only. */
public final class FileStreamer {
    /** Frames are read and written about this many at a time. */
    private static final int CHUNK_FRAMES = 16_384;

    /** The host's part in a render. Each method may throw, which ends the render. */
    public interface Client {
        /** Returns the tempo for the next cycle. */
        float beatsPerMinute();

        void afterCycle();

        /** Called before a chunk is written, with the share of the render that is then done. */
        void afterChunk(double share);
    }

    private final OfflineDriver driver;
    private final OfflinePatchbay ports;
    private final SoundInput input;
    private final @Nullable MidiFile midiFile;
    private final Deque<MidiFile.Event> midi;
    private final int period;
    private long cycles;

    /** The frames that have been read, including the tail's. */
    private long taken;

    /** The frames that have been put out. */
    private long done;

    private long clipped;
    private boolean silent = true;

    /** Creates a streamer. The driver must have been made for the sample rate and the channels of this input. */
    public FileStreamer(OfflineDriver driver, SoundInput input, @Nullable MidiFile midiFile) {
        this.driver = driver;
        this.ports = driver.patchbay;
        this.input = input;
        this.midiFile = midiFile;
        midi = new ArrayDeque<>(midiFile == null ? List.of() : midiFile.events());
        period = driver.period();
    }

    /** Returns how many channels the output will have. Throws if the board is connected to none. */
    public int outputChannels() {
        int channels = ports.outputChannels();
        if (channels == 0) {
            throw HostException.refused("the board connects nothing to system:playback_N or mod-monitor:in_N");
        }
        return channels;
    }

    public long framesDone() {
        return done;
    }

    public long clippedSamples() {
        return clipped;
    }

    /** Returns what was wrong with the input and the MIDI file. Call it after {@link #stream}. */
    public List<String> flaws() {
        return Stream.of(input.flaw(), midiFile == null ? null : midiFile.flawWithin(done))
                .filter(Objects::nonNull)
                .toList();
    }

    /** Renders the whole input and then {@code tailFrames} of silence. The output is replaced atomically. */
    public void stream(SoundOutput output, long tailFrames, Client client) {
        if (!midi.isEmpty()) {
            ports.connectMidiFile();
        }
        output.replace(outputChannels(), input.expectedFrames() + tailFrames, file -> {
            streamChunks(file, tailFrames, client);
            // Silence is a fair result of sound files, but from flawed ones it would pass for a success.
            if (silent && !flaws().isEmpty()) {
                throw HostException.refused(
                        "the output would be " + (done == 0 ? "empty: " : "silent: ") + String.join("; ", flaws()));
            }
            return done;
        });
    }

    private void streamChunks(SoundFile output, long tailFrames, Client client) {
        int channels = output.format().channels();
        int chunk = Math.max(1, CHUNK_FRAMES / period) * period;
        long tailLeft = tailFrames;
        try (Memory in = new Memory((long) chunk * input.channels() * Float.BYTES);
                Memory out = new Memory((long) chunk * channels * Float.BYTES)) {
            for (boolean ended = false; !ended || done < taken; ) {
                // The buffer is cleared, because the tail and the rest of the last period are silence.
                in.clear();
                int read = ended ? 0 : input.read(in, chunk);
                int tail = (int) Math.min(chunk - read, tailLeft);
                tailLeft -= tail;
                taken += read + tail;
                ended = read + tail < chunk;
                int frames = runChunk(in, chunk, out, output.format(), client);
                client.afterChunk(Math.min(1, (double) done / Math.max(1, input.expectedFrames() + tailFrames)));
                silent = silent && isSilent(out.getFloatArray(0, frames * channels));
                output.write(out, frames);
                driver.tune();
            }
        }
    }

    /** Runs the cycles of a chunk, or as many as the end needs, and returns the number of frames that they have put out. */
    private int runChunk(Memory in, int chunk, Memory out, SoundFile.Format format, Client client) {
        int frames = 0;
        for (int offset = 0; offset < chunk && done < taken; offset += period) {
            readPeriod(in, offset);
            driver.cycle(client.beatsPerMinute());
            // The first cycles only fill the pipeline.
            if (cycles++ >= driver.lag()) {
                int length = (int) Math.min(period, taken - done);
                writeFrames(out, format, frames, length);
                frames += length;
            }
            client.afterCycle();
        }
        return frames;
    }

    private static boolean isSilent(float[] samples) {
        for (float sample : samples) {
            if (sample != 0) {
                return false;
            }
        }
        return true;
    }

    /** Fills the inputs with a whole period, even at the end, since some plugins take no other length. */
    private void readPeriod(Memory in, int offset) {
        for (int channel = 0; channel < input.channels(); channel++) {
            Pointer samples = in.share(((long) offset * input.channels() + channel) * Float.BYTES);
            KernelOffline.ph_offline_read_channel(
                    ports.inputs.get(channel).borrow(), samples, input.channels(), period);
        }
        KernelOffline.ph_offline_clear_midi(ports.midi.borrow());
        long start = cycles * period;
        while (!midi.isEmpty() && midi.getFirst().frame() < start + period) {
            MidiFile.Event event = midi.removeFirst();
            KernelOffline.ph_offline_add_midi(
                    ports.midi.borrow(), (int) (event.frame() - start), event.bytes(), event.bytes().length);
            driver.receiveMidi(event.frame(), event.bytes());
        }
    }

    private void writeFrames(Memory out, SoundFile.Format format, int offset, int frames) {
        int channels = format.channels();
        float limit = Encodings.limit(format.encoding());
        for (int channel = 0; channel < channels; channel++) {
            Pointer samples = out.share(((long) offset * channels + channel) * Float.BYTES);
            clipped += KernelOffline.ph_offline_write_channel(
                    samples, channels, ports.outputs.get(channel).borrow(), frames, limit);
        }
        done += frames;
    }
}

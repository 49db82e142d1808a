package dev.pedalhost.rig;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Generates and records test signals in JACK. It plays on {@code gen:out_1}, {@code gen:out_2} and {@code gen:midi},
 * and records at {@code meter:in_1}, {@code meter:in_2} and {@code meter:midi}. Channels count from 1.
 */
public final class Probe {
    private static final int CHANNELS = 2;
    private static final int EVENT_BYTES = 32;

    static {
        Native.register(Probe.class, TestPlugins.BUILT.resolve("libprobe.so").toString());
    }

    /** A recording of both audio inputs, which begins at frame {@code start}. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Recording(long start, float[] first, float[] second) {
        /**
         * Returns the samples of a playing loop that this recording would hold if they were delayed by {@code delay}
         * frames.
         */
        public float[] played(float[] loop, int delay) {
            float[] samples = new float[first.length];
            for (int i = 0; i < samples.length; i++) {
                samples[i] = loop[Math.floorMod(start + i - delay, loop.length)];
            }
            return samples;
        }
    }

    /** A MIDI event as hexadecimal bytes, such as {@code 90 3c 64}. */
    public record ReceivedMidi(long frame, String bytes) {}

    /**
     * Every loop passed to the native probe. A replaced loop is kept too, because the audio thread may still be reading
     * it.
     */
    private final List<Memory> loops = new ArrayList<>();

    private final List<ReceivedMidi> receivedMidi = new ArrayList<>();

    Probe(String server) {
        Await.until("jackd is up", () -> probe_open(server));
    }

    /** Returns a loop of noise that no shift or sum of itself resembles, and whose sums are exact in floats. */
    public static float[] noise(long seed) {
        Random random = new Random(seed);
        float[] loop = new float[10_007];
        for (int i = 0; i < loop.length; i++) {
            loop[i] = (random.nextInt(2001) - 1000) / 2048f;
        }
        return loop;
    }

    /** Plays the samples on a channel in an endless loop. A single sample gives a constant level. */
    public void play(int channel, float... loop) {
        Memory memory = new Memory((loop.length + 1L) * Float.BYTES);
        memory.setInt(0, loop.length);
        memory.write(Integer.BYTES, loop, 0, loop.length);
        loops.add(memory);
        probe_play(channel - 1, memory);
        settle();
    }

    /** Lets three cycles pass, so that earlier changes are in force. */
    public void settle() {
        settle(3);
    }

    public void settle(int cycles) {
        long until = probe_cycles() + cycles;
        Await.until("cycles have run", () -> probe_cycles() >= until);
    }

    public Recording record(int frames) {
        settle();
        return recordAround(frames, () -> {});
    }

    /**
     * Records from just before an action until {@code framesAfter} frames after it. The action may last for up to a
     * minute of audio.
     */
    public Recording recordAround(int framesAfter, Runnable action) {
        int capacity = 60 * JackRig.RATE + framesAfter;
        try (Memory memory = new Memory((long) capacity * CHANNELS * Float.BYTES)) {
            try {
                probe_record(memory, capacity);
                Await.until("the recording has begun", () -> probe_recorded() > 0);
                action.run();
                int length = probe_recorded() + framesAfter;
                Await.until("the recording is complete", () -> probe_recorded() >= length);
                float[] both = memory.getFloatArray(0, length * CHANNELS);
                Recording recording = new Recording(probe_recording_start(), new float[length], new float[length]);
                for (int i = 0; i < length; i++) {
                    recording.first()[i] = both[CHANNELS * i];
                    recording.second()[i] = both[CHANNELS * i + 1];
                }
                return recording;
            } finally {
                probe_record(null, 0);
                settle(2);
            }
        }
    }

    /** Returns the latest sample at {@code meter:in_1}. */
    public float level() {
        float[] samples = record(1).first();
        return samples[samples.length - 1];
    }

    /**
     * Sends a MIDI event at a frame of the next cycle, waits for it to take effect, and returns the frame time at which
     * it was sent.
     */
    public long send(int frame, String bytes) {
        settle();
        byte[] event = HexFormat.ofDelimiter(" ").parseHex(bytes);
        probe_send(frame, event, event.length);
        settle();
        return probe_sent_at();
    }

    /** Sends a MIDI event, and waits only for the cycle that has it. */
    public void sendInNextCycle(String bytes) {
        long before = probe_sent_at();
        byte[] event = HexFormat.ofDelimiter(" ").parseHex(bytes);
        probe_send(0, event, event.length);
        Await.until("the event has been sent", () -> probe_sent_at() != before);
    }

    public void send(String bytes) {
        send(0, bytes);
    }

    /** Returns all MIDI events received since the test began. */
    public List<ReceivedMidi> receivedMidi() {
        try (Memory event = new Memory(EVENT_BYTES)) {
            while (probe_take_event(event)) {
                receivedMidi.add(new ReceivedMidi(
                        event.getLong(0),
                        HexFormat.ofDelimiter(" ").formatHex(event.getByteArray(16, event.getInt(8)))));
            }
        }
        return List.copyOf(receivedMidi);
    }

    public void setPeriod(int frames) {
        if (jack_get_buffer_size(probe_client()) != frames && jack_set_buffer_size(probe_client(), frames) != 0) {
            throw new AssertionError("JACK refused the period " + frames);
        }
        settle();
    }

    /** Connects or disconnects two ports directly in JACK, without going through the host. */
    public void setConnected(String source, String destination, boolean connected) {
        if ((connected
                        ? jack_connect(probe_client(), source, destination)
                        : jack_disconnect(probe_client(), source, destination))
                != 0) {
            throw new AssertionError("JACK refused to rewire " + source + " and " + destination);
        }
    }

    public boolean hasPort(String name) {
        return jack_port_by_name(probe_client(), name) != null;
    }

    /**
     * Returns the maximum latency, in frames, that JACK reports from the capture ports to this port, or from this port
     * to playback.
     */
    public int latency(String port, boolean towardsPlayback) {
        int[] range = new int[2];
        jack_port_get_latency_range(
                requireNonNull(jack_port_by_name(probe_client(), port)), towardsPlayback ? 1 : 0, range);
        return range[1];
    }

    void reset() {
        probe_play(0, null);
        probe_play(1, null);
        for (String port : List.of("gen:out_1", "gen:out_2", "gen:midi", "meter:in_1", "meter:in_2", "meter:midi")) {
            jack_port_disconnect(probe_client(), requireNonNull(jack_port_by_name(probe_client(), port)));
        }
        setPeriod(JackRig.PERIOD);
        receivedMidi();
        receivedMidi.clear();
        loops.clear();
    }

    void close() {
        probe_close();
    }

    private static native boolean probe_open(String server);

    private static native void probe_close();

    private static native Pointer probe_client();

    private static native long probe_cycles();

    private static native void probe_play(int channel, @Nullable Pointer loop);

    private static native void probe_record(@Nullable Pointer samples, int frames);

    private static native int probe_recorded();

    private static native long probe_recording_start();

    private static native void probe_send(int frame, byte[] bytes, int size);

    private static native long probe_sent_at();

    private static native boolean probe_take_event(Pointer event);

    private static native int jack_get_buffer_size(Pointer client);

    private static native int jack_set_buffer_size(Pointer client, int frames);

    private static native int jack_connect(Pointer client, String source, String destination);

    private static native int jack_disconnect(Pointer client, String source, String destination);

    private static native int jack_port_disconnect(Pointer client, Pointer port);

    private static native @Nullable Pointer jack_port_by_name(Pointer client, String name);

    private static native void jack_port_get_latency_range(Pointer port, int mode, int[] range);
}

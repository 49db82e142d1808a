package dev.pedalhost.core.audio.offline;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.rack.Instance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Streams a sound file through a host's board, in constant memory. */
public final class Renderer {
    /** Frames are read and written about this many at a time. */
    private static final int CHUNK_FRAMES = 16_384;

    /** {@code latency} is in frames, and is part of the sound, as it is on stage. */
    public record Result(long frames, int channels, long clippedSamples, int latency) {}

    private final Host host;
    private final OfflineDriver driver;
    private final SoundFile input;
    private final Deque<MidiFile.Event> midi;
    private final int period;
    private volatile boolean cancelled;
    private volatile HostEvent.@Nullable Fault fault;
    private long done;
    private long clipped;

    /** The host must run on an {@link OfflineDriver} that was made for this input. */
    public Renderer(Host host, SoundFile input, List<MidiFile.Event> midi) {
        this.host = host;
        this.driver = (OfflineDriver) host.driver();
        this.input = input;
        this.midi = new ArrayDeque<>(midi);
        period = driver.period();
        host.events().listen((event, requester) -> {
            if (event instanceof HostEvent.Fault happened && fault == null) {
                fault = happened;
            }
        });
    }

    /** Makes {@link #render} fail soon, with the output left as it was. Any thread. */
    public void cancel() {
        cancelled = true;
    }

    /** {@code progress} hears the share that is done. */
    public Result render(Path output, long tailFrames, DoubleConsumer progress) {
        return host.exclusively(() -> {
            int channels = driver.patchbay.outputChannels();
            if (channels == 0) {
                throw HostException.refused("the board connects nothing to system:playback_N or mod-monitor:in_N");
            }
            connectMidiFile();
            List<Instance> instances = host.rack().instances();
            instances.forEach(Instance::prime);
            try {
                AtomicFiles.replace(output, draft -> {
                    try (SoundFile file = input.createLike(draft, output, channels)) {
                        stream(file, instances, tailFrames, progress);
                    }
                });
            } catch (IOException e) {
                throw HostException.cannot("write " + output, e);
            }
            return new Result(done, channels, clipped, driver.latency());
        });
    }

    /** Unless the board says where the file goes, it goes to every MIDI input that is free. */
    private void connectMidiFile() {
        Patchbay patchbay = driver.patchbay;
        if (!midi.isEmpty()
                && patchbay.peers(OfflinePatchbay.MIDI_FILE).stream().allMatch(Patchbay.MIDI_IN::equals)) {
            for (Patchbay.Port port : patchbay.ports()) {
                if (port.type() == PortType.MIDI
                        && port.input()
                        && patchbay.peers(port.name()).isEmpty()) {
                    patchbay.connect(OfflinePatchbay.MIDI_FILE, port.name());
                }
            }
        }
    }

    /** A file with a dry stretch in it would pass for a good one. */
    private void requireSound(List<Instance> instances) {
        if (fault != null) {
            throw HostException.refused(fault.inWords());
        }
        for (Instance instance : instances) {
            if (instance.health().stopped()) { // before the first cycle
                throw HostException.refused("instance " + instance.number() + ", "
                        + instance.info().summary().name() + ", "
                        + instance.health().cause());
            }
        }
    }

    private void stream(SoundFile output, List<Instance> instances, long tailFrames, DoubleConsumer progress) {
        int chunk = Math.max(1, CHUNK_FRAMES / period) * period;
        long tailLeft = tailFrames;
        try (Memory in = new Memory((long) chunk * input.channels() * Float.BYTES);
                Memory out = new Memory((long) chunk * output.channels() * Float.BYTES)) {
            for (int frames = chunk; frames == chunk; ) {
                if (cancelled) {
                    throw HostException.refused("the render was stopped");
                }
                in.clear(); // the tail, and the rest of the last period, are silence
                int read = input.read(in, chunk);
                frames = read + (int) Math.min(chunk - read, tailLeft);
                tailLeft -= frames - read;
                for (int offset = 0; offset < frames; offset += period) {
                    cycle(in, out, output, offset, Math.min(period, frames - offset));
                    instances.forEach(Instance::applyLatency);
                }
                requireSound(instances);
                output.write(out, frames);
                driver.tune();
                progress.accept(Math.min(1, (double) done / Math.max(1, input.frames() + tailFrames)));
            }
        }
    }

    /** Always a whole period, since some plugins take nothing else; only {@code frames} of it are kept. */
    private void cycle(Memory in, Memory out, SoundFile output, int offset, int frames) {
        OfflinePatchbay ports = driver.patchbay;
        for (int channel = 0; channel < input.channels(); channel++) {
            Pointer samples = in.share(((long) offset * input.channels() + channel) * Float.BYTES);
            KernelOffline.ph_offline_read_channel(
                    ports.inputs.get(channel).borrow(), samples, input.channels(), period);
        }
        KernelOffline.ph_offline_clear_midi(ports.midi.borrow());
        while (!midi.isEmpty() && midi.getFirst().frame() < done + period) {
            MidiFile.Event event = midi.removeFirst();
            KernelOffline.ph_offline_add_midi(
                    ports.midi.borrow(), (int) (event.frame() - done), event.bytes(), event.bytes().length);
            driver.hear(event.frame(), event.bytes());
        }
        driver.cycle(host.transport().state().beatsPerMinute());
        for (int channel = 0; channel < output.channels(); channel++) {
            Pointer samples = out.share(((long) offset * output.channels() + channel) * Float.BYTES);
            clipped += KernelOffline.ph_offline_write_channel(
                    samples, output.channels(), ports.outputs.get(channel).borrow(), frames, output.limit());
        }
        done += frames;
    }
}

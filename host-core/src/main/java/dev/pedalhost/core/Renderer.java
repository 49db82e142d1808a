package dev.pedalhost.core;

import dev.pedalhost.core.audio.offline.FileStreamer;
import dev.pedalhost.core.audio.offline.MidiFile;
import dev.pedalhost.core.audio.offline.OfflineDriver;
import dev.pedalhost.core.audio.offline.SoundInput;
import dev.pedalhost.core.audio.offline.SoundOutput;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Instance;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Plays a sound file through a host's board, without JACK. */
public final class Renderer {
    /**
     * Describes the file that a render has written. {@code latency} is in frames; that delay stays in the sound, as it
     * does in a live run. {@code flaws} says what was wrong with the files that were read.
     */
    public record Result(long frames, int channels, long clippedSamples, int latency, List<String> flaws) {}

    private final Host host;
    private final FileStreamer streamer;
    private volatile boolean cancelled;
    private volatile HostEvent.@Nullable Fault fault;

    /** Creates a renderer. The host must run on an {@link OfflineDriver} that was made for this input. */
    public Renderer(Host host, SoundInput input, @Nullable MidiFile midi) {
        this.host = host;
        streamer = new FileStreamer((OfflineDriver) host.driver(), input, midi);
        host.events().listen((event, requester) -> {
            if (event instanceof HostEvent.Fault happened && fault == null) {
                fault = happened;
            }
        });
    }

    /** Makes {@link #render} fail soon, with the output file left as it was. Any thread. */
    public void cancel() {
        cancelled = true;
    }

    /**
     * Renders the input and then {@code tailFrames} of silence. {@code progress} receives the fraction that is done.
     */
    public Result render(SoundOutput output, long tailFrames, DoubleConsumer progress) {
        return host.exclusively(() -> {
            int channels = streamer.outputChannels();
            List<Instance> instances = host.rack().instances();
            instances.forEach(Instance::prime);
            streamer.stream(output, tailFrames, new FileStreamer.Client() {
                @Override
                public float beatsPerMinute() {
                    return host.transport().state().beatsPerMinute();
                }

                @Override
                public void afterCycle() {
                    instances.forEach(instance -> instance.latency().update());
                }

                @Override
                public void afterChunk(double share) {
                    if (cancelled) {
                        throw HostException.refused("the render was stopped");
                    }
                    requireNoFault(instances);
                    progress.accept(share);
                }
            });
            return new Result(
                    streamer.framesDone(),
                    channels,
                    streamer.clippedSamples(),
                    host.driver().engine().latency(),
                    streamer.flaws());
        });
    }

    /** Throws if a plugin has faulted, because a file with a dry stretch in it would pass for a good one. */
    private void requireNoFault(List<Instance> instances) {
        if (fault != null) {
            throw HostException.refused(fault.describe());
        }
        for (Instance instance : instances) {
            // The plugin faulted before the first cycle, and so before this renderer listened for faults.
            // A missing one is on the board only if a partial load was asked for.
            if (instance.health().stopped() && !instance.info().has(PluginInfo.Trait.MISSING)) {
                throw HostException.refused("instance " + instance.number() + ", "
                        + instance.info().summary().name() + ", "
                        + instance.health().cause());
            }
        }
    }
}

package dev.pedalhost.core.audio;

import dev.pedalhost.core.audio.graph.Fades;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Modulator;
import dev.pedalhost.core.audio.kernel.Node;
import org.jspecify.annotations.Nullable;

/** One instance's place in an engine. What a method takes away is out of use when it returns. Control thread. */
public interface EngineSlot extends AutoCloseable {
    /** The JACK client that will run the plugin, if there is one. */
    @Nullable
    Handle jackClient();

    /** Gives the node its ports. The seat is inactive until told otherwise. */
    void install(Node node);

    /** Deactivating cuts its connections. */
    void setActive(boolean active);

    void setLatency(int frames);

    /** Silences its audio outputs at once. For an engine without a {@link Standby}. */
    default void mute() {}

    /** Fades its audio outputs in from silence, or out, over {@link Fades#MILLIS}. For an engine without a stage. */
    default void fade(boolean audible) {}

    /** Adds a CV input that is named after a control. */
    void addModulationInput(String symbol);

    void setModulator(String symbol, @Nullable Modulator modulator);

    void removeModulationInput(String symbol);

    @Override
    void close();
}

package dev.pedalhost.core.audio;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Modulator;
import dev.pedalhost.core.audio.kernel.Node;
import org.jspecify.annotations.Nullable;

/**
 * One instance's ports and node in an engine. Whatever a method removes is out of use by the audio thread when that
 * method returns. Control thread only.
 */
public interface EngineSlot extends AutoCloseable {
    /** Returns the number of the instance that it was opened for. */
    int instance();

    /** Returns the pipeline stage in which the instance runs, counted from 1. Any thread. */
    default int stage() {
        return 1;
    }

    /** Returns the JACK client that will run the plugin, or null in a render. */
    @Nullable
    Handle jackClient();

    /** Puts the node into the slot and makes its ports. The slot stays inactive until {@link #setActive}. */
    void install(Node node);

    /** Starts or stops running the node. Deactivating also cuts its connections. */
    void setActive(boolean active);

    void setLatency(int frames);

    /** Adds a CV input that is named after a control. */
    void addModulationInput(String symbol);

    void setModulator(String symbol, @Nullable Modulator modulator);

    void removeModulationInput(String symbol);

    @Override
    void close();
}

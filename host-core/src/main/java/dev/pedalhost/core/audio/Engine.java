package dev.pedalhost.core.audio;

import org.jspecify.annotations.Nullable;

/** Runs nodes and gives them ports. Control thread, but any thread may ask for its figures. */
public interface Engine {
    String EFFECT = "effect_";
    String STANDBY = "offstage_";

    /** The name of the client that holds an instance's ports, as commands say it. */
    static String clientOf(int instance) {
        return EFFECT + instance;
    }

    static String portOf(int instance, String symbol) {
        return clientOf(instance) + ":" + symbol;
    }

    static boolean isOfInstance(String port) {
        return port.startsWith(EFFECT);
    }

    /** Whether a port belongs to a board that is waiting or ringing out, and so is none of the user's business. */
    static boolean isOnStandby(String port) {
        return port.startsWith(STANDBY);
    }

    String name();

    /** Room for a board beside the one that plays; null if the engine can hold only one. */
    default @Nullable Standby stage() {
        return null;
    }

    /** Makes room for an instance. {@code displayName} may be empty. */
    EngineSlot openSlot(int instance, String displayName);

    /** How many threads share a cycle at present, if the engine decides that. */
    default int threadsInUse() {
        return 1;
    }

    /** The frames by which the engine's slowest output lags, if it compensates for latency. */
    default int latency() {
        return 0;
    }
}

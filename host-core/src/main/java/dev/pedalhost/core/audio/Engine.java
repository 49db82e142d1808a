package dev.pedalhost.core.audio;

import dev.pedalhost.core.model.failure.HostException;
import java.util.List;

/** Runs the plugins' nodes and gives them ports. Control thread only, except for the name and the figures. */
public interface Engine {
    /** The start of the name of each instance's ports, as commands spell it. */
    String EFFECT = "effect_";

    /** The start of the names of the ports of a board that is preloaded or ringing out. */
    String STANDBY = "offstage_";

    /** Returns the name of the client that holds an instance's ports, as commands spell it. */
    static String clientOf(int instance) {
        return EFFECT + instance;
    }

    static String portOf(int instance, String symbol) {
        return clientOf(instance) + ":" + symbol;
    }

    static boolean isOfInstance(String port) {
        return port.startsWith(EFFECT);
    }

    /** Returns whether a port belongs to a board that is preloaded or ringing out. Such ports are hidden from users. */
    static boolean isOnStandby(String port) {
        return port.startsWith(STANDBY);
    }

    String name();

    /** Returns the ports and connections of the plugins, together with those of all other programs. */
    Patchbay patchbay();

    /** Opens the slot for an instance that joins the playing board. {@code displayName} may be empty. */
    EngineSlot openSlot(int instance, String displayName);

    /** Returns whether a connection fades in and out when it is made and cut. Any thread. */
    default boolean fadesConnections() {
        return false;
    }

    /** Fades out instances that are about to be removed, all at once, which is quicker than one by one. */
    default void fadeOut(List<EngineSlot> leaving) {}

    /**
     * Takes all instances out of the cycles before the host closes them. That is much quicker than closing, and leaves
     * nothing that JACK would wait for if the process ended before the rest was done.
     */
    default void stop(List<EngineSlot> all) {}

    /** Returns an empty standby, in which the next board is built while the present one plays. */
    Standby newStandby();

    /** Returns how many threads share a cycle at present, if the engine decides that. */
    default int threadsInUse() {
        return 1;
    }

    /** Returns the most pipeline stages that the engine may cut a chain into. */
    default int maxStages() {
        return 1;
    }

    /** Lets the engine cut a heavy chain into up to this many stages, each of which adds a period. 1 turns that off. */
    default void setMaxStages(int count) {
        if (count != 1) {
            throw HostException.refused("a pipeline needs the graph engine");
        }
    }

    /** Returns the number of stages that the playing board is cut into. */
    default int stages() {
        return 1;
    }

    /** Returns the frames by which the slowest output lags, if the engine compensates for latency. */
    default int latency() {
        return 0;
    }
}

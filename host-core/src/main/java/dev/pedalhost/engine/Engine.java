package dev.pedalhost.engine;

/** Runs nodes and gives them ports. Control thread, but any thread may ask for its figures. */
public interface Engine {
    /** The name of the client that holds an instance's ports, as commands say it. */
    static String clientOf(int instance) {
        return "effect_" + instance;
    }

    static String portOf(int instance, String symbol) {
        return clientOf(instance) + ":" + symbol;
    }

    String name();

    /** Makes room for an instance. {@code displayName} may be empty. */
    Seat seat(int instance, String displayName);

    /** How many threads share a cycle at present, if the engine decides that. */
    default int threadsInUse() {
        return 1;
    }

    /** The frames by which the engine's slowest output lags, if it compensates for latency. */
    default int latency() {
        return 0;
    }
}

package dev.pedalhost.core.model.failure;

/** The kinds of failure that a caller may want to tell apart. */
public enum Reason {
    INSTANCE_OUT_OF_RANGE,
    INSTANCE_EXISTS,
    NO_SUCH_INSTANCE,
    NO_SUCH_PLUGIN,
    NO_SUCH_PROPERTY,
    NO_SUCH_SNAPSHOT,
    INSTANTIATION_FAILED,
    UNKNOWN_SYMBOL,
    MALFORMED_PRESET_URI,
    PRESET_NOT_LOADABLE,
    NO_JACK_SERVER,
    JACK_CLIENT_FAILED,
    JACK_ACTIVATION_FAILED,
    JACK_DEACTIVATION_FAILED,
    JACK_PORT_FAILED,
    CONNECT_FAILED,
    DISCONNECT_FAILED,
    VALUE_OUT_OF_RANGE,
    ASSIGNMENT_FAILED,
    NO_CONTROL_CHAIN,
    NO_LINK,
    NO_UI,
    /** A file or folder cannot be found, read or written. */
    FILE_FAILED,
    /** A queue is full, or a limit is reached. */
    FULL,
    /** The host is closing. */
    CLOSED,
    /** Any other request that is wrong, or not possible now. */
    REFUSED;

    /** Returns whether the cause lies with JACK, and not with the request. */
    public boolean isJackFailure() {
        return switch (this) {
            case NO_JACK_SERVER,
                    JACK_CLIENT_FAILED,
                    JACK_ACTIVATION_FAILED,
                    JACK_DEACTIVATION_FAILED,
                    JACK_PORT_FAILED -> true;
            default -> false;
        };
    }
}

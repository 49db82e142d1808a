package dev.pedalhost.server.command;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Spelling;
import dev.pedalhost.protocol.Status;

/** Converts the core's {@link HostException}s into the protocol's {@link Refusal}s. */
public final class Refusals {
    private Refusals() {}

    /** Returns the refusal for a failure, with a suggestion if a name was mistyped. */
    public static Refusal of(HostException failure) {
        return new Refusal(
                statusOf(failure.reason()),
                failure.explanation() + Spelling.suggestion(failure.typed(), failure.known()));
    }

    private static Status statusOf(Reason reason) {
        return switch (reason) {
            case INSTANCE_OUT_OF_RANGE -> Status.INSTANCE_OUT_OF_RANGE;
            case INSTANCE_EXISTS -> Status.INSTANCE_EXISTS;
            case NO_SUCH_INSTANCE -> Status.NO_SUCH_INSTANCE;
            case INSTANTIATION_FAILED -> Status.INSTANTIATION_FAILED;
            case UNKNOWN_SYMBOL -> Status.UNKNOWN_SYMBOL;
            case MALFORMED_PRESET_URI -> Status.MALFORMED_PRESET_URI;
            case PRESET_NOT_LOADABLE -> Status.PRESET_NOT_LOADABLE;
            case JACK_ACTIVATION_FAILED -> Status.JACK_ACTIVATION_FAILED;
            case JACK_DEACTIVATION_FAILED -> Status.JACK_DEACTIVATION_FAILED;
            case JACK_PORT_FAILED -> Status.JACK_PORT_FAILED;
            case CONNECT_FAILED -> Status.CONNECT_FAILED;
            case DISCONNECT_FAILED -> Status.DISCONNECT_FAILED;
            case VALUE_OUT_OF_RANGE -> Status.VALUE_OUT_OF_RANGE;
            case ASSIGNMENT_FAILED -> Status.ASSIGNMENT_FAILED;
            case NO_CONTROL_CHAIN -> Status.NO_CONTROL_CHAIN;
            case NO_LINK -> Status.NO_LINK;
            case NO_UI -> Status.NO_UI;
            case FULL -> Status.FULL;
            case NO_SUCH_PLUGIN, NO_SUCH_PROPERTY -> Status.UNKNOWN_URI;
            case NO_JACK_SERVER, JACK_CLIENT_FAILED -> Status.JACK_CLIENT_FAILED;
            case NO_SUCH_SNAPSHOT, FILE_FAILED, CLOSED, REFUSED -> Status.REFUSED;
        };
    }
}

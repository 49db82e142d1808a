package dev.pedalhost.embed;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import java.util.function.Supplier;

/** A request that the host has turned down, and that has changed nothing. The message names the cause. */
public final class PedalhostException extends RuntimeException {
    /** The kinds of failure. Later releases may add more, so a {@code switch} needs a default. */
    public enum Code {
        /** No installed plugin has that URI. */
        NO_SUCH_PLUGIN,
        /** The plugin is installed, but cannot be started. */
        PLUGIN_FAILED,
        /** The pedal has been removed, or a board names one that it does not add. */
        NO_SUCH_PEDAL,
        /** The plugin has no input or output control with that symbol. */
        NO_SUCH_CONTROL,
        /** The plugin has no property with that URI. */
        NO_SUCH_PROPERTY,
        /** The board has no snapshot with that name. */
        NO_SUCH_SNAPSHOT,
        /** The preset does not exist, or cannot be read. */
        PRESET_FAILED,
        /** A port does not exist, or the two cannot be connected or are not connected. */
        CONNECTION_FAILED,
        /** A file or folder cannot be found, read or written. */
        FILE_FAILED,
        /** A queue is full, or a limit is reached. */
        LIMIT_REACHED,
        /** No JACK server is running. */
        NO_JACK_SERVER,
        /** The JACK server refused a client or a port. */
        JACK_REFUSED,
        /** The host has been closed. */
        CLOSED,
        /** An argument or a file's content is wrong, or the request is not possible now. */
        INVALID
    }

    /** The kind of failure. */
    private final Code code;

    private PedalhostException(Code code, String message) {
        super(message);
        this.code = code;
    }

    /**
     * Tells what kind of failure this is.
     *
     * @return the code
     */
    public Code code() {
        return code;
    }

    /** Runs a request, and turns its failure into this exception. */
    static <T> T call(Supplier<T> request) {
        try {
            return request.get();
        } catch (HostException failure) {
            throw new PedalhostException(codeOf(failure.reason()), failure.explanation());
        } catch (Refusal refusal) {
            throw new PedalhostException(codeOf(refusal), refusal.explanation());
        }
    }

    private static Code codeOf(Refusal refusal) {
        if (refusal.reply().equals(Refusal.UNREADABLE_FILE)) {
            return Code.FILE_FAILED;
        }
        return refusal.reply().equals(Status.FULL.reply()) ? Code.LIMIT_REACHED : Code.INVALID;
    }

    private static Code codeOf(Reason reason) {
        return switch (reason) {
            case NO_SUCH_PLUGIN -> Code.NO_SUCH_PLUGIN;
            case INSTANTIATION_FAILED -> Code.PLUGIN_FAILED;
            case NO_SUCH_INSTANCE -> Code.NO_SUCH_PEDAL;
            case UNKNOWN_SYMBOL -> Code.NO_SUCH_CONTROL;
            case NO_SUCH_PROPERTY -> Code.NO_SUCH_PROPERTY;
            case NO_SUCH_SNAPSHOT -> Code.NO_SUCH_SNAPSHOT;
            case MALFORMED_PRESET_URI, PRESET_NOT_LOADABLE -> Code.PRESET_FAILED;
            case CONNECT_FAILED, DISCONNECT_FAILED -> Code.CONNECTION_FAILED;
            case FILE_FAILED -> Code.FILE_FAILED;
            case FULL -> Code.LIMIT_REACHED;
            case NO_JACK_SERVER -> Code.NO_JACK_SERVER;
            case JACK_CLIENT_FAILED, JACK_ACTIVATION_FAILED, JACK_DEACTIVATION_FAILED, JACK_PORT_FAILED ->
                Code.JACK_REFUSED;
            case CLOSED -> Code.CLOSED;
            case INSTANCE_OUT_OF_RANGE,
                    INSTANCE_EXISTS,
                    VALUE_OUT_OF_RANGE,
                    ASSIGNMENT_FAILED,
                    NO_CONTROL_CHAIN,
                    NO_LINK,
                    NO_UI,
                    REFUSED -> Code.INVALID;
        };
    }
}

package dev.pedalhost.protocol;

/** The error codes of the protocol: the negative numbers that can follow {@code resp}. */
public enum Status {
    INSTANCE_OUT_OF_RANGE(-1, "instance number out of range"),
    INSTANCE_EXISTS(-2, "the instance exists already"),
    NO_SUCH_INSTANCE(-3, "no such instance"),
    UNKNOWN_URI(-101, "unknown plugin or property"),
    INSTANTIATION_FAILED(-102, "the plugin could not be started"),
    UNKNOWN_SYMBOL(-103, "unknown control"),
    MALFORMED_PRESET_URI(-104, "the preset's name is no URI"),
    PRESET_NOT_LOADABLE(-105, "the preset cannot be loaded"),
    JACK_CLIENT_FAILED(-201, "JACK refused a client"),
    JACK_ACTIVATION_FAILED(-202, "JACK could not activate a client"),
    JACK_DEACTIVATION_FAILED(-203, "JACK could not deactivate a client"),
    JACK_PORT_FAILED(-204, "JACK refused a port"),
    CONNECT_FAILED(-205, "the ports cannot be connected"),
    DISCONNECT_FAILED(-206, "the ports cannot be disconnected"),
    VALUE_OUT_OF_RANGE(-207, "value out of range"),
    BAD_OPERATOR_OR_LIST(-302, "bad operator or list"),
    ASSIGNMENT_FAILED(-304, "the Control Chain device refused"),
    NO_CONTROL_CHAIN(-401, "no Control Chain daemon"),
    NO_LINK(-402, "Ableton Link is not available"),
    NO_HMI(-403, "no HMI"),
    NO_UI(-404, "the plugin's window cannot be shown"),
    FULL(-901, "a queue is full or a limit is reached"),
    REFUSED(-902, "bad value, unknown option, or not possible now");

    private final int code;
    private final String meaning;

    Status(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    public int code() {
        return code;
    }

    public String meaning() {
        return meaning;
    }

    public String reply() {
        return "resp " + code;
    }
}

package dev.pedalhost.core.audio.jack;

/** The settings of the running JACK server. */
public record ServerInfo(int sampleRate, int period, boolean realtime) {
    /** Reads the settings by briefly opening a client without ports. Throws if no server is running. */
    public static ServerInfo ask() {
        try (JackClient client = JackClient.open("pedalhost-doctor", false)) {
            return new ServerInfo(
                    client.sampleRate(), JackApi.JACK.jack_get_buffer_size(client.raw()), client.priority() > 0);
        }
    }
}

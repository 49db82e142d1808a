package dev.pedalhost.core.audio.jack;

/** What the running JACK server says of itself. */
public record ServerInfo(int sampleRate, int period, boolean realtime) {
    /** Joins it for a moment, without ports. Throws if there is none. */
    public static ServerInfo ask() {
        try (JackClient client = JackClient.open("pedalhost-doctor", false)) {
            return new ServerInfo(
                    client.sampleRate(), JackApi.JACK.jack_get_buffer_size(client.raw()), client.priority() > 0);
        }
    }
}

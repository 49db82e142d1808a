package dev.pedalhost.jack;

/** What the running JACK server says of itself. */
public record ServerFacts(int sampleRate, int period, boolean realtime) {
    /** Joins it for a moment, without ports. Throws if there is none. */
    public static ServerFacts ask() {
        try (JackClient client = JackClient.open("pedalhost-doctor", false)) {
            return new ServerFacts(
                    client.sampleRate(), JackApi.JACK.jack_get_buffer_size(client.raw()), client.priority() > 0);
        }
    }
}

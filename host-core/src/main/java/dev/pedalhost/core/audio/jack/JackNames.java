package dev.pedalhost.core.audio.jack;

import dev.pedalhost.core.audio.Engine;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The one place where the names in commands become JACK's, and back. */
public final class JackNames {
    static final String CONTROL_CLIENT = "mod-host";
    static final String MASTER = "mod-monitor";
    public static final String GRAPH = "pedalhost";

    final CardChannels card = new CardChannels();

    private final String prefix;

    /** JACK's beginning for each beginning of a name in commands. */
    private final Map<String, String> beginnings = new ConcurrentHashMap<>();

    /** A prefix that ends in a letter or digit gets a hyphen. */
    public JackNames(String name) {
        prefix = name.isEmpty() || !Character.isLetterOrDigit(name.charAt(name.length() - 1)) ? name : name + "-";
        beginnings.put(Engine.EFFECT, prefix + Engine.EFFECT);
    }

    /** What to ask JACK for, as a client's name or a port's alias. */
    public String prefixed(String name) {
        return prefix + name;
    }

    /** Notes the name that JACK gave to one of the host's clients. */
    public void opened(String client, String actual) {
        if (client.equals(GRAPH)) {
            beginnings.put(Engine.EFFECT, actual + ":" + Engine.EFFECT);
            beginnings.put(Engine.STANDBY, actual + ":" + Engine.STANDBY);
        } else {
            beginnings.put(client + ":", actual + ":");
        }
    }

    String toJack(String port) {
        for (Map.Entry<String, String> beginning : beginnings.entrySet()) {
            if (port.startsWith(beginning.getKey())) {
                return beginning.getValue() + port.substring(beginning.getKey().length());
            }
        }
        return card.toJack(port);
    }

    /** Null for another host's port that has the name by which commands mean one of ours. */
    @Nullable
    String fromJack(String port) {
        for (Map.Entry<String, String> beginning : beginnings.entrySet()) {
            if (port.startsWith(beginning.getValue())) {
                return beginning.getKey() + port.substring(beginning.getValue().length());
            }
        }
        return toJack(port).equals(port) ? card.fromJack(port) : null;
    }
}

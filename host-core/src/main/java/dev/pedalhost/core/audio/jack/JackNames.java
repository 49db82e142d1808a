package dev.pedalhost.core.audio.jack;

import dev.pedalhost.core.audio.Engine;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Translates client and port names between those used in commands and those used in JACK. No other class does. */
public final class JackNames {
    static final String CONTROL_CLIENT = "mod-host";
    static final String MASTER = "mod-monitor";
    public static final String GRAPH = "pedalhost";

    final CardChannels card = new CardChannels();

    private final String prefix;

    /** Maps the name prefixes used in commands to those used in JACK. */
    private final Map<String, String> jackPrefixes = new ConcurrentHashMap<>();

    /** Uses {@code name} as the prefix of all JACK names, adding a hyphen if it ends in a letter or digit. */
    public JackNames(String name) {
        prefix = name.isEmpty() || !Character.isLetterOrDigit(name.charAt(name.length() - 1)) ? name : name + "-";
        jackPrefixes.put(Engine.EFFECT, prefix + Engine.EFFECT);
    }

    /** Returns the name to request from JACK for a client or a port alias. */
    public String prefixed(String name) {
        return prefix + name;
    }

    /** Notes the name that JACK gave to one of the host's clients. */
    public void opened(String client, String actual) {
        if (client.equals(GRAPH)) {
            jackPrefixes.put(Engine.EFFECT, actual + ":" + Engine.EFFECT);
            jackPrefixes.put(Engine.STANDBY, actual + ":" + Engine.STANDBY);
        } else {
            jackPrefixes.put(client + ":", actual + ":");
        }
    }

    String toJack(String port) {
        for (Map.Entry<String, String> entry : jackPrefixes.entrySet()) {
            if (port.startsWith(entry.getKey())) {
                return entry.getValue() + port.substring(entry.getKey().length());
            }
        }
        return card.toJack(port);
    }

    /**
     * Translates a JACK port name to the one used in commands. Returns null for another host's port whose name, in a
     * command, would mean one of this host's ports.
     */
    @Nullable
    String fromJack(String port) {
        for (Map.Entry<String, String> entry : jackPrefixes.entrySet()) {
            if (port.startsWith(entry.getValue())) {
                return entry.getKey() + port.substring(entry.getValue().length());
            }
        }
        return toJack(port).equals(port) ? card.fromJack(port) : null;
    }
}

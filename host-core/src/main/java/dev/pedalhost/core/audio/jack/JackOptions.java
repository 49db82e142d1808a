package dev.pedalhost.core.audio.jack;

import dev.pedalhost.core.model.failure.HostException;

/**
 * The options for joining JACK.
 *
 * @param server the server's name; empty for the default
 * @param prefix what goes before the names of the host's clients; may be empty
 * @param master whether there is a {@code mod-monitor} client
 * @param threads the most threads that the graph engine may share a cycle among
 * @param maxStages the most pipeline stages that the graph engine may cut a chain into
 * @param uuid the identity that a JACK session gave the host; may be empty
 */
public record JackOptions(
        String server,
        String prefix,
        boolean master,
        JackEngine.Factory engine,
        int threads,
        int maxStages,
        String uuid,
        JackSession.Handler session) {
    public JackOptions {
        if (prefix.contains(":") || prefix.length() > 40 || prefix.chars().anyMatch(Character::isISOControl)) {
            throw HostException.refused("a host's name takes up to 40 characters, and no colon");
        }
    }

    public JackOptions named(String name) {
        return new JackOptions(server, name, master, engine, threads, maxStages, uuid, session);
    }

    /** Returns these options with a pipeline, and with a thread for each stage as far as there are cores. */
    public JackOptions pipelined(int stages) {
        int cores = Math.min(stages, Runtime.getRuntime().availableProcessors());
        return new JackOptions(server, prefix, master, engine, Math.max(threads, cores), stages, uuid, session);
    }

    /** Returns the usual options, with two threads and no session manager. */
    public static JackOptions on(String server, JackEngine.Factory engine) {
        return new JackOptions(server, "", true, engine, 2, 1, "", JackSession.NONE);
    }
}

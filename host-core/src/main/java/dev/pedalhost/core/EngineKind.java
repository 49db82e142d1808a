package dev.pedalhost.core;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.jack.JackConnection;
import dev.pedalhost.core.audio.jack.JackEngine;
import dev.pedalhost.core.audio.jack.clients.ClientsEngine;
import dev.pedalhost.core.audio.jack.graph.JackGraphEngine;

/** The engines that can run plugins under JACK. */
public enum EngineKind implements JackEngine.Factory {
    /** One JACK client for each plugin, as in mod-host. */
    CLIENTS,
    /** One JACK client for all plugins. */
    GRAPH;

    @Override
    public JackEngine open(HostContext context, JackConnection jack, int threads) {
        return switch (this) {
            case CLIENTS -> new ClientsEngine(context.kernel(), jack);
            case GRAPH -> new JackGraphEngine(context, jack, threads);
        };
    }
}

package dev.pedalhost.embed;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.HostService;
import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.core.isolation.IsolationOptions;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.rack.Quarantine;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Chooses the options of a {@link Pedalhost}, and opens it. One thread at a time. */
public final class PedalhostBuilder {
    /** How plugins are put into JACK. */
    public enum EngineType {
        /** One JACK client runs all plugins. It is the faster, and changes boards without a gap. */
        GRAPH,
        /** Each plugin is a JACK client of its own, as in mod-host. */
        CLIENTS
    }

    /** The plugin formats. Later releases may add more. */
    public enum PluginFormat {
        /** LV2 bundles. */
        LV2,
        /** LADSPA libraries. */
        LADSPA,
        /** DSSI libraries. */
        DSSI,
        /** CLAP libraries. */
        CLAP
    }

    private final Map<String, List<Path>> pluginPaths = new HashMap<>();
    private String name = "";
    private EngineKind engine = EngineKind.GRAPH;
    private Pedalhost.Listener listener = new Pedalhost.Listener() {};
    private boolean reconnect = true;
    private boolean isolateAll;
    private boolean guard = true;
    private int maxStages = 1;

    PedalhostBuilder() {}

    /**
     * Sets what goes before the host's JACK names, so that hosts can share a server.
     *
     * @param name up to 40 characters and no colon; empty by default
     * @return this builder
     */
    public PedalhostBuilder name(String name) {
        this.name = requireNonNull(name);
        return this;
    }

    /**
     * Chooses the engine.
     *
     * @param type {@link EngineType#GRAPH} by default
     * @return this builder
     */
    public PedalhostBuilder engine(EngineType type) {
        engine = switch (type) {
            case GRAPH -> EngineKind.GRAPH;
            case CLIENTS -> EngineKind.CLIENTS;
        };
        return this;
    }

    /**
     * Chooses where a format's plugins are looked for, in place of its variable, such as {@code LV2_PATH}, and the usual
     * places.
     *
     * @param format the format
     * @param folders searched in order; with none, the format has no plugins
     * @return this builder
     */
    public PedalhostBuilder pluginPath(PluginFormat format, List<Path> folders) {
        pluginPaths.put(format.name(), List.copyOf(folders));
        return this;
    }

    /**
     * Sets the listener.
     *
     * @param listener hears everything from the start on
     * @return this builder
     */
    public PedalhostBuilder listener(Pedalhost.Listener listener) {
        this.listener = requireNonNull(listener);
        return this;
    }

    /**
     * Chooses whether the host joins JACK again, and rebuilds its board, after the server has restarted.
     *
     * @param reconnect true by default
     * @return this builder
     */
    public PedalhostBuilder reconnect(boolean reconnect) {
        this.reconnect = reconnect;
        return this;
    }

    /**
     * Chooses whether plugins' crashes and hangs are caught. That installs signal handlers for the whole process, which
     * stay once any host has asked for them.
     *
     * @param guard true by default
     * @return this builder
     */
    public PedalhostBuilder guard(boolean guard) {
        this.guard = guard;
        return this;
    }

    /**
     * Sets whether every plugin runs in a process of its own, where nothing that it does can end this program.
     *
     * @param isolateAll false by default, which leaves it to {@link Pedal#setIsolated}
     * @return this builder
     */
    public PedalhostBuilder isolateAll(boolean isolateAll) {
        this.isolateAll = isolateAll;
        return this;
    }

    /**
     * Lets the graph engine cut a heavy chain into stages that run on separate cores. Each cut adds one period of latency.
     *
     * @param maxStages 1 to 8; 1 by default, which means no cuts
     * @return this builder
     */
    public PedalhostBuilder pipeline(int maxStages) {
        this.maxStages = maxStages;
        return this;
    }

    /**
     * Joins the running JACK server: the default one, or that of {@code JACK_DEFAULT_SERVER}.
     *
     * @return the host, with no pedals
     * @throws UnsatisfiedLinkError if JACK's or lilv's library is not installed
     */
    public Pedalhost open() {
        return PedalhostException.call(() -> {
            HostOptions options = new HostOptions(
                    new PluginPaths(pluginPaths),
                    HostOptions.CONTROL_CHAIN_SOCKET,
                    null,
                    HostOptions.DEFAULT_MAX_TAIL,
                    guard,
                    Quarantine.NONE,
                    new IsolationOptions(isolateAll, 0));
            JackOptions jack = JackOptions.on("", engine).named(name).pipelined(maxStages);
            EventAdapter events = new EventAdapter(listener);
            Supplier<Host> opener = () -> Host.open(options, jack, (event, requester) -> events.reportProblem(event));
            HostService service = reconnect ? HostService.reconnecting(opener) : HostService.of(opener.get());
            service.forEachHost(events::listenTo);
            return new Pedalhost(new Requests(service));
        });
    }
}

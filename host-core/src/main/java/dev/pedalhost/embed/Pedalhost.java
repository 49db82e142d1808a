package dev.pedalhost.embed;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.core.model.event.HostEvent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A host in this process, with the graph engine and no socket. Any thread may use it. A request that is turned down
 * throws a {@link PedalhostException}.
 *
 * <pre>{@code
 * try (Pedalhost host = Pedalhost.open("mine")) {
 *     Pedal amp = host.add("http://lv2plug.in/plugins/eg-amp");
 *     host.connect("system:capture_1", amp.port("in"));
 *     amp.set("gain", -6);
 * }
 * }</pre>
 */
public final class Pedalhost implements AutoCloseable {
    private final Host host;

    /** Hears what happens, on the thread where it does. Its methods must be quick, and must not wait. What they throw
     * goes to the thread's handler for uncaught exceptions, and the host goes on. */
    public interface Listener {
        /**
         * A control has changed, by a call, by MIDI or by the plugin.
         *
         * @param pedal its {@link Pedal#number}
         * @param symbol the control's
         * @param value the new one
         */
        default void controlChanged(int pedal, String symbol, float value) {}

        /**
         * Something has gone wrong, such as a plugin that crashed or a broken bundle. The host goes on.
         *
         * @param text one line for the user
         */
        default void warned(String text) {}

        /** The JACK server has stopped. Close this host, and open another when the server is back. */
        default void serverStopped() {}
    }

    private Pedalhost(Host host) {
        this.host = host;
    }

    /**
     * Joins the running JACK server: the default one, or that of {@code JACK_DEFAULT_SERVER}.
     *
     * @param name goes before its JACK names, so that hosts can share a server; it may be empty
     * @return the host, with no pedals
     * @throws UnsatisfiedLinkError if JACK's or lilv's library is not installed
     */
    public static Pedalhost open(String name) {
        return open(name, new Listener() {});
    }

    /**
     * As {@link #open(String)}, with a listener.
     *
     * @param name goes before its JACK names
     * @param listener hears everything from the start on
     * @return the host, with no pedals
     * @throws UnsatisfiedLinkError if JACK's or lilv's library is not installed
     */
    public static Pedalhost open(String name, Listener listener) {
        return PedalhostException.call(() -> {
            JackOptions jack = JackOptions.on("", EngineKind.GRAPH).named(name);
            return new Pedalhost(
                    Host.open(HostOptions.on(List.of()), jack, (event, requester) -> tell(listener, event)));
        });
    }

    private static void tell(Listener listener, HostEvent event) {
        try {
            deliver(listener, event);
        } catch (RuntimeException e) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
        }
    }

    private static void deliver(Listener listener, HostEvent event) {
        if (event instanceof HostEvent.ControlChanged change) {
            listener.controlChanged(change.instance(), change.symbol(), change.value());
        } else if (event instanceof HostEvent.Fault fault) {
            listener.warned(fault.inWords());
        } else if (event instanceof HostEvent.Warning warning) {
            listener.warned(warning.text());
        } else if (event instanceof HostEvent.ServerGone) {
            listener.serverStopped();
        }
    }

    /**
     * Lists the installed plugins. The first call takes seconds in a large collection.
     *
     * @return their names, by URI
     */
    public Map<String, String> plugins() {
        Map<String, String> names = new LinkedHashMap<>();
        PedalhostException.call(() -> host.catalogue().search(""))
                .forEach(plugin -> names.put(plugin.uri(), plugin.name()));
        return names;
    }

    /**
     * Starts a plugin. It may get the number of one that has been removed.
     *
     * @param uri an LV2 plugin's URI, {@code ladspa:LIBRARY[:LABEL]} or {@code dssi:LIBRARY[:LABEL]}
     * @return the pedal, which is not connected yet
     */
    public Pedal add(String uri) {
        return PedalhostException.call(() -> host.exclusively(() -> {
            int number = 0;
            while (host.rack().find(number) != null) {
                number++;
            }
            return new Pedal(host, host.rack().add(uri, number, "", true));
        }));
    }

    /**
     * Connects two ports, in either order.
     *
     * @param source a {@link Pedal#port}, or any JACK port
     * @param destination likewise
     */
    public void connect(String source, String destination) {
        PedalhostException.run(() -> host.connections().connect(source, destination));
    }

    /**
     * Cuts a connection.
     *
     * @param source one end
     * @param destination the other
     */
    public void disconnect(String source, String destination) {
        PedalhostException.run(() -> host.connections().disconnect(source, destination));
    }

    /**
     * Sets the tempo that plugins follow.
     *
     * @param beatsPerMinute 20 to 300
     */
    public void setTempo(float beatsPerMinute) {
        PedalhostException.run(() -> host.transport().setTempo(beatsPerMinute));
    }

    /** Removes all pedals, and leaves JACK. */
    @Override
    public void close() {
        PedalhostException.run(host::close);
    }
}

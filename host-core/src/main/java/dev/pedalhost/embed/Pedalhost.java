package dev.pedalhost.embed;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A host in this process, with no socket. Any thread may use it. A request that is turned down throws a
 * {@link PedalhostException}.
 *
 * <pre>{@code
 * try (Pedalhost host = Pedalhost.builder().name("mine").open()) {
 *     Pedal amp = host.add("http://lv2plug.in/plugins/eg-amp");
 *     host.connect("system:capture_1", amp.port("in"));
 *     amp.set("gain", -6);
 * }
 * }</pre>
 */
public final class Pedalhost implements AutoCloseable {
    private final Requests requests;

    /**
     * Hears what happens, on the thread where it happens. Its methods must be quick and must not wait, so hand any
     * call that changes the board to a thread of your own. What they throw goes to the thread's handler for uncaught
     * exceptions, and the host goes on.
     */
    public interface Listener {
        /**
         * Reports that a control has changed, by a call, by MIDI or by the plugin.
         *
         * @param pedal its {@link Pedal#number}
         * @param symbol the control's symbol
         * @param value the new value
         */
        default void controlChanged(int pedal, String symbol, float value) {}

        /**
         * Reports an output under {@link Pedal#watchOutput}, up to 50 times a second.
         *
         * @param pedal its {@link Pedal#number}
         * @param symbol the output's symbol
         * @param value the new value
         */
        default void outputChanged(int pedal, String symbol, float value) {}

        /**
         * Reports a property that holds a text, a path or a URI, when it is set and when the plugin reports it.
         *
         * @param pedal its {@link Pedal#number}
         * @param uri the property's URI
         * @param value the new value
         */
        default void textPropertyChanged(int pedal, String uri, String value) {}

        /**
         * Reports a property that holds a number or a boolean, when it is set and when the plugin reports it.
         *
         * @param pedal its {@link Pedal#number}
         * @param uri the property's URI
         * @param value the new value, with 0 and 1 for a boolean
         */
        default void numberPropertyChanged(int pedal, String uri, double value) {}

        /**
         * Reports that a pedal has been added, by a call or with a board.
         *
         * @param pedal its {@link Pedal#number}
         */
        default void pedalAdded(int pedal) {}

        /**
         * Reports that a pedal has been removed, by a call or with its board.
         *
         * @param pedal its {@link Pedal#number}
         */
        default void pedalRemoved(int pedal) {}

        /**
         * Reports that a plugin has crashed, hung or made invalid samples. {@link #warned} has just given the cause.
         *
         * @param pedal its {@link Pedal#number}
         * @param givenUp true if the dry signal passes from now on, false if the plugin plays again
         */
        default void pedalFaulted(int pedal, boolean givenUp) {}

        /**
         * Reports that {@link Pedal#learn} has found its controller.
         *
         * @param pedal its {@link Pedal#number}
         * @param symbol the control's symbol
         * @param channel 0 to 15
         * @param controller 0 to 127, 131 for the pitch wheel, 256 plus the first of a pair, or 16,384 plus an NRPN
         */
        default void controllerLearned(int pedal, String symbol, int channel, int controller) {}

        /**
         * Reports that {@link ControlMapping#learnAny} has found a note.
         *
         * @param pedal its {@link Pedal#number}
         * @param symbol the control's symbol
         * @param channel 0 to 15
         * @param note 0 to 127
         */
        default void noteLearned(int pedal, String symbol, int channel, int note) {}

        /**
         * Reports what the tuner hears, 20 times a second while it is on.
         *
         * @param note such as {@code E2} or {@code F#3}, or empty if there is no signal
         * @param cents how far the pitch is above that note, from -50 to 50
         * @param hertz the frequency
         */
        default void tunerHeard(String note, float cents, float hertz) {}

        /**
         * Reports a MIDI controller that is mapped to no control, such as a footswitch that your program acts on.
         *
         * @param channel 0 to 15
         * @param controller 0 to 127, or 131 for the pitch wheel
         * @param value 0 to 127, or up to 16383 for the pitch wheel
         */
        default void controllerMoved(int channel, int controller, int value) {}

        /**
         * Reports a MIDI program change.
         *
         * @param channel 0 to 15
         * @param program 0 to 127
         */
        default void programChanged(int channel, int program) {}

        /**
         * Reports that another board plays. {@link Pedalhost#pedals} lists its pedals.
         *
         * @param folder the board's folder
         */
        default void boardLoaded(Path folder) {}

        /**
         * Reports that a snapshot has been recalled. A glide to it may still be under way.
         *
         * @param name the snapshot's name
         */
        default void snapshotLoaded(String name) {}

        /**
         * Reports that an entry of the set list has been selected, by a call or by a program change.
         *
         * @param program the entry's program number
         */
        default void setListMoved(int program) {}

        /**
         * Reports the tempo, after any change to the transport.
         *
         * @param beatsPerMinute the present tempo
         */
        default void tempoChanged(float beatsPerMinute) {}

        /**
         * Reports a problem, such as a plugin that crashed or a broken bundle. The host goes on.
         *
         * @param text one line for the user
         */
        default void warned(String text) {}

        /**
         * Reports that the JACK server has stopped. A host that reconnects waits for it to come back. Any other must be
         * closed, and a new one opened.
         */
        default void serverStopped() {}

        /**
         * Reports that the JACK server is back, and that the board plays again. Each {@link Pedal} is still valid.
         */
        default void serverRestarted() {}
    }

    Pedalhost(Requests requests) {
        this.requests = requests;
    }

    /**
     * Starts choosing the options of a host.
     *
     * @return a builder with the defaults
     */
    public static PedalhostBuilder builder() {
        return new PedalhostBuilder();
    }

    /**
     * Opens a host with the graph engine, which does not reconnect when JACK restarts.
     *
     * @param name see {@link PedalhostBuilder#name}
     * @return the host, with no pedals
     * @throws UnsatisfiedLinkError if JACK's or lilv's library is not installed
     */
    public static Pedalhost open(String name) {
        return open(name, new Listener() {});
    }

    /**
     * Opens a host as {@link #open(String)} does, with a listener.
     *
     * @param name see {@link PedalhostBuilder#name}
     * @param listener hears everything from the start on
     * @return the host, with no pedals
     * @throws UnsatisfiedLinkError if JACK's or lilv's library is not installed
     */
    public static Pedalhost open(String name, Listener listener) {
        return builder().name(name).listener(listener).reconnect(false).open();
    }

    /**
     * Lists the installed plugins. The first call takes seconds in a large collection.
     *
     * @return their names, by URI
     */
    public Map<String, String> plugins() {
        Map<String, String> names = new LinkedHashMap<>();
        requests.call(host -> host.catalogue().search("")).forEach(plugin -> names.put(plugin.uri(), plugin.name()));
        return names;
    }

    /**
     * Describes a plugin without starting it.
     *
     * @param uri as for {@link #add}
     * @return its ports and properties
     */
    public PluginDescription describe(String uri) {
        return requests.call(host -> new PluginDescription(host.catalogue().describe(Requests.text(uri, "the URI"))));
    }

    /**
     * Starts a plugin. It may get the number of one that has been removed.
     *
     * @param uri an LV2 plugin's URI, {@code clap:LIBRARY[:ID]}, {@code ladspa:LIBRARY[:LABEL]} or {@code dssi:LIBRARY[:LABEL]}
     * @return the pedal, which is not connected yet
     */
    public Pedal add(String uri) {
        return requests.call(host -> host.exclusively(() -> {
            int number = 0;
            while (host.rack().find(number) != null) {
                number++;
            }
            return new Pedal(requests, host.rack().add(Requests.text(uri, "the URI"), number, "", true));
        }));
    }

    /**
     * Lists the pedals of the board that plays.
     *
     * @return the pedals, in the order of their numbers
     */
    public List<Pedal> pedals() {
        return requests.call(host -> host.rack().instances().stream()
                .map(instance -> new Pedal(requests, instance))
                .toList());
    }

    /**
     * Finds a pedal by the number that a listener was given.
     *
     * @param number its {@link Pedal#number}
     * @return the pedal, or nothing if there is none with that number
     */
    public Optional<Pedal> pedal(int number) {
        return requests.call(
                host -> Optional.ofNullable(host.rack().find(number)).map(instance -> new Pedal(requests, instance)));
    }

    /**
     * Connects two ports, in either order.
     *
     * @param source a {@link Pedal#port}, or any JACK port
     * @param destination the other port
     */
    public void connect(String source, String destination) {
        requests.run(host -> host.connections()
                .connect(Requests.text(source, "the source"), Requests.text(destination, "the destination")));
    }

    /**
     * Cuts a connection.
     *
     * @param source one end
     * @param destination the other end
     */
    public void disconnect(String source, String destination) {
        requests.run(host -> host.connections()
                .disconnect(Requests.text(source, "the source"), Requests.text(destination, "the destination")));
    }

    /** Ends every note, in all pedals and at all ports that the host sends notes to. It never waits. */
    public void panic() {
        requests.run(host -> host.boards().panic());
    }

    /**
     * Changes what {@link PedalhostBuilder#pipeline} has set, while the board plays on.
     *
     * @param maxStages 1 to 8; the clients engine takes only 1
     */
    public void setPipeline(int maxStages) {
        requests.run(host -> host.setMaxStages(maxStages));
    }

    /**
     * Sets the tempo that plugins follow.
     *
     * @param beatsPerMinute 20 to 300
     */
    public void setTempo(float beatsPerMinute) {
        requests.run(host -> host.transport().setTempo(beatsPerMinute));
    }

    /**
     * Returns the tempo that plugins follow.
     *
     * @return beats per minute
     */
    public float tempo() {
        return requests.call(host -> host.transport().state().beatsPerMinute());
    }

    /**
     * Returns the part that saves and loads whole boards.
     *
     * @return the boards
     */
    public Pedalboards boards() {
        return new Pedalboards(requests);
    }

    /**
     * Returns the snapshots of whichever board plays.
     *
     * @return the snapshots
     */
    public SnapshotBank snapshots() {
        return new SnapshotBank(requests);
    }

    /**
     * Returns the part that plays a set list.
     *
     * @return the player, which has no entries until a list is opened
     */
    public SetListPlayer setList() {
        return new SetListPlayer(requests);
    }

    /**
     * Gives access to the rig's volume, tuner and buttons.
     *
     * @return the rig's controls
     */
    public RigControls rig() {
        return new RigControls(requests);
    }

    /**
     * Gives access to the board as a chain, which needs no cables to be named.
     *
     * @return the chain
     */
    public PedalChain chain() {
        return new PedalChain(requests);
    }

    /** Removes all pedals, and leaves JACK. Closing again does nothing. A listener that is told of MIDI or of a plugin cannot call it. */
    @Override
    public void close() {
        requests.close();
    }
}

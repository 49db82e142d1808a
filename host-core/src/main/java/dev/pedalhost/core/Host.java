package dev.pedalhost.core;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.jack.JackDriver;
import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.board.edit.Chain;
import dev.pedalhost.core.board.edit.History;
import dev.pedalhost.core.board.file.BoardStore;
import dev.pedalhost.core.board.file.SetLists;
import dev.pedalhost.core.isolation.Isolator;
import dev.pedalhost.core.live.Rig;
import dev.pedalhost.core.mapping.controlchain.ControlChain;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiControl;
import dev.pedalhost.core.mapping.tempo.TempoSync;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.monitor.CardLevels;
import dev.pedalhost.core.monitor.Levels;
import dev.pedalhost.core.monitor.LoadMonitor;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Timers;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.rack.Catalogue;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.ScratchFolders;
import dev.pedalhost.core.rack.StateFiles;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.transport.Transport;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A running host, with an accessor for each of its parts. Any thread may use it, and a refusal is a
 * {@link HostException}.
 *
 * <p>Changes of structure run one at a time on the control thread. Changes of values, MIDI mappings and the transport
 * do not go through that thread.
 */
public final class Host implements AutoCloseable {
    private final HostContext context;
    private final Driver driver;
    private final Catalogue catalogue;
    private final ScratchFolders scratch;
    private final Transport transport;
    private final Rack rack;
    private final Connections connections;
    private final StateFiles states;
    private final MidiControl midi;
    private final CvMappings cv;
    private final ControlChain controlChain;
    private final Levels levels;
    private final CardLevels cardLevels;
    private final LoadMonitor load;
    private final Snapshots snapshots;
    private final Boards boards;
    private final BoardStore boardStore;
    private final SetLists setLists;
    private final Rig rig;
    private final Chain chain;
    private final History history;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Host(HostOptions options, HostContext context, Driver driver, List<Format> formats) {
        this.context = context;
        this.driver = driver;
        if (options.guard()) {
            Kernel.installGuard(driver.priority());
        }
        catalogue = new Catalogue(context.control(), driver, formats);
        scratch = new ScratchFolders(context.events());
        transport = new Transport(context, driver, options.linkHelper());
        Isolator isolator =
                new Isolator(options.isolation(), PluginMain.class, options.pluginPaths(), context.timers());
        rack = new Rack(context, driver, scratch, options.quarantine(), isolator, catalogue, transport.controls());
        connections = new Connections(context, driver);
        states = new StateFiles(context.control(), rack);
        midi = new MidiControl(context, driver);
        cv = new CvMappings(context.events(), rack, connections, driver.patchbay());
        controlChain = new ControlChain(context.events(), options.controlChainSocket());
        levels = new Levels(context, driver.meters(), connections);
        cardLevels = new CardLevels(context, driver, levels);
        load = new LoadMonitor(context, driver, rack);
        TempoSync tempoSync = new TempoSync(context.events(), transport);
        snapshots = new Snapshots(context, driver, rack, midi, tempoSync);
        boards = new Boards(
                new BoardParts(
                        context,
                        driver,
                        catalogue,
                        rack,
                        states,
                        connections,
                        midi,
                        cv,
                        tempoSync,
                        transport,
                        snapshots),
                options.maxTail());
        boardStore = new BoardStore(boards);
        setLists = new SetLists(boards, boardStore);
        rig = new Rig(boards, setLists);
        chain = new Chain(boards);
        history = new History(boards);
    }

    /**
     * Opens a host on a JACK server. The listener receives all events, including the warnings about bundles during
     * start-up.
     */
    public static Host open(HostOptions options, JackOptions jack, Events.Listener listener) {
        return open(options, context -> new JackDriver(jack, context), listener);
    }

    /** Opens a host on the driver that {@code drivers} creates. The listener receives all events, from start-up on. */
    public static Host open(HostOptions options, Function<HostContext, Driver> drivers, Events.Listener listener) {
        Events events = new Events();
        events.listen(listener);
        HostContext context = new HostContext(events, new ControlThread(events), new Timers(), new Kernel(events));
        try {
            Host host = context.control().call(() -> {
                Driver driver = drivers.apply(context);
                try {
                    return new Host(options, context, driver, Formats.openAll(options.pluginPaths(), events::warn));
                } catch (RuntimeException | LinkageError e) {
                    driver.close();
                    throw e;
                }
            });
            if (!host.driver.isOffline()) {
                context.kernel().messages().start();
            }
            return host;
        } catch (RuntimeException | LinkageError e) {
            context.control().close();
            context.kernel().close();
            throw e;
        }
    }

    public boolean isClosed() {
        return closed.get();
    }

    public Events events() {
        return context.events();
    }

    public Driver driver() {
        return driver;
    }

    public Catalogue catalogue() {
        return catalogue;
    }

    public Rack rack() {
        return rack;
    }

    public Connections connections() {
        return connections;
    }

    public StateFiles states() {
        return states;
    }

    public ScratchFolders scratch() {
        return scratch;
    }

    public Transport transport() {
        return transport;
    }

    public MidiControl midi() {
        return midi;
    }

    public CvMappings cv() {
        return cv;
    }

    public ControlChain controlChain() {
        return controlChain;
    }

    public Levels levels() {
        return levels;
    }

    public CardLevels cardLevels() {
        return cardLevels;
    }

    public LoadMonitor load() {
        return load;
    }

    public Snapshots snapshots() {
        return snapshots;
    }

    public Boards boards() {
        return boards;
    }

    public BoardStore boardStore() {
        return boardStore;
    }

    public SetLists setLists() {
        return setLists;
    }

    public Chain chain() {
        return chain;
    }

    public History history() {
        return history;
    }

    public Rig rig() {
        return rig;
    }

    public TempoSync tempoSync() {
        return boards.parts().tempoSync();
    }

    public Timers timers() {
        return context.timers();
    }

    /** Lets the engine cut a heavy chain into up to this many pipeline stages. 1 turns that off. */
    public void setMaxStages(int count) {
        context.control().run(() -> driver.engine().setMaxStages(count));
    }

    public boolean isProcessing() {
        return context.kernel().isProcessing();
    }

    /**
     * Turns processing on or off. While it is off, plugins are silent and not run, except those that are marked as
     * live.
     */
    public void setProcessing(boolean on) {
        context.kernel().setProcessing(on);
    }

    /** Returns how many messages from the audio thread have been lost to a full queue. */
    public long droppedMessages() {
        return context.kernel().drops();
    }

    /**
     * Runs a job on the control thread and returns its result, so that nothing else changes the structure meanwhile.
     */
    public <T> T exclusively(Supplier<T> job) {
        return context.control().call(job);
    }

    /** Queues a job for the control thread. It is dropped if the host closes first. */
    public void later(Runnable job) {
        context.control().later(job);
    }

    @Override
    public void close() {
        if (context.kernel().messages().isCurrentThread() && !closed.get()) {
            throw HostException.refused("a listener cannot close the host; hand that to another thread");
        }
        if (closed.getAndSet(true)) {
            return;
        }
        setLists.close();
        transport.close();
        context.kernel().messages().stop();
        context.timers().close();
        context.control().run(() -> {
            rig.tuner().close();
            boards.close();
            driver.engine()
                    .stop(rack.instances().stream().map(Instance::engineSlot).toList());
            rack.clear(true);
            controlChain.close();
            driver.close();
            catalogue.close();
            scratch.close();
            context.kernel().close();
            context.control().close();
        });
    }
}

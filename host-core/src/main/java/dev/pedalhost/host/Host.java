package dev.pedalhost.host;

import dev.pedalhost.board.Boards;
import dev.pedalhost.board.Snapshots;
import dev.pedalhost.controlchain.ControlChain;
import dev.pedalhost.engine.Driver;
import dev.pedalhost.engine.Services;
import dev.pedalhost.event.Events;
import dev.pedalhost.failure.HostException;
import dev.pedalhost.jack.JackDriver;
import dev.pedalhost.jack.JackOptions;
import dev.pedalhost.kernel.Kernel;
import dev.pedalhost.ladspa.LadspaFormat;
import dev.pedalhost.lv2.Lv2Format;
import dev.pedalhost.midi.MidiControl;
import dev.pedalhost.monitor.CardLevels;
import dev.pedalhost.monitor.Levels;
import dev.pedalhost.monitor.LoadMonitor;
import dev.pedalhost.rack.Catalogue;
import dev.pedalhost.rack.CvMappings;
import dev.pedalhost.rack.Rack;
import dev.pedalhost.rack.Scratch;
import dev.pedalhost.rack.StateFiles;
import dev.pedalhost.rack.Wiring;
import dev.pedalhost.threads.ControlThread;
import dev.pedalhost.threads.Timers;
import dev.pedalhost.transport.Transport;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A running host, by subject. Any thread may use it, and a refusal is a {@link HostException}.
 *
 * <p>What changes structure is done on the control thread, in turn. Values, MIDI mappings and the transport are not.
 */
public final class Host implements AutoCloseable {
    private final Services services;
    private final Driver driver;
    private final Catalogue catalogue;
    private final Scratch scratch;
    private final Transport transport;
    private final Rack rack;
    private final Wiring wiring;
    private final StateFiles states;
    private final MidiControl midi;
    private final CvMappings cv;
    private final ControlChain controlChain;
    private final Levels levels;
    private final CardLevels cardLevels;
    private final LoadMonitor load;
    private final Snapshots snapshots;
    private final Boards boards;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Host(HostOptions options, Services services, Driver driver, Lv2Format lv2) {
        this.services = services;
        this.driver = driver;
        if (options.guard()) {
            Kernel.installGuard(driver.priority());
        }
        catalogue =
                new Catalogue(services.control(), driver, lv2, new LadspaFormat(List.of(), services.events()::warn));
        scratch = new Scratch(services.events());
        transport = new Transport(services, driver, options.linkHelper());
        rack = new Rack(services, driver, scratch, options.quarantine(), catalogue, transport.controls(Rack.TRANSPORT));
        wiring = new Wiring(services, driver);
        states = new StateFiles(services.control(), rack);
        midi = new MidiControl(services, driver.midi());
        cv = new CvMappings(services.events(), rack, wiring, driver.patchbay());
        controlChain = new ControlChain(services.events(), options.controlChainSocket());
        levels = new Levels(services, driver.taps(), wiring);
        cardLevels = new CardLevels(services, driver, levels);
        load = new LoadMonitor(services, driver, rack);
        snapshots = new Snapshots(services, driver, rack);
        boards = new Boards(
                new Boards.Parts(services, driver, rack, wiring, midi, cv, transport, snapshots),
                options.longestTail());
    }

    /** Joins a JACK server. The listener hears all events, from the first warning about a bundle on. */
    public static Host open(HostOptions options, JackOptions jack, Events.Listener listener) {
        return open(options, services -> new JackDriver(jack, services), listener);
    }

    /** As above, with any driver. */
    public static Host open(HostOptions options, Function<Services, Driver> drivers, Events.Listener listener) {
        Events events = new Events();
        events.listen(listener);
        Services services = new Services(events, new ControlThread(events), new Timers(), new Kernel(events));
        try {
            Host host = services.control().call(() -> {
                Driver driver = drivers.apply(services);
                try {
                    return new Host(options, services, driver, new Lv2Format(options.lv2Path(), events::warn));
                } catch (RuntimeException | LinkageError e) {
                    driver.close();
                    throw e;
                }
            });
            if (!host.driver.isOffline()) {
                services.kernel().pump().start();
            }
            return host;
        } catch (RuntimeException | LinkageError e) {
            services.control().close();
            services.kernel().close();
            throw e;
        }
    }

    public boolean isClosed() {
        return closed.get();
    }

    public Events events() {
        return services.events();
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

    public Wiring wiring() {
        return wiring;
    }

    public StateFiles states() {
        return states;
    }

    public Scratch scratch() {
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

    public Timers timers() {
        return services.timers();
    }

    public boolean isProcessing() {
        return services.kernel().isProcessing();
    }

    /** While processing is off, plugins are silent and not run, except those that are live. */
    public void setProcessing(boolean on) {
        services.kernel().setProcessing(on);
    }

    /** How many messages from the audio thread have been lost to a full queue. */
    public long droppedMessages() {
        return services.kernel().drops();
    }

    /** Runs a job that sees no change of structure but its own. */
    public <T> T exclusively(Supplier<T> job) {
        return services.control().call(job);
    }

    /** Queues a job for the control thread. It is dropped if the host closes first. */
    public void later(Runnable job) {
        services.control().later(job);
    }

    /** Removes all instances but the tools, and leaves no way from the inputs straight to the outputs. */
    public void clearBoard() {
        services.control().run(() -> {
            midi.cancelLearning();
            rack.clear(false);
            boards.forget();
            wiring.cutFromCapture(connection -> connection.destination().startsWith("system:playback_"));
        });
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        transport.close();
        services.kernel().pump().stop();
        services.timers().close();
        services.control().run(() -> {
            boards.close();
            rack.clear(true);
            controlChain.close();
            driver.close();
            catalogue.close();
            scratch.close();
            services.kernel().close();
            services.control().close();
        });
    }
}

package dev.pedalhost.core.plugin.lv2.ui;

import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.ATOM_BYTES;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.PEAK_BYTES;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.PEAK_PEAK;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.PEAK_PERIOD_SIZE;
import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.PEAK_PERIOD_START;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Shows one plugin window, and gets all of its data from the host. It is a program of its own, unless the user interface needs its
 * plugin's instance.
 */
public final class UiProcess {
    static final int FRAME_MILLIS = 20;

    /** The port protocol of a control value, as LV2's UI extension defines it. */
    private static final int FLOAT_PROTOCOL = 0;

    private static final long CLOSE_TIMEOUT_NANOS = 500_000_000;

    private final HostPipe host;
    private final UiContainer container;
    private final List<String> symbols;
    private final int framesPerPeak;
    private final int eventProtocol;
    private final int peakProtocol;
    private final Pointer instance;

    /**
     * Maps each control that the user is holding to the value that the host has sent for it in the meantime, or to NaN.
     */
    private final Map<Integer, Float> touched = new ConcurrentHashMap<>();

    private final Suil.Write writer = (controller, port, size, protocol, data) -> write(port, size, protocol, data);
    private final Suil.Lookup indexer;
    private final Suil.Subscribe subscriber = (controller, port, protocol, features) -> subscribe(port, protocol, 1);
    private final Suil.Subscribe unsubscriber = (controller, port, protocol, features) -> subscribe(port, protocol, 0);
    private final Suil.Touch toucher = (controller, port, grabbed) -> touch(port, grabbed != 0);

    /**
     * Whether the user interface's writes to controls are ignored. That is so until it is shown, and while it is being
     * given a value, because such writes do not come from the user.
     */
    private volatile boolean ignoresWrites = true;

    private int peakFrame;

    private UiProcess(HostPipe host, List<String> words, UiFeatures.@Nullable Instance plugin) throws IOException {
        Ui ui = Ui.parse(words);
        this.host = host;
        symbols = Ui.symbolsIn(words);
        indexer = (controller, symbol) -> symbols.indexOf(symbol);
        framesPerPeak = Ui.sampleRateIn(words) * FRAME_MILLIS / 1000;
        eventProtocol = host.map("http://lv2plug.in/ns/ext/atom#eventTransfer");
        peakProtocol = host.map(Ui.NAMESPACE + "peakProtocol");
        // Suil must initialise X11's threads before GTK starts.
        Pointer suil = Suil.suil_host_new(writer, indexer, subscriber, unsubscriber);
        Suil.suil_host_set_touch_func(suil, toucher);
        container = ui.style() == Ui.Style.EMBEDDED
                ? new GtkContainer(ui, Ui.titleIn(words))
                : new SelfHostedContainer(ui, Ui.titleIn(words));
        UiFeatures features = new UiFeatures(host, Ui.titleIn(words), Ui.sampleRateIn(words));
        container.addFeatures(features);
        features.addFileRequests(container, host);
        if (plugin != null) {
            features.addInstance(plugin);
            // The library stays loaded, because the types that it gives a toolkit cannot be registered twice.
            Natives.load(ui.binary());
        }
        String bundle = Path.of(ui.binary()).getParent() + "/";
        // Suil's host is also passed as the controller, because some user interfaces send nothing if that is null.
        Pointer made = Suil.suil_instance_new(
                suil,
                suil,
                container.containerType(),
                ui.plugin(),
                ui.uri(),
                ui.type(),
                bundle,
                ui.binary(),
                features.array());
        if (made == null) {
            throw new IOException(Objects.requireNonNullElse(
                    Natives.loadProblem(ui.binary(), "lv2ui_descriptor"), ui.uri() + " would not start"));
        }
        instance = made;
        container.attach(instance);
    }

    public static void main(String[] arguments) throws IOException {
        HostPipe host = new HostPipe(System.in, Natives.takeStandardOutput(), () -> {
            LockSupport.parkNanos(CLOSE_TIMEOUT_NANOS);
            Runtime.getRuntime().halt(0);
        });
        Natives.preloadForPlugins();
        show(host, List.of(arguments), null);
        Runtime.getRuntime().halt(0);
    }

    /** Shows a window in its plugin's process, on the calling thread. Returns an exit status once it has closed. */
    public static int showBeside(
            UiFeatures.Instance plugin, List<String> arguments, InputStream fromHost, OutputStream toHost) {
        try (toHost) {
            show(new HostPipe(fromHost, toHost, () -> {}), arguments, plugin);
            return 0;
        } catch (IOException e) {
            return 1;
        }
    }

    private static void show(HostPipe host, List<String> arguments, UiFeatures.@Nullable Instance plugin) {
        try {
            new UiProcess(host, arguments, plugin).run(plugin != null);
        } catch (IOException | UnsatisfiedLinkError e) {
            host.send(UiMessage.of(UiMessage.Kind.FAILED, String.valueOf(e.getMessage())));
        }
    }

    private void run(boolean processGoesOn) {
        try {
            container.run(this::tick);
            ignoresWrites = true;
            if (processGoesOn) {
                container.remove(instance);
            }
            // Some user interfaces tell their plugin here that the window has closed.
            Suil.suil_instance_free(instance);
        } finally {
            UiFeatures.keepForGood(this); // The toolkit may still hold its callbacks.
        }
    }

    private boolean tick() {
        for (UiMessage message; (message = host.next()) != null; ) {
            if (message.kind() == UiMessage.Kind.SHOW) {
                container.show();
                ignoresWrites = false;
                host.send(message);
            } else if (message.kind() != UiMessage.Kind.CONTROL
                    || touched.replace(message.number(), message.value()) == null) {
                deliver(message);
            }
        }
        peakFrame += framesPerPeak;
        return !host.hasHungUp();
    }

    private void deliver(UiMessage message) {
        boolean before = ignoresWrites;
        ignoresWrites = true;
        try (Memory data = new Memory(Math.max(PEAK_BYTES, message.bytes().length))) {
            if (message.kind() == UiMessage.Kind.ATOM) {
                data.write(0, message.bytes(), 0, message.bytes().length);
                Suil.suil_instance_port_event(instance, message.number(), message.bytes().length, eventProtocol, data);
            } else if (message.kind() == UiMessage.Kind.PEAK) {
                data.setInt(PEAK_PERIOD_START, peakFrame);
                data.setInt(PEAK_PERIOD_SIZE, framesPerPeak);
                data.setFloat(PEAK_PEAK, message.value());
                Suil.suil_instance_port_event(instance, message.number(), PEAK_BYTES, peakProtocol, data);
            } else {
                data.setFloat(0, message.value());
                Suil.suil_instance_port_event(instance, message.number(), Float.BYTES, FLOAT_PROTOCOL, data);
            }
        } finally {
            ignoresWrites = before;
        }
    }

    private void write(int port, int size, int protocol, @Nullable Pointer data) {
        if (data != null && protocol == FLOAT_PROTOCOL && size == Float.BYTES && !ignoresWrites) {
            touched.replace(port, Float.NaN);
            host.send(UiMessage.of(UiMessage.Kind.CONTROL, port, data.getFloat(0)));
        } else if (data != null && protocol == eventProtocol && size >= ATOM_BYTES) {
            host.send(new UiMessage(UiMessage.Kind.ATOM, port, 0, data.getByteArray(0, size)));
        }
    }

    private void touch(int port, boolean grabbed) {
        Float deferred = grabbed ? touched.put(port, Float.NaN) : touched.remove(port);
        if (!grabbed && deferred != null && !deferred.isNaN()) {
            host.requeue(UiMessage.of(UiMessage.Kind.CONTROL, port, deferred));
        }
    }

    /** Handles a change of subscription. Only peaks need one, because values and atoms are always sent. */
    private int subscribe(int port, int protocol, int wanted) {
        if (protocol == peakProtocol) {
            host.send(UiMessage.of(UiMessage.Kind.SUBSCRIBE, port, wanted));
        }
        return port >= 0 && port < symbols.size() ? 0 : 1;
    }
}

package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.kernel.AudioThreadPool;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jspecify.annotations.Nullable;

/** One client of the JACK server. */
public final class JackClient extends Handle {
    private static final int NO_START_SERVER = 1;
    private static final int USE_EXACT_NAME = 2;
    private static final int SESSION_ID = 0x20;
    private static final int SERVER_FAILED = 0x10;
    private static final int ATTEMPTS = 4;
    private static final long RETRY_NANOS = 30_000_000;
    private static final int MAX_NAME_BYTES = 63;

    private static final Set<JackClient> OPEN = ConcurrentHashMap.newKeySet();

    private final List<Handle> callbackData = new ArrayList<>();
    private final JackLibrary._jack_client raw;
    private @Nullable Handle runner;
    private volatile boolean lost;
    private boolean active;
    private long uuidWithProperties;

    private JackClient(JackLibrary._jack_client client) {
        super(client.getPointer(), pointer -> JACK.jack_client_close(client));
        raw = client;
        OPEN.add(this);
    }

    /** Marks all clients of this process as lost, so that they refuse further use. Any thread. */
    static void markAllLost() {
        OPEN.forEach(client -> client.lost = true);
    }

    /**
     * Closes the lost clients, because libjack reaches a new server only once all clients of the old one are closed.
     * Their callbacks' data is kept.
     */
    static void releaseLost() {
        OPEN.stream().filter(client -> client.lost).forEach(JackClient::release);
    }

    static void deactivateAll(Runnable onProgress) {
        for (JackClient client : OPEN) {
            client.deactivateIfOpen();
            onProgress.run();
        }
    }

    private synchronized void deactivateIfOpen() {
        if (OPEN.contains(this) && !lost) {
            deactivate();
            active = false;
        }
    }

    /** Returns whether cycles reach it. */
    public synchronized boolean isRunning() {
        return active && !lost;
    }

    public boolean isLost() {
        return lost;
    }

    @Override
    public Pointer borrow() {
        if (lost) {
            throw new HostException(Reason.NO_JACK_SERVER, "the JACK server has stopped");
        }
        return super.borrow();
    }

    /** Makes a request, or skips it if the server has gone. */
    void requestUnlessLost(Supplier<?> call) {
        if (!lost) {
            request(call);
        }
    }

    /** Opens a client. If the name is taken, JACK changes it, or refuses if {@code exact} is set. */
    public static JackClient open(String name, boolean exact) {
        return open(name, exact, "");
    }

    /**
     * Opens a client under the identity {@code uuid} that a JACK session gave it, or under a new one if that is empty.
     */
    public static JackClient open(String name, boolean exact, String uuid) {
        JackApi.refuseJack1();
        if (name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
            throw new HostException(Reason.JACK_CLIENT_FAILED, "the name " + name + " is too long for JACK");
        }
        // With the server's name, libjack would replace the server's socket with the client's, and so shut all later
        // clients out.
        if (name.equals(Natives.getenv("JACK_DEFAULT_SERVER"))) {
            throw new HostException(
                    Reason.JACK_CLIENT_FAILED,
                    "the JACK client " + name + " cannot have its server's name; rename the server, or give --name");
        }
        IntByReference status = new IntByReference();
        int options = NO_START_SERVER | (exact ? USE_EXACT_NAME : 0);
        // Opening is retried because libjack's socket is named after the client alone, so a client of the same name
        // that opens on another server can get in the way.
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            // The delay is random, so that two such clients do not retry in step.
            LockSupport.parkNanos(attempt * ThreadLocalRandom.current().nextLong(RETRY_NANOS));
            JackLibrary._jack_client client = uuid.isEmpty()
                    ? JACK.jack_client_open(name, options, status)
                    : JackApi.jack_client_open(name, options | SESSION_ID, status, uuid);
            if (client != null) {
                return new JackClient(client);
            }
            if ((status.getValue() & SERVER_FAILED) != 0) {
                throw new HostException(Reason.NO_JACK_SERVER, "no JACK server is running");
            }
        }
        throw new HostException(
                Reason.JACK_CLIENT_FAILED,
                "JACK refused the client " + name + " (status " + status.getValue() + "); it may have no room for more"
                        + (exact ? ", or a second host needs --name" : ""));
    }

    JackLibrary._jack_client raw() {
        borrow();
        return raw;
    }

    /**
     * Makes a request to the server, one at a time. libjack lets the bytes of two requests on one client mix, after
     * which the server drops that client.
     */
    synchronized <T extends @Nullable Object> T request(Supplier<T> call) {
        return call.get();
    }

    public String name() {
        return JACK.jack_get_client_name(raw());
    }

    /** Takes ownership of data that the client's callbacks use, and frees it after the client is closed. */
    public Handle own(Handle data) {
        callbackData.add(data);
        return data;
    }

    /**
     * Returns a runner that executes plans in this client's cycles. The client must be inactive. {@code routesInside}
     * is true for the graph engine, which routes signals within the client.
     */
    public Graph.PlanRunner planRunner(Kernel kernel, @Nullable AudioThreadPool threadPool, boolean routesInside) {
        Handle made = own(new Handle(
                KernelJack.ph_runner_new(
                        kernel.borrow(), borrow(), threadPool == null ? null : threadPool.borrow(), routesInside),
                KernelJack::ph_runner_free));
        runner = made;
        return plan -> KernelJack.ph_runner_set_plan(made.borrow(), plan == null ? null : plan.borrow());
    }

    public int sampleRate() {
        return JACK.jack_get_sample_rate(raw());
    }

    /** Returns the real-time priority of the client's audio thread, or 0 if it has none. */
    public int priority() {
        return Math.max(0, JackApi.jack_client_real_time_priority(borrow()));
    }

    public JackPort register(String name, PortType type, boolean input) {
        int flags = (input ? JackApi.INPUT : JackApi.OUTPUT) | (type == PortType.CV ? JackApi.CONTROL_VOLTAGE : 0);
        String jackType = type == PortType.MIDI ? JackApi.MIDI : JackApi.AUDIO;
        JackLibrary._jack_port port =
                request(() -> JACK.jack_port_register(raw(), name, jackType, new NativeLong(flags), new NativeLong(0)));
        if (port == null) {
            throw new HostException(
                    Reason.JACK_PORT_FAILED, "JACK refused the port " + name + "; it may have no room for more ports");
        }
        return new JackPort(this, port);
    }

    /** Registers a plugin's port, and publishes its bounds if it is CV. */
    public JackPort register(String name, PortInfo info) {
        JackPort port = register(name, info.type(), info.input());
        if (info.type() == PortType.CV && info.range().declared()) {
            port.setProperty(
                    JackPort.MINIMUM,
                    String.format(Locale.ROOT, "%f", info.range().minimum()));
            port.setProperty(
                    JackPort.MAXIMUM,
                    String.format(Locale.ROOT, "%f", info.range().maximum()));
        }
        return port;
    }

    public void setDisplayName(String name) {
        Pointer text = JackApi.jack_client_get_uuid(borrow());
        long[] uuid = {0};
        if (text != null && JackApi.jack_uuid_parse(text, uuid) == 0) {
            uuidWithProperties = uuid[0];
            request(() -> JackApi.jack_set_property(borrow(), uuid[0], JackPort.PRETTY_NAME, name, "text/plain"));
        }
        JACK.jack_free(text);
    }

    public synchronized void setActive(boolean wanted) {
        if (wanted == active || (lost && !wanted)) {
            return;
        }
        if ((wanted ? JACK.jack_activate(raw()) : deactivate()) != 0) {
            throw new HostException(
                    wanted ? Reason.JACK_ACTIVATION_FAILED : Reason.JACK_DEACTIVATION_FAILED,
                    "JACK could not " + (wanted ? "activate " : "deactivate ") + name());
        }
        active = wanted;
    }

    /**
     * Deactivates the client. That cancels the audio thread wherever it is, so the thread is first parked outside the
     * plugins.
     */
    private int deactivate() {
        if (runner == null) {
            return JACK.jack_deactivate(raw());
        }
        KernelJack.ph_runner_park(runner.borrow());
        int result = JACK.jack_deactivate(raw());
        KernelJack.ph_runner_unpark(runner.borrow());
        return result;
    }

    public void recomputeLatencies() {
        requestUnlessLost(() -> JACK.jack_recompute_total_latencies(raw()));
    }

    /**
     * Closes the client. That cancels its notification thread, which may hold libjack's global mutex while it handles
     * the removal of the client that was closed before. So the client is first activated again, which waits until those
     * notifications have been handled.
     */
    @Override
    public synchronized void close() {
        try {
            if (uuidWithProperties != 0) {
                JackApi.jack_remove_properties(borrow(), uuidWithProperties);
            }
            deactivate();
            // Without a process callback, activating starts no audio thread.
            JackApi.clearProcessCallback(borrow());
            JACK.jack_activate(raw());
        } catch (HostException serverIsGone) {
            // Without a server no notification comes, so there is nothing to wait for.
        }
        release();
        callbackData.forEach(Handle::close);
    }

    private synchronized void release() {
        if (runner != null && OPEN.contains(this)) {
            KernelJack.ph_runner_park(runner.borrow());
        }
        OPEN.remove(this);
        super.close();
    }
}

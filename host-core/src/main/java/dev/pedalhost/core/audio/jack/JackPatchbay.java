package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import com.sun.jna.NativeLong;
import com.sun.jna.ptr.PointerByReference;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.Patchbay.Port;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jspecify.annotations.Nullable;

/** The patchbay that lists and connects the JACK server's own ports. */
public final class JackPatchbay implements Patchbay {
    private static final int ALREADY_CONNECTED = 17;

    private static final long PORT_TIMEOUT_MILLIS = 1000;

    private final Set<String> inactive = new HashSet<>();
    private final boolean isPipeWire = JackApi.jack_get_version_string().contains("PipeWire");
    private final ControlClient controlClient;
    private final JackNames names;
    private final MidiDevices midiDevices;
    private final Map<String, Runnable> onDemand = new HashMap<>();
    private volatile long changedAt = Long.MIN_VALUE;

    public JackPatchbay(ControlClient controlClient, JackNames names) {
        this.controlClient = controlClient;
        this.names = names;
        midiDevices = MidiDevices.of(controlClient.client);
        names.card.read(controlClient.client);
    }

    /** Registers a job that creates a port when that port is looked up in order to be used. */
    void onDemand(String port, Runnable provide) {
        onDemand.put(port, provide);
    }

    /**
     * Records that the connections have changed, so that {@link #awaitChanges} waits for the next cycle; JACK shows a
     * change only from then on. Any thread may call it.
     */
    public void noteChange() {
        changedAt = controlClient.cycles();
    }

    @Override
    public List<Port> ports() {
        assert ControlThread.isCurrent();
        List<Port> ports = new ArrayList<>();
        if (controlClient.client.isLost()) {
            return ports;
        }
        names.card.read(controlClient.client);
        for (String name :
                JackApi.takeNames(JACK.jack_get_ports(controlClient.client.raw(), null, null, new NativeLong(0)))) {
            Port port = describe(JACK.jack_port_by_name(controlClient.client.raw(), name));
            if (port != null) {
                ports.add(port);
            }
        }
        return ports;
    }

    @Override
    public @Nullable Port find(String name, boolean toUse) {
        if (toUse && !controlClient.client.isLost()) {
            onDemand.getOrDefault(name, () -> {}).run();
        }
        if (name.startsWith("system:")) {
            names.card.read(controlClient.client);
        }
        return describe(lookUp(Objects.requireNonNullElse(midiDevices.find(name), name)));
    }

    @Override
    public @Nullable String deviceNameOf(String name) {
        Port port = describe(lookUp(name));
        return port == null || port.type() != PortType.MIDI ? null : midiDevices.nameOf(port.name(), !port.input());
    }

    /** Returns whether any of these ports is a sound card's. */
    public boolean includesCard(Collection<String> ports) {
        return ports.stream().map(name -> describe(lookUp(name))).anyMatch(port -> port != null && port.physical());
    }

    private JackLibrary.@Nullable _jack_port lookUp(String name) {
        // An empty name would match the unused alias of any port.
        return name.isEmpty() || controlClient.client.isLost()
                ? null
                : JACK.jack_port_by_name(controlClient.client.raw(), names.toJack(name));
    }

    private @Nullable Port describe(JackLibrary.@Nullable _jack_port port) {
        String name = port == null ? null : names.fromJack(JACK.jack_port_name(port));
        if (port == null || name == null) {
            return null;
        }
        int flags = JACK.jack_port_flags(port);
        PortType signal = (flags & JackApi.CONTROL_VOLTAGE) != 0 ? PortType.CV : PortType.AUDIO;
        boolean midi = Natives.text(JackApi.jack_port_type(port.getPointer())).equals(JackApi.MIDI);
        return new Port(
                name, midi ? PortType.MIDI : signal, (flags & JackApi.INPUT) != 0, (flags & JackApi.PHYSICAL) != 0);
    }

    /**
     * Waits until a port has appeared or disappeared. PipeWire tells one client of another's ports only after a moment;
     * under jackd this returns at once.
     */
    public void awaitPort(String name, boolean present) {
        Threads.await(PORT_TIMEOUT_MILLIS, () -> controlClient.client.isLost() || (lookUp(name) != null) == present);
    }

    /**
     * Sets whether a client's ports may be connected. jackd refuses to connect an inactive client, but PipeWire does
     * not, so this class refuses it instead.
     */
    public void setConnectable(String client, boolean connectable) {
        if (connectable) {
            inactive.remove(client);
        } else {
            inactive.add(client);
        }
    }

    private boolean isInactive(String port) {
        return inactive.contains(Patchbay.clientOf(port));
    }

    public void awaitChanges() {
        if (!controlClient.awaitCycleAfter(changedAt)) {
            changedAt = Long.MIN_VALUE; // no cycles are running, so waiting again would not help
        }
    }

    @Override
    public List<String> peers(String name) {
        assert ControlThread.isCurrent();
        awaitChanges();
        JackLibrary._jack_port port = lookUp(name);
        List<String> peers = new ArrayList<>();
        for (String peer : JackApi.takeNames(
                port == null ? null : JACK.jack_port_get_all_connections(controlClient.client.raw(), port))) {
            String known = names.fromJack(peer);
            if (known != null) {
                peers.add(known);
            }
        }
        return peers;
    }

    @Override
    public boolean connect(String source, String destination) {
        return !isInactive(source) && !isInactive(destination) && setConnected(source, destination, true);
    }

    @Override
    public boolean connectQuickly(String source, String destination) {
        return !source.isEmpty() && !destination.isEmpty() && connect(source, destination);
    }

    @Override
    public boolean disconnect(String source, String destination) {
        return setConnected(source, destination, false);
    }

    public boolean setConnected(String source, String destination, boolean connected) {
        assert ControlThread.isCurrent();
        if (controlClient.client.isLost()) {
            return false;
        }
        String from = names.toJack(source);
        String to = names.toJack(destination);
        int result = connected
                ? controlClient.client.request(() -> JACK.jack_connect(controlClient.client.raw(), from, to))
                : controlClient.client.request(() -> JACK.jack_disconnect(controlClient.client.raw(), from, to));
        if (connected && result == 0 && isPipeWire) {
            // PipeWire's libjack leaves its last message about a new connection unsent. If the connection is removed
            // first, 0.3.65 mistakes the server's error for a shutdown. Connecting again waits until that message has
            // been sent.
            controlClient.client.request(() -> JACK.jack_connect(controlClient.client.raw(), from, to));
        }
        noteChange();
        return result == 0 || (connected && result == ALREADY_CONNECTED);
    }

    @Override
    public PortInfo.@Nullable Range publishedRange(String name) {
        JackLibrary._jack_port port = lookUp(name);
        long uuid = port == null ? 0 : JackApi.jack_port_uuid(port.getPointer());
        float low = number(uuid, JackPort.MINIMUM);
        float high = number(uuid, JackPort.MAXIMUM);
        return low < high && Float.isFinite(high - low) ? new PortInfo.Range(low, high, low, true) : null;
    }

    private static float number(long subject, String key) {
        PointerByReference value = new PointerByReference();
        PointerByReference type = new PointerByReference();
        if (subject == 0 || JackApi.jack_get_property(subject, key, value, type) != 0) {
            return Float.NaN;
        }
        try {
            return Float.parseFloat(Natives.text(value.getValue()));
        } catch (NumberFormatException e) {
            return Float.NaN;
        } finally {
            JACK.jack_free(value.getValue());
            JACK.jack_free(type.getValue());
        }
    }

    public boolean isPipeWire() {
        return isPipeWire;
    }
}

package dev.pedalhost.core.audio.jack.graph;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.jack.JackClient;
import dev.pedalhost.core.audio.jack.JackPatchbay;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Fades a connection between a plugin's audio port and another program's. Control thread only.
 *
 * <p>JACK makes and cuts connections abruptly, so the port must be silent at that moment. If it has other connections,
 * a temporary port carries the signal for those in the meantime. The two ports' fades add up to 1, so they hear no change.
 */
final class OutsideFades {
    private static final String BRIDGE = Engine.STANDBY + "0/bridge";

    private final Graph graph;
    private final JackClient client;
    private final JackPatchbay jack;
    private final Runnable commit;

    OutsideFades(Graph graph, JackClient client, JackPatchbay jack, Runnable commit) {
        this.graph = graph;
        this.client = client;
        this.jack = jack;
        this.commit = commit;
    }

    /**
     * Runs an edit while the path between a pin and its terminal is faded out, and returns its result. The caller commits.
     *
     * @param staying the outside ports that must go on hearing, or being heard by, the pin
     */
    boolean around(Pin pin, Pin terminal, List<String> staying, BooleanSupplier edit) {
        if (!fade(pin, terminal, false)) {
            return edit.getAsBoolean();
        }
        JackPort port = staying.isEmpty() ? null : registerBridge(pin);
        Pin bridge = port == null ? null : openBridge(port, pin, staying);
        try {
            commit.run();
            graph.awaitEdits();
            return edit.getAsBoolean();
        } finally {
            fade(pin, terminal, true);
            if (port != null && bridge != null) {
                closeBridge(port, pin, bridge);
            }
        }
    }

    private boolean fade(Pin pin, Pin terminal, boolean in) {
        return pin.isSource() ? graph.fade(pin, terminal, in) : graph.fade(terminal, pin, in);
    }

    /** Returns null if JACK has no room. The other connections then hear a short dip. */
    private @Nullable JackPort registerBridge(Pin pin) {
        try {
            return client.register(BRIDGE, PortType.AUDIO, !pin.isSource());
        } catch (HostException noRoom) {
            return null;
        }
    }

    /** Connects the bridge while it is silent, and prepares its fade-in for the next commit. */
    private Pin openBridge(JackPort port, Pin pin, List<String> staying) {
        jack.awaitPort(BRIDGE, true);
        staying.forEach(
                peer -> jack.setConnected(pin.isSource() ? BRIDGE : peer, pin.isSource() ? peer : BRIDGE, true));
        jack.awaitChanges();
        Pin bridge = pin.isSource() ? graph.addOutlet(port, false) : graph.addInlet(port, false);
        graph.setToCard(bridge, jack.includesCard(staying));
        graph.connect(pin.isSource() ? pin : bridge, pin.isSource() ? bridge : pin);
        fade(pin, bridge, true);
        return bridge;
    }

    private void closeBridge(JackPort port, Pin pin, Pin bridge) {
        jack.awaitChanges();
        fade(pin, bridge, false);
        commit.run();
        graph.awaitEdits();
        port.disconnect();
        graph.remove(bridge);
        commit.run();
        port.close();
        jack.awaitPort(BRIDGE, false);
    }
}

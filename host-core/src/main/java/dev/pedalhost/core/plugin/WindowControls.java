package dev.pedalhost.core.plugin;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Tracks the control values that a window shows. Comparing them with the instance's values finds every change, whatever
 * made it.
 */
public final class WindowControls {
    private final Window.Owner owner;
    private final List<PortInfo> ports;
    private final float[] shown;

    @FunctionalInterface
    public interface Sender {
        void send(int port, float value) throws IOException;
    }

    public WindowControls(PluginInfo plugin, Window.Owner owner) {
        this.owner = owner;
        ports = plugin.ports();
        shown = new float[ports.size()];
        forget();
    }

    /** Forgets the shown values, so that all are sent again. */
    public void forget() {
        Arrays.fill(shown, Float.NaN);
    }

    /** Applies a control change that the window has made. An invalid port or value is ignored. */
    public void moved(int index, float value) {
        PortInfo port = index >= 0 && index < shown.length ? ports.get(index) : null;
        if (port != null && port.type() == PortType.CONTROL && port.input() && Float.isFinite(value)) {
            shown[index] = value;
            if (value != owner.value(port)) {
                owner.set(port, value);
            }
        }
    }

    public void sendChanges(Sender window) throws IOException {
        for (PortInfo port : ports) {
            float value = port.type() == PortType.CONTROL ? owner.value(port) : Float.NaN;
            if (!Float.isNaN(value) && value != shown[port.index()]) {
                shown[port.index()] = value;
                window.send(port.index(), value);
            }
        }
    }
}

package dev.pedalhost.core.plugin;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The control values that a window shows. Comparing them with the instance's finds a change whatever made it. */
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

    /** Has all values sent again. */
    public void forget() {
        Arrays.fill(shown, Float.NaN);
    }

    /** The window has moved a control. Nonsense is ignored. */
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

package dev.pedalhost.core.isolation;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Window;

/** The host's side of a window that an isolated plugin's process serves. Only the window's own thread uses it. */
final class IsolatedWindow implements Window {
    private final PluginProcess process;
    private final PluginInfo plugin;
    private final Owner owner;
    private boolean shown;

    IsolatedWindow(PluginProcess process, PluginInfo plugin, Owner owner) {
        this.process = process;
        this.plugin = plugin;
        this.owner = owner;
    }

    private PacketReader call(Op op, PacketWriter request) {
        request.putList(
                plugin.ports(), port -> request.putFloat(port.type() == PortType.CONTROL ? owner.value(port) : 0));
        return process.call(process.channel.window, op, request, (call, in, out) -> answer(call, in));
    }

    private void answer(Op op, PacketReader in) {
        switch (op) {
            case WINDOW_CONTROL ->
                set(plugin.ports().get(in.getIndex(plugin.ports().size())), in.getFloat());
            case WINDOW_CONFIGURE -> owner.configure(in.getText(), in.getText());
            case WINDOW_PROGRAM -> owner.selectProgram(in.getText());
            case WINDOW_FILE -> owner.setFile(in.getText(), in.getPath());
            case WINDOW_MIDI -> owner.sendMidi(in.getInt(), in.getInt(), in.getInt());
            case WINDOW_STATE -> owner.stateChanged();
            default -> throw PacketReader.malformed();
        }
    }

    private void set(PortInfo port, float value) {
        if (port.type() == PortType.CONTROL && port.input() && Float.isFinite(value)) {
            owner.set(port, value);
        }
    }

    @Override
    public void start() {
        call(Op.START_WINDOW, new PacketWriter());
    }

    @Override
    public boolean isShown() {
        return shown;
    }

    @Override
    public boolean serve(long millis) {
        PacketReader reply = call(Op.SERVE_WINDOW, new PacketWriter().putLong(millis));
        boolean open = reply.getFlag();
        shown = reply.getFlag();
        return open;
    }

    @Override
    public void raise() {
        call(Op.RAISE_WINDOW, new PacketWriter());
    }

    @Override
    public void close() {
        try {
            call(Op.CLOSE_WINDOW, new PacketWriter());
        } catch (HostException lost) {
            // The window has gone with its process.
        }
    }
}

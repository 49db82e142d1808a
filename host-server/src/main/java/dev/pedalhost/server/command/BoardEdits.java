package dev.pedalhost.server.command;

import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.StateCommands;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Tells listeners whenever the board may have changed, whether by a command or by an event. Any thread. */
public final class BoardEdits {
    /** Hears of an edit, on the thread that made it. It must be quick. */
    @FunctionalInterface
    public interface Listener {
        void edited(boolean pluginStateToo);
    }

    private static final List<Command> RESTORING_STATE = List.of(StateCommands.PRESET_LOAD, StateCommands.STATE_LOAD);

    private final List<Listener> listeners = new CopyOnWriteArrayList<>();

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** Notes a command that has succeeded and that causes no event of its own. */
    void noteCommand(Command command) {
        tell(RESTORING_STATE.contains(command));
    }

    void noteEvent(HostEvent event) {
        boolean state = event instanceof HostEvent.PropertyChanged
                || event instanceof HostEvent.Configured
                || event instanceof HostEvent.ProgramSelected
                || event instanceof HostEvent.BoardChanged;
        if (state
                || event instanceof HostEvent.ControlChanged
                || event instanceof HostEvent.InstanceAdded
                || event instanceof HostEvent.InstanceRemoved
                || event instanceof HostEvent.InstanceActivated
                || event instanceof HostEvent.ConnectionChanged
                || event instanceof HostEvent.TransportChanged
                || event instanceof HostEvent.MidiLearned
                || event instanceof HostEvent.ServerGone) {
            tell(state);
        }
    }

    private void tell(boolean pluginStateToo) {
        listeners.forEach(listener -> listener.edited(pluginStateToo));
    }
}

package dev.pedalhost.server.command;

import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.StateCommands;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Notifies listeners whenever a command or an event may have changed the board. It is thread-safe. */
public final class BoardEdits {
    /**
     * Receives notice of each edit, and of whether it may have changed a plugin's state too. It is called on the thread
     * that made the edit, so it must return quickly.
     */
    @FunctionalInterface
    public interface Listener {
        void edited(boolean pluginStateToo);
    }

    private static final List<Command> RESTORING_STATE = List.of(StateCommands.PRESET_LOAD, StateCommands.STATE_LOAD);

    private final List<Listener> listeners = new CopyOnWriteArrayList<>();

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** Notifies the listeners of a command that has succeeded and that causes no event of its own. */
    void noteCommand(Command command) {
        notifyListeners(RESTORING_STATE.contains(command));
    }

    void noteEvent(HostEvent event) {
        boolean state = event instanceof HostEvent.PropertyChanged
                || event instanceof HostEvent.StateChanged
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
            notifyListeners(state);
        }
    }

    private void notifyListeners(boolean pluginStateToo) {
        listeners.forEach(listener -> listener.edited(pluginStateToo));
    }
}

package dev.pedalhost.core.rack;

import dev.pedalhost.core.isolation.IsolatedPlugin;
import dev.pedalhost.core.model.failure.HostException;
import org.jspecify.annotations.Nullable;

/** Decides whether an instance's plugin runs in a process of its own, and moves it there and back. Any thread. */
public final class InstanceIsolation {
    /** Why a plugin is isolated, the strongest reason first. */
    public enum Cause {
        ALL,
        CHOSEN,
        QUARANTINED,
        WINDOW,
        NONE
    }

    /** An isolated plugin's process, and how many of its blocks have come back too late to be heard. */
    public record ProcessInfo(long id, long lateBlocks) {}

    private final Instance instance;
    private final PluginSupervisor supervisor;
    private final Quarantine quarantine;
    private final boolean all;
    private volatile boolean chosen;
    private volatile boolean forWindow;

    InstanceIsolation(Instance instance, PluginSupervisor supervisor, Rack.Shared shared) {
        this.instance = instance;
        this.supervisor = supervisor;
        quarantine = shared.quarantine();
        all = shared.isolator().options().all();
    }

    /** Returns whether the user has asked for isolation, which is what a board saves. */
    public boolean isChosen() {
        return chosen;
    }

    public Cause cause() {
        if (all || chosen) {
            return all ? Cause.ALL : Cause.CHOSEN;
        }
        if (quarantine.holds(instance.info().uri())) {
            return Cause.QUARANTINED;
        }
        return forWindow ? Cause.WINDOW : Cause.NONE;
    }

    boolean applies() {
        return cause() != Cause.NONE;
    }

    /** Returns the plugin's own process, or null if it has none. */
    public @Nullable ProcessInfo process() {
        return supervisor.plugin() instanceof IsolatedPlugin plugin
                ? new ProcessInfo(plugin.processId(), plugin.lateBlocks())
                : null;
    }

    /** Sets the user's choice before the plugin is started. */
    void chooseAhead(boolean on) {
        chosen = on;
    }

    /** Sets the user's choice, and restarts the plugin with its state if that moves it. A failure changes nothing. */
    public void choose(boolean on) {
        change(on, false);
    }

    /** Isolates the plugin until the user chooses otherwise, without a board saving that. */
    void requireForWindow() {
        change(chosen, true);
    }

    private void change(boolean nowChosen, boolean nowForWindow) {
        instance.onControlThread(() -> {
            boolean wasChosen = chosen;
            boolean wasForWindow = forWindow;
            chosen = nowChosen;
            forWindow = nowForWindow;
            try {
                if (isMisplaced()) {
                    if (!nowForWindow) {
                        instance.window().dismiss();
                    }
                    instance.recovery().idlePlugin();
                    supervisor.renew(instance.isActive());
                }
            } catch (HostException e) {
                chosen = wasChosen;
                forWindow = wasForWindow;
                throw e;
            }
        });
    }

    /** Returns whether the plugin runs, but in the wrong process. */
    boolean isMisplaced() {
        return !instance.health().stopped() && applies() != supervisor.plugin() instanceof IsolatedPlugin;
    }
}

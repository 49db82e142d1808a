package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.isolation.IsolatedPlugin;
import dev.pedalhost.core.isolation.Isolator;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.StateExtension;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a running plugin in one node, and replaces it when the period changes or it faults. Control thread only, unless
 * a method says otherwise.
 */
final class PluginSupervisor {
    private static final int MAX_RESTARTS = 3;

    /** An isolated plugin that has played this long starts with a clean record, since its faults leave nothing behind. */
    private static final long FORGIVEN_AFTER_NANOS = 30_000_000_000L;

    private final Node node;
    private final Quarantine quarantine;
    private final Supplier<Plugin> starter;
    private final Consumer<Plugin> settler;
    private final Consumer<String> warnings;

    /** Held while a message goes to the plugin, and while the plugin is swapped or closed. */
    private final Object lock = new Object();

    private volatile Plugin plugin = new AbsentPlugin(false);
    private volatile Instance.Health health = new Instance.Health(0, "", false);

    /** The last message on each subject that {@link #lastState} may lack, which a replacement plugin is sent too. */
    private final Map<String, Consumer<Plugin>> uncaptured = new LinkedHashMap<>();

    /** Whether the plugin is being restarted after a fault, so that messages only wait for its replacement. */
    private boolean restarting;

    /**
     * The state that a replacement plugin gets. It is captured after each change, because a faulted plugin cannot be
     * asked for it.
     */
    private Plugin.@Nullable State lastState;

    /** How many restarts count against the plugin, and when it was last started. */
    private int restarts;

    private long startedAt;
    private boolean captureFails;
    private boolean closed;
    private boolean leaked;

    PluginSupervisor(
            Node node,
            Quarantine quarantine,
            Supplier<Plugin> starter,
            Consumer<Plugin> settler,
            Consumer<String> warnings) {
        this.warnings = warnings;
        this.settler = settler;
        this.node = node;
        this.quarantine = quarantine;
        this.starter = starter;
    }

    /**
     * Starts the plugin and resumes its node. A plugin that is missing is not started, and its node stays
     * suspended.
     */
    void start() {
        if (node.info().has(PluginInfo.Trait.MISSING)) {
            node.setSuspended(true);
            health = new Instance.Health(0, "is missing", true);
        } else {
            replace(null, true, fresh -> {}, this::retire);
        }
        node.resume();
    }

    /**
     * Returns the present plugin. It may have faulted, so {@link #recover} must come before any call into it. Any
     * thread.
     */
    Plugin plugin() {
        return plugin;
    }

    /** Returns the plugin's record of faults. Any thread. */
    Instance.Health health() {
        return health;
    }

    /** Passes the plugin to a quick job, during which it can be neither replaced nor closed. Any thread. */
    void withPlugin(Consumer<Plugin> job) {
        synchronized (lock) {
            if (closed) {
                throw new HostException(Reason.NO_SUCH_INSTANCE, "the instance has just been removed");
            }
            job.accept(plugin);
        }
    }

    /** Sends the plugin a message, as {@link #withPlugin} does. It takes the place of an earlier one on the same subject. */
    void send(String subject, Consumer<Plugin> message) {
        withPlugin(present -> {
            if (!restarting) {
                message.accept(present);
            }
            uncaptured.remove(subject);
            uncaptured.put(subject, message);
        });
    }

    /** Runs a call into the plugin outside the guard. The plugin is quarantined if the process dies in that call. */
    void callUnguarded(Runnable call) {
        assert ControlThread.isCurrent();
        String uri = node.info().uri();
        ControlThread.inPlugin(uri, () -> quarantine.runRecorded(uri, call));
    }

    void setActive(boolean active) {
        callUnguarded(() -> plugin.setActive(active));
    }

    /** Captures the plugin's state, for a replacement to restore later. Returns null, and keeps the last one, if there is none to be had. */
    Plugin.@Nullable State captureState() {
        StateExtension state = stateOf(plugin);
        if (state == null || plugin instanceof AbsentPlugin || node.fault() != null) {
            return null;
        }
        try {
            Map<String, Consumer<Plugin>> sent = uncapturedNow();
            boolean hasTakenAll = sent.isEmpty() || plugin.isIdle();
            callUnguarded(() -> lastState = state.capture());
            if (hasTakenAll) {
                forget(sent);
            }
            captureFails = false;
            return lastState;
        } catch (HostException e) {
            if (!captureFails) {
                warnings.accept(e.explanation() + "; a restart will give it its earlier state");
            }
            captureFails = true;
            return null;
        }
    }

    private Map<String, Consumer<Plugin>> uncapturedNow() {
        synchronized (lock) {
            return Map.copyOf(uncaptured);
        }
    }

    private void forget(Map<String, Consumer<Plugin>> messages) {
        synchronized (lock) {
            messages.forEach(uncaptured::remove);
        }
    }

    /** Returns the state that was last captured or restored, or null if there is none. */
    Plugin.@Nullable State lastState() {
        return lastState;
    }

    /** Notes a whole state that the plugin has been given, which counts until a capture succeeds. */
    void noteRestored(Plugin.State state) {
        lastState = state;
        forget(uncapturedNow());
    }

    /** Returns the plugin's state extension, or null if it has no state. Any thread. */
    static @Nullable StateExtension stateOf(Plugin plugin) {
        StateExtension state = plugin.extension(StateExtension.class);
        return state != null && state.hasState() ? state : null;
    }

    /** Replaces the plugin with a fresh one that has the same state, for example after the period has changed. */
    void renew(boolean active) {
        captureState();
        replace(lastState, active, settler, this::retire);
    }

    private void replace(
            Plugin.@Nullable State state, boolean active, Consumer<Plugin> beforeResuming, Consumer<Plugin> disposal) {
        callUnguarded(() -> {
            Plugin fresh = startFresh(state, active, beforeResuming);
            startedAt = System.nanoTime();
            Plugin old;
            synchronized (lock) {
                old = plugin;
                plugin = fresh;
                restarting = false;
                resendTo(fresh);
            }
            disposal.accept(old);
        });
    }

    private void resendTo(Plugin fresh) {
        try {
            HostException.tryEach(uncaptured.values(), message -> message.accept(fresh));
        } catch (HostException e) {
            warnings.accept(e.explanation());
        }
    }

    /** Starts a plugin with a state, and makes the node run it. */
    private Plugin startFresh(Plugin.@Nullable State state, boolean active, Consumer<Plugin> beforeResuming) {
        for (int attempt = 1; ; attempt++) {
            Plugin fresh = starter.get();
            try {
                node.whilePaused(() -> {
                    StateExtension target = stateOf(fresh);
                    if (state != null && target != null) {
                        target.restore(state, () -> {});
                    }
                    fresh.setActive(active);
                    node.use(fresh.processor());
                    beforeResuming.accept(fresh);
                });
                return fresh;
            } catch (RuntimeException e) {
                boolean killed = wasKilled(fresh);
                retire(fresh);
                if (!killed || attempt == Isolator.MAX_KILLED_STARTS) {
                    throw e;
                }
            }
        }
    }

    private static boolean wasKilled(Plugin plugin) {
        return plugin instanceof IsolatedPlugin isolated && isolated.wasKilled();
    }

    /** Counts a fault, and returns whether the plugin has a restart left.  */
    private boolean countFault() {
        if (plugin instanceof IsolatedPlugin && System.nanoTime() - startedAt > FORGIVEN_AFTER_NANOS) {
            restarts = 0;
        }
        return restarts++ < MAX_RESTARTS;
    }

    private @Nullable String causeOfFault() {
        return plugin instanceof IsolatedPlugin isolated && node.hasLostProcess()
                ? isolated.causeOfLoss()
                : node.fault();
    }

    private void giveUpPlugin() {
        abandon(plugin);
        synchronized (lock) {
            restarting = true;
            plugin = new AbsentPlugin(stateOf(plugin) != null);
        }
    }

    /**
     * Replaces the plugin if it has faulted, and returns the cause, or null if it has not. Once the restarts are used
     * up, the replacement is never run, but still holds the state for saving.
     */
    @Nullable
    String recover(boolean active, boolean mayRestart) {
        assert ControlThread.isCurrent();
        String cause = health.stopped() ? null : causeOfFault();
        if (cause == null) {
            return null;
        }
        boolean killed = node.hasLostProcess() && wasKilled(plugin);
        boolean again = (killed || countFault()) && mayRestart;
        if (!killed && restarts > 1) {
            forget(uncapturedNow()); // One of these may be what it fails on, so they get only one more try.
        }
        giveUpPlugin();
        // The pause spans all of this, because the fault must be cleared before the new instance's worker can work.
        node.whilePaused(() -> {
            String failure = "";
            node.setSuspended(false);
            try {
                if (mayRestart) {
                    replace(lastState, active, again ? settler : fresh -> {}, absent -> {});
                }
            } catch (HostException e) {
                failure = ", and then: " + e.explanation();
            }
            endRestart();
            health = new Instance.Health(health.faults() + 1, cause + failure, !again || !failure.isEmpty());
            if (health.stopped()) {
                node.setSuspended(true);
            }
        });
        return health.cause();
    }

    /** Returns whether the plugin was stopped for its faults, as opposed to missing. Any thread. */
    boolean isGivenUp() {
        Instance.Health now = health;
        return now.stopped() && now.faults() > 0;
    }

    /**
     * Runs a plugin that was given up again: the replacement that has waited since, or a fresh one if that could not be
     * started. Its restarts stay used up. Throws, and leaves it given up, if it cannot be started.
     *
     * @param prepare runs before the plugin is heard
     */
    void tryAgain(boolean active, Runnable prepare) {
        assert ControlThread.isCurrent();
        Instance.Health before = health;
        if (plugin instanceof IsolatedPlugin isolated && isolated.isLost()) {
            giveUpPlugin();
        }
        startedAt = System.nanoTime();
        node.whilePaused(() -> {
            node.setSuspended(false);
            health = new Instance.Health(before.faults(), before.cause(), false);
            try {
                if (plugin instanceof AbsentPlugin) {
                    replace(lastState instanceof HeldFolder ? null : lastState, active, fresh -> {}, absent -> {});
                }
                prepare.run();
                callUnguarded(() -> settler.accept(plugin));
            } catch (HostException e) {
                endRestart();
                health = before;
                node.setSuspended(true);
                throw e;
            }
        });
    }

    private void endRestart() {
        synchronized (lock) {
            restarting = false;
        }
    }

    private void retire(Plugin old) {
        if (old.finish() && (old != plugin || health.stopped() || node.fault() == null)) {
            callUnguarded(old::close);
        } else {
            abandon(old);
        }
    }

    private void abandon(Plugin old) {
        leaked |= !(old instanceof IsolatedPlugin);
        old.abandon();
    }

    /** Closes the plugin and its node. No plan may use the node any more. */
    void close() {
        synchronized (lock) {
            closed = true;
        }
        retire(plugin);

        if (leaked) {
            node.abandon();
        } else {
            node.close();
        }
    }
}

package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.plugin.Plugin;

/**
 * Decides when an instance's faulted plugin is restarted or tried again, and reports the fault. Control thread only, unless a method
 * says otherwise.
 */
final class FaultRecovery {
    private static final long IDLE_TIMEOUT_MILLIS = 2000;

    private final Instance instance;
    private final Node node;
    private final PluginSupervisor supervisor;
    private final HostContext context;
    private final boolean offline;

    FaultRecovery(Instance instance, Node node, PluginSupervisor supervisor, HostContext context, boolean offline) {
        this.instance = instance;
        this.node = node;
        this.supervisor = supervisor;
        this.context = context;
        this.offline = offline;
        context.events().listen((event, requester) -> follow(event));
    }

    /** Returns the plugin once it has handled all earlier messages, restarting it first if it has faulted. */
    Plugin idlePlugin() {
        Threads.await(IDLE_TIMEOUT_MILLIS, () -> {
            recover();
            Plugin plugin = supervisor.plugin();
            if (plugin.isIdle() || supervisor.health().stopped() || (!instance.isRunning() && !plugin.canRunEmpty())) {
                return true;
            }
            if (!instance.isRunning()) {
                node.runEmpty();
            }
            return false;
        });
        return supervisor.plugin();
    }

    /**
     * Acts on the kernel's report of a fault. Called on the kernel-messages thread, or in a render on the control
     * thread.
     */
    void recoverSoon() {
        if (offline) {
            recover();
        } else {
            context.control().later(this::recover);
        }
    }

    /** Replaces the plugin if it has faulted. Neither a render nor a board that is ringing out restarts it. */
    void recover() {
        String cause = instance.isClosed()
                ? null
                : supervisor.recover(instance.isActive(), !offline && !instance.controls().gone);
        if (cause != null) {
            HostEvent.Fault.Outcome outcome = supervisor.health().stopped()
                    ? HostEvent.Fault.Outcome.BYPASSED
                    : HostEvent.Fault.Outcome.RESTARTED;
            context.events()
                    .report(new HostEvent.Fault(
                            instance.number(), node.info().summary().name(), cause, outcome));
            if (supervisor.isGivenUp()) {
                showGivenUp();
            }
            instance.state().changed();
            instance.latency().update();
        }
    }

    /** Reports the plugin as bypassed, which is all that mod-ui and a controller's light can show. */
    private void showGivenUp() {
        instance.controls().setGivenUp(true);
        context.events().report(new HostEvent.ControlChanged(instance.number(), Control.BYPASS, 1));
    }

    /** Tries a plugin that was given up again, when anything switches it on. Any thread. */
    private void follow(HostEvent event) {
        if (event instanceof HostEvent.ControlChanged change
                && change.symbol().equals(Control.BYPASS)
                && change.value() <= 0.5f
                && instance.controls().isGivenUp()
                && !offline) {
            instance.controls().setGivenUp(false);
            context.control().later(this::tryAgain);
        }
    }

    private void tryAgain() {
        if (instance.controls().gone || !supervisor.isGivenUp()) {
            return;
        }
        instance.controls().setGivenUp(false);
        try {
            supervisor.tryAgain(instance.isActive(), instance::catchUp);
            instance.latency().update();
        } catch (HostException e) {
            context.events().warn("instance " + instance.number() + " stays bypassed: " + e.explanation());
            showGivenUp();
        }
    }
}

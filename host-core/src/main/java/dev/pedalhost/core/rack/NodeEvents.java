package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Turns the kernel's messages about one instance into events. It runs on the kernel-messages thread, or in a render on
 * the control thread.
 */
final class NodeEvents implements KernelMessageReader.NodeListener {
    private final Instance instance;
    private final Events events;
    private final Map<Integer, Integer> portStates = new HashMap<>();

    NodeEvents(Instance instance, Events events) {
        this.instance = instance;
        this.events = events;
    }

    @Override
    public void controlChanged(int slot, float value) {
        String symbol = instance.controls().symbolOf(slot);
        if (symbol.equals(Control.BYPASS)) {
            instance.controls().followBypass();
        }
        events.report(new HostEvent.ControlChanged(instance.number(), symbol, value));
    }

    @Override
    public void outputsChanged() {
        instance.outputs().changed();
    }

    @Override
    public void pluginMessage(ByteBuffer message) {
        for (HostEvent event : instance.plugin().decode(instance.number(), message)) {
            if (event instanceof HostEvent.PluginLog log) {
                logged(log.level(), log.text());
                continue;
            }
            if (event instanceof HostEvent.PropertyChanged property) {
                instance.state().reports().noteReported(property.uri(), property.value());
            }
            events.report(event);
            instance.state().changed();
        }
    }

    @Override
    public void portStateChanged(int slot, int state) {
        if (Objects.requireNonNullElse(portStates.put(slot, state), 0) != state) {
            events.report(new HostEvent.ControlStateChanged(
                    instance.number(), instance.controls().symbolOf(slot), state));
        }
    }

    @Override
    public void logged(int level, String text) {
        if (level >= HostEvent.PluginLog.WARNING) {
            instance.state().reports().noteComplaint(text);
        }
        events.report(new HostEvent.PluginLog(instance.number(), level, text));
    }

    @Override
    public void faulted() {
        instance.recovery().recoverSoon();
    }

    @Override
    public void madeBadSamples() {
        events.report(new HostEvent.Fault(
                instance.number(),
                instance.info().summary().name(),
                "made samples that are NaN or infinite",
                HostEvent.Fault.Outcome.MUTED));
    }

    @Override
    public void receivedBadSamples() {
        events.warn("NaN or infinity came to instance " + instance.number() + ", "
                + instance.info().summary().name() + ", which got silence in its place");
    }
}

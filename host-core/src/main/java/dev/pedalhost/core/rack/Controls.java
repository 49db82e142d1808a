package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.kernel.DirectMapping;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.audio.kernel.NodeMemory;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortInfo.Designation;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The input controls of one instance, with its bypass. Any thread. */
public final class Controls {
    private static final PortInfo.Range OFF_OR_ON = new PortInfo.Range(0, 1, 0, true);
    static final PortInfo BYPASS = PortInfo.ofHost(Control.BYPASS, "Bypass", OFF_OR_ON, PortInfo.Hint.TOGGLED);
    static final PortInfo PRESETS = PortInfo.ofHost(Control.PRESETS, "Preset", OFF_OR_ON, PortInfo.Hint.INTEGER);

    static final PortInfo CHANNEL = PortInfo.ofHost(
            Control.CHANNEL,
            "MIDI channel",
            new PortInfo.Range(-1, 15, -1, true),
            PortInfo.Hint.INTEGER,
            PortInfo.Hint.ENUMERATION);

    /** The lowest level, which is silence. It mirrors smooth_gain.h. */
    public static final int SILENT_DECIBELS = -60;

    private static final PortInfo MIX = PortInfo.ofHost(Control.MIX, "Mix", new PortInfo.Range(0, 1, 1, true));
    private static final PortInfo SHARE = PortInfo.ofHost(Control.SHARE, "Share", new PortInfo.Range(0, 1, 1, true));
    private static final PortInfo LEVEL = PortInfo.ofHost(
                    Control.LEVEL, "Level", new PortInfo.Range(SILENT_DECIBELS, 24, 0, true))
            .in("dB");

    private final int instance;
    private final Kernel kernel;
    private final Node node;
    private final NodeMemory memory;
    private final Runnable onBypass;
    private final Map<String, Slot> bySymbol = new LinkedHashMap<>();
    private final Map<Designation, Slot> designated = new EnumMap<>(Designation.class);
    volatile boolean gone;

    /** Whether the plugin has been given up for its faults. It then counts as bypassed, but the control keeps the user's value. */
    private volatile boolean givenUp;

    private volatile BypassMode mode = BypassMode.FADE;
    /** The bypass that the user has set while the host holds the plugin bypassed, or null while the host does not. */
    private volatile @Nullable Float chosenBypass;

    private final class Slot extends Control {
        private final int slot;

        Slot(Events events, PortInfo port, int slot) {
            super(events, instance, port);
            this.slot = slot;
        }

        @Override
        public boolean isGone() {
            return gone;
        }

        @Override
        public float get() {
            Float chosen = slot == node.bypassSlot() ? chosenBypass : null;
            return chosen == null ? memory.get(slot) : chosen;
        }

        @Override
        public DirectMapping.Target directTarget() {
            Slot enabled = slot == node.bypassSlot() ? designated.get(Designation.ENABLED) : null;
            return new DirectMapping.Target(memory, slot, enabled == null ? -1 : enabled.slot);
        }

        float reported() {
            return givenUp && slot == node.bypassSlot() ? 1 : get();
        }

        @Override
        protected void store(float value) {
            if (slot == node.bypassSlot() && chosenBypass != null) {
                chosenBypass = value;
                return;
            }
            memory.set(slot, value);
            if (slot == node.bypassSlot()) {
                followBypass();
            }
        }
    }

    Controls(int instance, Node node, HostContext context, Runnable onBypass) {
        this.instance = instance;
        this.kernel = context.kernel();
        this.node = node;
        this.memory = node.memory();
        this.onBypass = onBypass;
        for (PortInfo port : node.info().ports()) {
            if (port.type() == PortType.CONTROL && port.input()) {
                Slot slot = new Slot(context.events(), port, port.index());
                bySymbol.put(port.symbol(), slot);
                designated.put(port.designation(), slot);
            }
        }
        bySymbol.put(Control.BYPASS, new Slot(context.events(), BYPASS, node.bypassSlot()));
        bySymbol.put(Control.PRESETS, new Slot(context.events(), PRESETS, node.spareSlot()));
        if (node.info().takesMidi()) {
            bySymbol.put(Control.CHANNEL, new Slot(context.events(), CHANNEL, node.channelSlot()));
        }
        bySymbol.put(Control.MIX, new Slot(context.events(), MIX, node.mixSlot()));
        bySymbol.put(Control.LEVEL, new Slot(context.events(), LEVEL, node.levelSlot()));
        bySymbol.put(Control.SHARE, new Slot(context.events(), SHARE, node.shareSlot()));
        writeBypass();
    }

    /** Returns the plugin's controls in port order, followed by those that the host adds. */
    public Collection<Control> all() {
        return Collections.unmodifiableCollection(bySymbol.values());
    }

    public @Nullable Control find(String symbol) {
        return bySymbol.get(symbol);
    }

    public Control get(String symbol) {
        Control control = bySymbol.get(symbol);
        if (control == null) {
            throw unknown(instance, node.info(), symbol);
        }
        return control;
    }

    /** Returns whether an instance of this plugin has an input control with that symbol. */
    public static boolean exists(PluginInfo plugin, String symbol) {
        return symbolsOf(plugin).anyMatch(symbol::equals);
    }

    private static Stream<String> symbolsOf(PluginInfo plugin) {
        return Stream.concat(
                plugin.ports().stream()
                        .filter(port -> port.type() == PortType.CONTROL && port.input())
                        .map(PortInfo::symbol),
                plugin.takesMidi()
                        ? Stream.of(
                                Control.BYPASS,
                                Control.PRESETS,
                                Control.CHANNEL,
                                Control.MIX,
                                Control.LEVEL,
                                Control.SHARE)
                        : Stream.of(Control.BYPASS, Control.PRESETS, Control.MIX, Control.LEVEL, Control.SHARE));
    }

    /** Returns the failure for a symbol that is none of a plugin's input controls. */
    public static HostException unknown(int instance, PluginInfo plugin, String symbol) {
        return plugin.ports().stream().anyMatch(port -> port.symbol().equals(symbol))
                ? new HostException(
                        Reason.UNKNOWN_SYMBOL, "'" + symbol + "' of instance " + instance + " is no input control")
                : unknown(instance, "control", symbol, symbolsOf(plugin).toList());
    }

    public static HostException unknown(int instance, String kind, String symbol, Collection<String> known) {
        return new HostException(
                Reason.UNKNOWN_SYMBOL, "instance " + instance + " has no " + kind + " '" + symbol + "'", symbol, known);
    }

    /** Returns the slot of the node's memory in which the kernel keeps a control of this instance. */
    public int slotOf(Control control) {
        return ((Slot) control).slot;
    }

    /** Returns the symbol of the control in a slot of the node's memory. */
    String symbolOf(int slot) {
        if (slot < node.bypassSlot()) {
            return node.info().ports().get(slot).symbol();
        }
        return bySymbol.values().stream()
                .filter(control -> control.slot == slot)
                .findFirst()
                .orElseThrow()
                .symbol();
    }

    /**
     * Sets values for the same cycle, skipping unknown symbols. A {@code reset} other than 0 goes to the reset port.
     */
    public void flush(int reset, Map<String, Float> values) {
        kernel.together(() -> {
            values.forEach((symbol, value) -> {
                Control control = find(symbol);
                if (control != null) {
                    control.set(value);
                }
            });
            Slot resetPort = designated.get(Designation.RESET);
            if (reset != 0 && resetPort != null) {
                resetPort.store(reset);
            }
        });
    }

    /** Returns the values of the plugin's own controls, by symbol. */
    Map<String, Float> values() {
        Map<String, Float> values = new LinkedHashMap<>();
        all().stream()
                .filter(control -> control.port().index() >= 0)
                .forEach(control -> values.put(control.symbol(), control.get()));
        return values;
    }

    /** Sets a preset's values as {@link #flush} does, but leaves out the controls that the host drives. */
    void applyPreset(Map<String, Float> preset) {
        Map<String, Float> values = new LinkedHashMap<>(preset);
        values.keySet().removeIf(symbol -> {
            Control control = find(symbol);
            return control == null
                    || control.port().index() < 0
                    || control.port().designation() != Designation.NONE;
        });
        Slot resetPort = designated.get(Designation.RESET);
        if (resetPort != null) {
            resetPort.store(0);
        }
        flush(0, values);
        writeBypass();
    }

    /** Where the host holds the bypass, whatever the user has set. */
    enum Hold {
        NONE,
        ON,
        BYPASSED
    }

    /** Holds the bypass, or lets it go. The bypass control keeps the user's value meanwhile, and that is saved. */
    void holdBypass(Hold hold) {
        float chosen = get(Control.BYPASS).get();
        chosenBypass = hold == Hold.NONE ? null : (Float) chosen;
        guardBypass();
        memory.set(node.bypassSlot(), hold == Hold.NONE ? chosen : hold == Hold.BYPASSED ? 1 : 0);
        followBypass();
    }

    boolean isGivenUp() {
        return givenUp;
    }

    void setGivenUp(boolean wanted) {
        givenUp = wanted;
        guardBypass();
    }

    /** Keeps direct mappings from the bypass while the kernel's value is not the one that the user sees. */
    private synchronized void guardBypass() {
        memory.watch(node.bypassSlot(), givenUp || chosenBypass != null);
    }

    /** Returns whether the host holds the plugin bypassed, because it would be silent. */
    public boolean isHeldBypassed() {
        return chosenBypass != null && isBypassed();
    }

    /** Returns the value that clients and controllers are told. Unlike {@link Control#get}, it shows a plugin that was given up as bypassed. */
    public static float reportedValue(Control control) {
        return control instanceof Slot slot ? slot.reported() : control.get();
    }

    public boolean isBypassed() {
        return givenUp || isSwitchedOff();
    }

    private boolean isSwitchedOff() {
        return memory.get(node.bypassSlot()) > 0.5f;
    }

    /**
     * Returns whether the host passes the dry signal in the plugin's place, so that the plugin's latency does not
     * apply.
     */
    boolean isBypassedByHost() {
        return isSwitchedOff() && !isLeftToPlugin();
    }

    private boolean isLeftToPlugin() {
        return mode == BypassMode.FADE && designated.containsKey(Designation.ENABLED);
    }

    public BypassMode bypassMode() {
        return mode;
    }

    public void setBypassMode(BypassMode mode) {
        this.mode = mode;
        kernel.together(this::followBypass);
    }

    void followBypass() {
        writeBypass();
        onBypass.run();
    }

    @SuppressWarnings("EnumOrdinal")
    private synchronized void writeBypass() {
        memory.set(node.bypassModeSlot(), isLeftToPlugin() ? Node.BYPASS_BY_PLUGIN : mode.ordinal());
        Slot enabled = designated.get(Designation.ENABLED);
        if (enabled != null) {
            enabled.store(isLeftToPlugin() && isSwitchedOff() ? 0 : 1);
        }
    }
}

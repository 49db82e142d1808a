package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.kernel.DirectMapping;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import org.jspecify.annotations.Nullable;

/** An input control of an instance or of the transport. Any thread; it never waits for the control thread. */
public abstract class Control {
    public static final String BYPASS = ":bypass";
    public static final String PRESETS = ":presets";
    public static final String CHANNEL = ":channel";
    public static final String MIX = ":mix";
    public static final String LEVEL = ":level";
    public static final String SHARE = ":share";

    private final Events events;
    private final int instance;
    private final PortInfo port;

    protected Control(Events events, int instance, PortInfo port) {
        this.events = events;
        this.instance = instance;
        this.port = port;
    }

    public final int instance() {
        return instance;
    }

    public final PortInfo port() {
        return port;
    }

    public final String symbol() {
        return port.symbol();
    }

    public final boolean isBypass() {
        return symbol().equals(BYPASS);
    }

    /**
     * Returns whether its value is the user's choice and so worth saving, unlike that of a trigger or of a control that
     * the host drives.
     */
    public final boolean isSetting() {
        return port.designation() == PortInfo.Designation.NONE && !port.is(PortInfo.Hint.TRIGGER);
    }

    /** Returns whether it is one of the rig's own controls, which no board holds. */
    public boolean belongsToRig() {
        return false;
    }

    /** Returns whether its instance has been removed. */
    public boolean isGone() {
        return false;
    }

    public abstract float get();

    protected abstract void store(float value);

    /** Returns where the kernel can set the value itself, or null if only Java can. */
    public DirectMapping.@Nullable Target directTarget() {
        return null;
    }

    /** Sets the value, clamped to the control's range. */
    public final void set(float value) {
        setUnclamped(port.range().clamp(value));
    }

    /**
     * Sets the value without clamping it. A mapping has a range of its own, which clients may make wider than the
     * control's.
     */
    public final void setUnclamped(float value) {
        store(value);
        announce(value);
    }

    /** Sends the event for a value that the control has been given. */
    public final void announce(float value) {
        events.changed(new HostEvent.ControlChanged(instance, port.symbol(), value));
    }

    /** Sets an intermediate value of a glide, without sending an event. */
    public final void setSilently(float value) {
        store(value);
    }

    @Override
    public final String toString() {
        return "control '" + symbol() + "' of instance " + instance;
    }
}

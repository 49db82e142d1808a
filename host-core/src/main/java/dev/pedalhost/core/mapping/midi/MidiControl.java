package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Controls;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Handles MIDI mapping, MIDI learn and monitoring for the host's MIDI input. Any thread may call it, and it never waits
 * for the control thread.
 *
 * <p>No lock is held while a control is moved, because that calls listeners.
 */
public final class MidiControl {
    private static final int MAX_MAPPINGS = 4096;

    private record Learning(Control control, float min, float max) {}

    private final Events events;
    private final MidiDriver driver;
    private final DirectMappings direct;
    private final MidiReplies replies;
    private final List<MidiMapping> mappings = new CopyOnWriteArrayList<>();
    private final Map<Control, MidiMode> modes = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable Learning> learning = new AtomicReference<>();
    private final AtomicInteger programChannels = new AtomicInteger();
    private final AtomicInteger controllerChannels = new AtomicInteger();
    private final AtomicLong eventsReceived = new AtomicLong();
    private volatile Consumer<HostEvent.ProgramChange> onProgram = change -> {};

    /**
     * The MIDI source whose message the current thread is applying, if that source already shows the new position and
     * so needs no value sent back.
     */
    private static final ThreadLocal<@Nullable MidiSource> CURRENT_SOURCE = new ThreadLocal<>();

    public MidiControl(HostContext context, MidiDriver driver) {
        this.events = context.events();
        this.driver = driver;
        direct = new DirectMappings(driver);
        replies = new MidiReplies(driver, direct);
        events.listen((event, requester) -> on(event));
        context.kernel().messages().listen(new KernelMessageReader.Listener() {
            @Override
            public void midi(int frameTime, int status, int first, int second) {
                receive(status, first, second);
            }

            @Override
            public void mapped(int id, float value) {
                followKernel(id, value);
            }
        });
    }

    /** Returns the number of MIDI channel messages received so far. */
    public long eventsReceived() {
        return eventsReceived.get();
    }

    public List<MidiMapping> mappings() {
        return List.copyOf(mappings);
    }

    /** Returns the modes that were set explicitly, including those of controls that are not mapped yet. */
    public Map<Control, MidiMode> chosenModes() {
        return Map.copyOf(modes);
    }

    public MidiMode modeOf(MidiMapping mapping) {
        return modes.getOrDefault(mapping.control(), mapping.source().note() ? MidiMode.TOGGLE : MidiMode.ABSOLUTE);
    }

    /**
     * Throws if the control's instance has been removed. Call it with the lock held, so that either this check or the
     * clean-up after the removal keeps a mapping from outliving its instance.
     */
    private static void requirePresent(Control control) {
        if (control.isGone()) {
            throw new HostException(
                    Reason.NO_SUCH_INSTANCE, "instance " + control.instance() + " has just been removed");
        }
    }

    public synchronized void setMode(Control control, MidiMode mode) {
        modes.put(control, mode);
        updateKernel();
    }

    private void updateKernel() {
        direct.update(mappings, this::modeOf);
    }

    /** Replaces the control's mapping, and sends the control's current value to the MIDI source. */
    public void map(MidiMapping mapping) {
        add(mapping);
        replies.send(mapping.source(), mapping.positionOf(Controls.reportedValue(mapping.control())));
    }

    private synchronized void add(MidiMapping mapping) {
        requirePresent(mapping.control());
        if (mappings.size() >= MAX_MAPPINGS) {
            throw new HostException(Reason.FULL, "there can be " + MAX_MAPPINGS + " MIDI mappings at most");
        }
        driver.setHasMappings(true);
        stopLearning(mapping.control()::equals);
        mappings.removeIf(old -> old.control().equals(mapping.control()));
        mappings.add(mapping);
        updateKernel();
    }

    /**
     * Starts MIDI learn: the next unmapped controller that moves is mapped to this control. A new request replaces a
     * pending one.
     */
    public synchronized void learn(Control control, float min, float max) {
        requirePresent(control);
        mappings.removeIf(old -> old.control().equals(control));
        updateKernel();
        learning.set(new Learning(control, min, max));
        // Do this now, not when the controller moves, because the kernel-messages thread must not wait for JACK.
        driver.setHasMappings(true);
    }

    /** Removes the control's mapping or cancels its MIDI learn. Returns false if it had neither. */
    public boolean unmap(Control control) {
        return drop(control::equals);
    }

    public void unmapAll(int instance) {
        drop(control -> control.instance() == instance);
    }

    public void cancelLearning() {
        stopLearning(any -> true);
        drop(none -> false);
    }

    private synchronized boolean drop(Predicate<Control> which) {
        modes.keySet().removeIf(which);
        boolean wasLearning = stopLearning(which);
        boolean wasMapped = mappings.removeIf(mapping -> which.test(mapping.control()));
        updateKernel();
        driver.setHasMappings(!mappings.isEmpty() || learning.get() != null);
        return wasLearning || wasMapped;
    }

    private boolean stopLearning(Predicate<Control> which) {
        Learning pending = learning.get();
        return pending != null && which.test(pending.control()) && learning.compareAndSet(pending, null);
    }

    /**
     * Sets the listener for all program changes, whether or not their channel is monitored. It runs on the
     * kernel-messages thread.
     */
    public void onProgram(Consumer<HostEvent.ProgramChange> listener) {
        onProgram = listener;
    }

    public void monitorPrograms(int channel, boolean on) {
        switchChannel(programChannels, channel, on);
    }

    public void monitorControllers(int channel, boolean on) {
        switchChannel(controllerChannels, channel, on);
    }

    public boolean monitorsPrograms(int channel) {
        return (programChannels.get() >> channel & 1) != 0;
    }

    public boolean monitorsControllers(int channel) {
        return (controllerChannels.get() >> channel & 1) != 0;
    }

    private static void switchChannel(AtomicInteger channels, int channel, boolean on) {
        MidiSource.requireChannel(channel);
        channels.updateAndGet(bits -> on ? bits | 1 << channel : bits & ~(1 << channel));
    }

    private void on(HostEvent event) {
        if (event instanceof HostEvent.InstanceRemoved removed) {
            unmapAll(removed.instance());
        } else if (event instanceof HostEvent.ControlChanged change && !mappings.isEmpty()) {
            for (MidiMapping mapping : mappings) {
                Control control = mapping.control();
                if (control.instance() == change.instance()
                        && control.symbol().equals(change.symbol())
                        && !mapping.source().equals(CURRENT_SOURCE.get())) {
                    replies.send(mapping.source(), mapping.positionOf(change.value()));
                }
            }
        }
    }

    private void receive(int status, int first, int second) {
        int channel = status & 0x0F;
        eventsReceived.addAndGet(status < 0xF0 ? 1 : 0);
        switch (status & 0xF0) {
            case 0x80 -> receive(new MidiSource(channel, true, first), 0);
            case 0x90 -> receive(new MidiSource(channel, true, first), second);
            case 0xB0 -> receive(new MidiSource(channel, false, first), second);
            case 0xE0 -> receive(new MidiSource(channel, false, MidiSource.PITCH_WHEEL), second << 7 | first);
            case 0xC0 -> {
                onProgram.accept(new HostEvent.ProgramChange(channel, first));
                if (monitorsPrograms(channel)) {
                    events.report(new HostEvent.ProgramChange(channel, first));
                }
            }
            default -> {}
        }
    }

    private void receive(MidiSource source, int value) {
        if (replies.isEcho(source, value)) {
            return;
        }
        boolean mapped = false;
        for (MidiMapping mapping : mappings) {
            if (mapping.source().equals(source)) {
                mapped = true;
                move(mapping, value);
            }
        }
        if (!mapped && !source.note() && !learnFrom(source, value) && monitorsControllers(source.channel())) {
            events.report(new HostEvent.ControllerMoved(source.channel(), source.number(), value));
        }
    }

    private void move(MidiMapping mapping, int value) {
        MidiMode mode = modeOf(mapping);
        float next = mapping.respond(value, mode);
        if (!Float.isNaN(next)) {
            onBehalfOf(mapping, mode, () -> mapping.control().setUnclamped(next));
        }
    }

    /**
     * Reports a value that the kernel has set. Setting it again does all that Java has to add, as for a bypass, but would
     * fire a trigger twice, or undo a later move.
     */
    private void followKernel(int id, float value) {
        eventsReceived.incrementAndGet();
        DirectMappings.Entry entry = direct.find(id);
        if (entry == null || Float.isNaN(value)) {
            return;
        }
        Control control = entry.mapping().control();
        boolean setsAgain = entry.direct().latest() == value && !control.port().is(PortInfo.Hint.TRIGGER);
        Consumer<Float> report = setsAgain ? control::setUnclamped : control::announce;
        onBehalfOf(entry.mapping(), entry.mode(), () -> report.accept(value));
    }

    private static void onBehalfOf(MidiMapping mapping, MidiMode mode, Runnable change) {
        CURRENT_SOURCE.set(mode == MidiMode.ABSOLUTE || mode == MidiMode.MOMENTARY ? mapping.source() : null);
        try {
            change.run();
        } finally {
            CURRENT_SOURCE.set(null);
        }
    }

    private boolean learnFrom(MidiSource source, int value) {
        Learning pending = learning.getAndSet(null);
        if (pending == null) {
            return false;
        }
        Control control = pending.control();
        MidiMapping mapping = new MidiMapping(control, source, pending.min(), pending.max());
        add(mapping);
        // Move the control as if on request, so that only subscribers get a param_set besides the midi_mapped below,
        // which also carries the value.
        Object before = Events.setRequester(this);
        try {
            move(mapping, value);
        } finally {
            Events.setRequester(before);
        }
        events.report(new HostEvent.MidiLearned(
                control.instance(),
                control.symbol(),
                source.channel(),
                source.number(),
                control.get(),
                pending.min(),
                pending.max()));
        return true;
    }
}

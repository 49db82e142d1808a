package dev.pedalhost.core.mapping.midi;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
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
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Handles MIDI mapping, MIDI learn and monitoring for the host's MIDI input. Any thread may call it, and it never waits
 * for the control thread.
 *
 * <p>No lock is held while a control is moved, because that calls listeners.
 */
public final class MidiControl {
    private static final int MAX_MAPPINGS = 4096;

    /** Receives program changes, on the kernel-messages thread. */
    @FunctionalInterface
    public interface ProgramListener {
        void programChanged(int channel, int bank, int program);
    }

    private final Events events;
    private final MidiDriver driver;
    private final DirectMappings direct;
    private final MidiReplies replies;
    private final ControlMover mover;
    private final MidiLearner learner;
    private final List<Response> responses = new CopyOnWriteArrayList<>();
    private final Map<Control, MidiOptions> options = new ConcurrentHashMap<>();
    private final AtomicInteger programChannels = new AtomicInteger();
    private final AtomicInteger controllerChannels = new AtomicInteger();
    private final AtomicLong eventsReceived = new AtomicLong();
    private volatile ProgramListener onProgram = (channel, bank, program) -> {};

    // Only the thread that receives MIDI uses the decoders.
    private final List<ControllerDecoder> decoders = IntStream.range(0, MidiSource.CHANNELS)
            .mapToObj(ControllerDecoder::new)
            .toList();

    public MidiControl(HostContext context, Driver cycles) {
        events = context.events();
        driver = cycles.midi();
        direct = new DirectMappings(driver);
        replies = new MidiReplies(driver, direct);
        mover = new ControlMover(context, cycles);
        learner =
                new MidiLearner(events, mover, this::add, mapping -> mappings().contains(mapping));
        events.listen((event, requester) -> on(event));
        events.listen((event, requester) -> {
            if (event instanceof HostEvent.ConnectionChanged change
                    && change.connected()
                    && change.source().equals(Patchbay.MIDI_OUT)) {
                // A controller that has just been connected gets every value, once JACK has the connection in force.
                context.timers()
                        .after(
                                1 + 3000L * cycles.period() / cycles.sampleRate(),
                                () -> context.control().later(() -> responses.forEach(this::show)));
            }
        });
        context.kernel().messages().listen(new KernelMessageReader.Listener() {
            @Override
            public void midi(int frameTime, int status, int first, int second) {
                receive(status, first, second);
            }

            @Override
            public void mapped(int id, float value) {
                eventsReceived.incrementAndGet();
                DirectMappings.Entry entry = direct.find(id);
                if (entry != null && !Float.isNaN(value)) {
                    mover.followKernel(entry, value);
                }
            }
        });
    }

    /** Returns the number of MIDI channel messages received so far. */
    public long eventsReceived() {
        return eventsReceived.get();
    }

    public List<MidiMapping> mappings() {
        return responses.stream().map(response -> response.mapping).toList();
    }

    /** Returns the options that were set, including those of controls that are not mapped yet. */
    public Map<Control, MidiOptions> chosenOptions() {
        return Map.copyOf(options);
    }

    public MidiOptions optionsOf(Control control) {
        return options.getOrDefault(control, MidiOptions.NONE);
    }

    public MidiMode modeOf(MidiMapping mapping) {
        return new Response(mapping, optionsOf(mapping.control())).mode;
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

    /** Changes how a control follows its source. That holds until it is unmapped, and may come before the mapping. */
    public synchronized void changeOptions(Control control, UnaryOperator<MidiOptions> change) {
        requirePresent(control);
        MidiOptions before = optionsOf(control);
        MidiOptions after = change.apply(before);
        options.put(control, after);
        responses.replaceAll(old -> old.mapping.control().equals(control) ? new Response(old.mapping, after) : old);
        updateKernel();
        if (after.reversed() != before.reversed()) {
            responses.stream()
                    .filter(each -> each.mapping.control().equals(control))
                    .forEach(this::show);
        }
    }

    /** The kernel gets no mappings while a source that is in use may be learned, because Java must see its messages. */
    private void updateKernel() {
        direct.update(learner.takesAnySource() ? List.of() : responses);
    }

    /** Replaces the control's mapping, and sends the control's current value to the MIDI source. */
    public void map(MidiMapping mapping) {
        show(add(mapping));
    }

    private void show(Response response) {
        show(response, Controls.reportedValue(response.mapping.control()));
    }

    private void show(Response response, float value) {
        replies.send(response.mapping.source().messagesFor(response.positionOf(value)));
    }

    /** Sends messages from the host's MIDI output, if anything is connected to it. */
    public void send(MidiMessages messages) {
        replies.send(messages.messages());
    }

    private synchronized Response add(MidiMapping mapping) {
        requirePresent(mapping.control());
        if (responses.size() >= MAX_MAPPINGS) {
            throw new HostException(Reason.FULL, "there can be " + MAX_MAPPINGS + " MIDI mappings at most");
        }
        driver.setHasMappings(true);
        learner.stop(mapping.control()::equals);
        Response response = new Response(mapping, optionsOf(mapping.control()));
        removeMappings(mapping.control()::equals);
        responses.add(response);
        updateKernel();
        return response;
    }

    private boolean removeMappings(Predicate<Control> which) {
        mover.forget(which);
        return responses.removeIf(old -> which.test(old.mapping.control()));
    }

    /**
     * Starts MIDI learn: the next unmapped controller that moves is mapped to this control, or with {@code any} the next
     * controller or note. A new request replaces a pending one.
     */
    public synchronized void learn(Control control, float min, float max, boolean any) {
        requirePresent(control);
        removeMappings(control::equals);
        learner.start(control, min, max, any);
        updateKernel();
        // Do this now, not when the controller moves, because the kernel-messages thread must not wait for JACK.
        driver.setHasMappings(true);
    }

    /** Removes the control's mapping or cancels its MIDI learn. Returns false if it had neither. */
    public boolean unmap(Control control) {
        return drop(control::equals);
    }

    /** Removes the mappings of an instance, but not those of the rig's own controls. */
    public void unmapAll(int instance) {
        drop(control -> control.instance() == instance && !control.belongsToRig());
    }

    public void cancelLearning() {
        learner.stop(any -> true);
        drop(none -> false);
    }

    private synchronized boolean drop(Predicate<Control> which) {
        options.keySet().removeIf(which);
        boolean wasLearning = learner.stop(which);
        boolean wasMapped = removeMappings(which);
        updateKernel();
        driver.setHasMappings(!responses.isEmpty() || learner.isLearning());
        return wasLearning || wasMapped;
    }

    /** Sets the listener for all program changes, whether or not their channel is monitored. */
    public void onProgram(ProgramListener listener) {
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
        } else if (event instanceof HostEvent.ControlChanged change && !responses.isEmpty()) {
            for (Response response : responses) {
                Control control = response.mapping.control();
                if (control.instance() == change.instance()
                        && control.symbol().equals(change.symbol())
                        && !ControlMover.isShownBy(response.mapping.source())) {
                    show(response, change.value());
                }
            }
        }
    }

    private void receive(int status, int first, int second) {
        if (status >= 0xF0) {
            return;
        }
        eventsReceived.incrementAndGet();
        if (replies.isEcho(status, first, second)) {
            return;
        }
        int channel = status & 0x0F;
        learner.beginMessage();
        switch (status & 0xF0) {
            case 0x80 -> receive(new MidiSource(channel, true, first), 0);
            case 0x90 -> receive(new MidiSource(channel, true, first), second);
            case 0xB0 -> receiveController(channel, first, second);
            case 0xE0 -> receive(new MidiSource(channel, false, MidiSource.PITCH_WHEEL), second << 7 | first);
            case 0xC0 -> {
                learner.skip("a program change chooses from the set list, and cannot move a control");
                onProgram.programChanged(channel, decoders.get(channel).bankOfProgramChange(), first);
                if (monitorsPrograms(channel)) {
                    events.report(new HostEvent.ProgramChange(channel, first));
                }
            }
            default -> {}
        }
    }

    private void receive(MidiSource source, int value) {
        boolean mapped = move(source, value, false);
        if ((source.note() && value == 0) || (!learner.learnFrom(source, value, mapped) && !mapped)) {
            reportUnmapped(source, value);
        }
    }

    private void receiveController(int channel, int controller, int value) {
        ControllerDecoder decoder = decoders.get(channel);
        ControllerDecoder.Move wide = decoder.decode(controller, value);
        MidiSource plain = new MidiSource(channel, false, controller);
        boolean mapped = move(plain, value, false);
        if (wide != null) {
            mapped |= move(wide.source(), wide.value(), wide.refines());
            mapped = mapped || learner.completesPair(wide);
        }
        if (wide != null && MidiSource.isNrpn(wide.source().number())) {
            mapped |= learner.learnFrom(wide.source(), wide.value(), mapped);
        } else if (decoder.standsAlone(controller)) {
            mapped |= learner.learnFrom(plain, value, mapped);
        } else if (controller % MidiSource.PAIRS == 0) {
            learner.skip("controller " + controller + " selects a bank; move it again if it is a knob");
        }
        if (!mapped) {
            reportUnmapped(plain, value);
        }
    }

    private void reportUnmapped(MidiSource source, int value) {
        if (!source.note() && monitorsControllers(source.channel())) {
            events.report(new HostEvent.ControllerMoved(source.channel(), source.number(), value));
        }
    }

    /** Moves a source's controls, and returns whether it has any. The low half of a value moves only knobs. */
    private boolean move(MidiSource source, int value, boolean refines) {
        boolean mapped = false;
        for (Response response : responses) {
            if (response.mapping.source().equals(source)) {
                mapped = true;
                if (!refines || response.isKnob()) {
                    mover.move(response, value);
                }
            }
        }
        return mapped;
    }
}

package dev.pedalhost.core.live;

import dev.pedalhost.core.audio.Capture;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.rack.routing.Connections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Reports the pitch at an input while it is on. Its port and its thread exist only for that time. Any thread. */
public final class Tuner {
    static final String USUAL_INPUT = "system:capture_1";
    static final float USUAL_REFERENCE = 440;

    private static final long REPORT_NANOS = 50_000_000;
    private static final List<String> NOTES = List.of("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B");
    private static final int REFERENCE_NOTE = 69;

    private final HostContext context;
    private final Driver driver;
    private final Connections connections;
    private volatile String input = USUAL_INPUT;
    private volatile float reference = USUAL_REFERENCE;
    private volatile boolean on;
    private volatile HostEvent.Pitch latest = HostEvent.Pitch.NONE;

    /** The input while the tuner listens. Only the control thread changes it. */
    private volatile @Nullable Capture capture;

    Tuner(HostContext context, Driver driver, Connections connections) {
        this.context = context;
        this.driver = driver;
        this.connections = connections;
        context.events().listen((event, requester) -> {
            if (on && event instanceof HostEvent.BoardChanged) { // The input may be a port of the board.
                context.control().later(this::reopen);
            }
        });
    }

    public String input() {
        return input;
    }

    /** Chooses the audio output that the tuner listens to. */
    public void setInput(String port) {
        context.control().run(() -> {
            Patchbay.Port source = connections.require(port, false, Reason.CONNECT_FAILED);
            if (source.input() || source.type() == PortType.MIDI) {
                throw new HostException(Reason.CONNECT_FAILED, port + " is no audio output");
            }
            input = port;
            reopen();
        });
    }

    /** Takes an input that was chosen earlier, and may be absent for now. */
    public void restoreInput(String port) {
        input = port;
        context.control().later(this::reopen);
    }

    public boolean isOn() {
        return on;
    }

    /** Returns the latest reading, which has no note while the tuner is off. */
    public HostEvent.Pitch latest() {
        return on ? latest : HostEvent.Pitch.NONE;
    }

    float reference() {
        return reference;
    }

    void setReference(float hertz) {
        reference = hertz;
    }

    void setOn(boolean wanted) {
        if (on != wanted) {
            on = wanted;
            context.control().later(this::reopen);
        }
    }

    private void reopen() {
        close();
        if (!on || driver.isLost() || driver.isOffline()) {
            return;
        }
        PitchDetector detector = new PitchDetector(driver.sampleRate());
        Capture opened = driver.openCapture(detector.frames());
        capture = opened;
        Threads.start("tuner", () -> listen(opened, detector));
        try {
            connections.connect(input, Capture.PORT);
        } catch (HostException e) {
            context.events().warn("the tuner hears nothing: " + e.explanation() + "; choose another tuner_input");
        }
    }

    private void listen(Capture opened, PitchDetector detector) {
        float[] samples = new float[detector.frames()];
        Events events = context.events();
        for (long due = System.nanoTime(); opened.equals(capture); ) {
            opened.read(samples);
            latest = pitchOf(driver.isLost() ? Double.NaN : detector.detect(samples), reference);
            if (on) {
                events.report(latest);
            }
            due = Math.max(due + REPORT_NANOS, System.nanoTime());
            LockSupport.parkNanos(due - System.nanoTime());
        }
    }

    /** Names the nearest note to a frequency, which is NaN for no signal. */
    static HostEvent.Pitch pitchOf(double hertz, float reference) {
        double exact = REFERENCE_NOTE + 12 * Math.log(hertz / reference) / Math.log(2);
        if (!Double.isFinite(exact)) {
            return HostEvent.Pitch.NONE;
        }
        int note = (int) Math.round(exact);
        String name = NOTES.get(Math.floorMod(note, NOTES.size())) + (Math.floorDiv(note, NOTES.size()) - 1);
        return new HostEvent.Pitch(name, (float) (100 * (exact - note)), (float) hertz);
    }

    /** Stops listening. Control thread only. */
    public void close() {
        assert ControlThread.isCurrent();
        Capture open = capture;
        capture = null;
        latest = HostEvent.Pitch.NONE;
        if (open != null) {
            open.close();
        }
    }
}

package dev.pedalhost.core.transport;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.TransportDriver;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Rack;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Holds the tempo, the metre and the play state. Any thread may use it; it never waits for the control thread. */
public final class Transport implements AutoCloseable {
    static final float MIN_TEMPO = 20;
    static final float MAX_TEMPO = 300;

    private static final float MAX_BEATS_PER_BAR = 16;
    private static final float MAX_VALUE = 1000;

    private final TapTempo taps = new TapTempo(MIN_TEMPO, MAX_TEMPO);

    public record State(boolean rolling, float beatsPerBar, float beatsPerMinute) {
        public static final State INITIAL = new State(false, 4, 120);
    }

    private final Events events;
    private final Kernel kernel;
    private final TransportDriver driver;
    private final MidiDriver midi;
    private final @Nullable Path linkProgram;
    private final ClockFollower clock;
    private final Object syncLock = new Object();
    private volatile State state;
    private volatile Sync sync = Sync.NONE;
    private volatile @Nullable LinkHelper link;
    private volatile boolean sendsClock;

    /** Creates the transport. If {@code linkProgram} is null, Ableton Link is off. */
    public Transport(HostContext context, Driver cycles, @Nullable Path linkProgram) {
        events = context.events();
        kernel = context.kernel();
        driver = cycles.transport();
        midi = cycles.midi();
        this.linkProgram = linkProgram;
        clock = new ClockFollower(cycles.sampleRate());
        state = new State(driver.isRolling(), State.INITIAL.beatsPerBar(), State.INITIAL.beatsPerMinute());
        store(state);
        kernel.messages().listen(new Messages());
    }

    public State state() {
        return state;
    }

    /**
     * Sets the play state, the metre and the tempo. Stopping also rewinds. A start or stop is reported to every client
     * once it has happened.
     */
    public void set(boolean rolling, float beatsPerBar, float beatsPerMinute) {
        check(beatsPerBar, beatsPerMinute);
        driver.offerTimebase();
        synchronized (this) {
            store(new State(state.rolling(), beatsPerBar, beatsPerMinute));
            roll(rolling);
            tellLink();
            events.changed(event());
        }
    }

    /** Throws unless {@link #set} would accept these values. */
    public static void check(float beatsPerBar, float beatsPerMinute) {
        require("beats per bar", beatsPerBar, 1, MAX_VALUE);
        require("the tempo", beatsPerMinute, 1, MAX_VALUE);
    }

    public synchronized void setTempo(float beatsPerMinute) {
        require("the tempo", beatsPerMinute, MIN_TEMPO, MAX_TEMPO);
        store(new State(state.rolling(), state.beatsPerBar(), beatsPerMinute));
        tellLink();
        events.report(event());
    }

    public synchronized void setBeatsPerBar(float beatsPerBar) {
        require("beats per bar", beatsPerBar, 1, MAX_BEATS_PER_BAR);
        store(new State(state.rolling(), beatsPerBar, state.beatsPerMinute()));
        tellLink();
        events.report(event());
    }

    /**
     * Applies a change that was made through one of the transport's controls. Its event always has a requester, because
     * listeners are told of the control's change instead.
     */
    synchronized void change(UnaryOperator<State> change) {
        State next = change.apply(state);
        if (next.rolling() != state.rolling()) {
            roll(next.rolling());
        }
        store(new State(next.rolling(), bounded(next.beatsPerBar()), bounded(next.beatsPerMinute())));
        tellLink();
        Object before = Events.setRequester(Objects.requireNonNullElse(Events.requester(), this));
        events.changed(event());
        Events.setRequester(before);
    }

    /**
     * Returns {@code :bpm}, {@code :bpb} and {@code :rolling}, as the controls of the instance {@link Rack#TRANSPORT}.
     */
    public List<Control> controls() {
        return Arrays.stream(TransportParameter.values())
                .<Control>map(parameter -> new TransportControl(events, this, parameter))
                .toList();
    }

    private static float bounded(float value) {
        return Math.max(1, Math.min(value, MAX_VALUE));
    }

    private static void require(String what, float value, float least, float most) {
        if (!(value >= least && value <= most)) {
            throw new HostException(
                    Reason.VALUE_OUT_OF_RANGE, what + " must be from " + (int) least + " to " + (int) most);
        }
    }

    private void store(State next) {
        state = next;
        kernel.setTempo(next.beatsPerBar(), next.beatsPerMinute());
        driver.tempoChanged();
    }

    private void roll(boolean rolling) {
        state = new State(rolling, state.beatsPerBar(), state.beatsPerMinute());
        if (rolling) {
            driver.start();
        } else {
            driver.stopAndRewind();
        }
    }

    private HostEvent event() {
        return new HostEvent.TransportChanged(state.rolling(), state.beatsPerBar(), state.beatsPerMinute());
    }

    /** Adopts the metre and tempo of another source, such as Link or a board, and reports them to every client. */
    public synchronized void follow(float beatsPerBar, float beatsPerMinute) {
        if (beatsPerBar != state.beatsPerBar() || beatsPerMinute != state.beatsPerMinute()) {
            store(new State(state.rolling(), bounded(beatsPerBar), bounded(beatsPerMinute)));
            events.report(event());
        }
    }

    /** Starts or stops the transport to follow another source. */
    public synchronized void followPlay(boolean rolling) {
        if (rolling != state.rolling()) {
            roll(rolling);
        }
    }

    public boolean sendsClock() {
        return sendsClock;
    }

    public void sendClock(boolean on) {
        midi.sendClock(on);
        sendsClock = on;
    }

    public boolean hasLink() {
        return linkProgram != null;
    }

    public Sync sync() {
        return sync;
    }

    /**
     * Chooses the source that the tempo follows. If Link cannot be started, it throws and the source becomes
     * {@link Sync#NONE}.
     */
    public void setSync(Sync wanted) {
        synchronized (syncLock) {
            if (wanted == sync) {
                return;
            }
            close();
            if (wanted == Sync.LINK && linkProgram == null) {
                throw new HostException(Reason.NO_LINK, "Ableton Link is off; start the host with --link");
            }
            if (wanted == Sync.LINK) {
                link = new LinkHelper(
                        requireNonNull(linkProgram), state.beatsPerBar(), state.beatsPerMinute(), new Session());
            }
            sync = wanted;
            midi.receiveClock(wanted == Sync.MIDI);
        }
    }

    private void tellLink() {
        LinkHelper helper = link;
        if (helper != null) {
            helper.send("bar", state.beatsPerBar());
            helper.send("tempo", state.beatsPerMinute());
            helper.send("play", state.rolling() ? 1 : 0);
        }
    }

    /** Stops following MIDI clock or Link. */
    @Override
    public void close() {
        LinkHelper helper = link;
        link = null;
        sync = Sync.NONE;
        midi.receiveClock(false);
        if (helper != null) {
            helper.close();
        }
    }

    private final class Session implements LinkHelper.Listener {
        @Override
        public void received(String what, float value) {
            switch (what) {
                case "tempo" -> follow(state.beatsPerBar(), value);
                case "play" -> followPlay(value != 0);
                case "phase" -> driver.align(value);
                default -> {}
            }
        }

        @Override
        public void ended() {
            setSync(Sync.NONE);
            events.warn("the Link helper has ended; the tempo follows nothing now");
        }
    }

    private final class Messages implements KernelMessageReader.Listener {
        @Override
        public void rollingChanged(boolean rolling) {
            synchronized (Transport.this) {
                state = new State(rolling, state.beatsPerBar(), state.beatsPerMinute());
                LinkHelper helper = link;
                if (helper != null) {
                    helper.send("play", rolling ? 1 : 0);
                }
                events.report(event());
            }
        }

        @Override
        public void externalTempo(float beatsPerBar, float beatsPerMinute) {
            if (Float.isFinite(beatsPerBar + beatsPerMinute)) {
                follow(beatsPerBar, beatsPerMinute);
            }
        }

        @Override
        public void midi(int frameTime, int status, int first, int second) {
            switch (sync == Sync.MIDI ? status : 0) {
                case 0xF8 -> {
                    float tempo = clock.tick(frameTime);
                    if (!Float.isNaN(tempo)) {
                        follow(state.beatsPerBar(), tempo);
                    }
                }
                case 0xFA, 0xFB -> followPlay(true);
                case 0xFC -> followPlay(false);
                default -> {}
            }
        }
    }

    /** Records a tap for tap tempo. From the second tap on, the tempo follows the taps. */
    public void tap() {
        float tempo = taps.tap(System.nanoTime());
        if (!Float.isNaN(tempo)) {
            Events.asUnrequested(() -> setTempo(tempo));
        }
    }
}

package dev.pedalhost.core.card;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostService;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds a JACK server, or runs one of the host's own on the best sound card. It follows cards that come and go, and
 * changes its set-up on request. It only ever ends the server; the {@link HostService} then asks for a host again, and
 * moves the board to it. Any thread.
 */
public final class PrivateServer {
    private static final long START_MILLIS = 20_000;
    private static final long RETRY_MILLIS = 30;
    private static final long WATCH_NANOS = 500_000_000;

    private static final long CHANGE_SECONDS = 120;
    /** How long a server may go without a cycle before it counts as dead. */
    private static final long STALL_MILLIS = 4000;

    /**
     * What the server runs on.
     *
     * @param setup its card is {@link CardSetup#NONE} on the dummy driver
     * @param problem why no card plays although one is wanted, or empty
     */
    public record State(CardSetup setup, String problem) {}

    private final String name = Objects.requireNonNullElse(System.getenv("JACK_DEFAULT_SERVER"), "pedalhost-jack");
    private final Alsa alsa = Alsa.ofMachine();
    private final CardSelection selection = new CardSelection(System::nanoTime);
    private final CardChoice choice;
    private final Function<String, Host> opener;
    private final Consumer<String> log;
    private final Object changing = new Object();

    private CardSetup wanted;
    /** The set-up that a command waits for. */
    private @Nullable CardSetup requested;
    /** Why the last requested set-up was given up, or empty. */
    private String refusal = "";

    private @Nullable Jackd jackd;
    private @Nullable SoundCard card;
    private volatile @Nullable Jackd starting;
    private volatile @Nullable State state;
    private volatile @Nullable HostService service;
    private volatile boolean closed;

    /** {@code opener} opens a host on the server that it is given by name, where the empty string means the default server. */
    public PrivateServer(CardChoice choice, Function<String, Host> opener, Consumer<String> log) {
        this.choice = choice;
        this.opener = opener;
        this.log = log;
        wanted = choice.read();
    }

    /** Opens the first host, and keeps one running from then on. */
    public HostService serve() {
        HostService started = HostService.reconnecting(this::open);
        service = started;
        Threads.start("card-watch", () -> watch(started));
        return started;
    }

    /** Returns what the server runs on, or null if the host has joined another program's server. */
    public @Nullable State state() {
        return state;
    }

    private synchronized Host open() {
        if (jackd == null) {
            inherit();
        }
        if (jackd != null && (!jackd.isAlive() || isPulled(alsa.cards()))) {
            stop();
        }
        for (String server : List.of("", name)) {
            Host host = tryOpen(server);
            if (host != null) {
                if (jackd == null) {
                    state = null;
                }
                boolean ignores = jackd == null && !wanted.equals(new CardSetup(CardSetup.AUTO, 0, 0, 0));
                log.accept("using the running JACK server" + (server.isEmpty() ? "" : " '" + server + "'")
                        + (ignores ? ", with its own card, rate and period" : ""));
                return host;
            }
        }
        stop();
        Host host = requested == null ? null : startRequested(requested);
        requested = null;
        return host != null ? host : startWanted();
    }

    private void inherit() {
        jackd = Jackd.inherited();
        if (jackd != null) {
            CardSetup setup = jackd.setup;
            card = alsa.cards().stream()
                    .filter(each -> each.name().equals(setup.card()))
                    .findFirst()
                    .orElse(null);
            state = new State(setup, "");
            if (card != null) {
                selection.notePlaying(card);
            }
        }
    }

    private boolean isPulled(List<SoundCard> cards) {
        SoundCard present = card;
        return jackd != null
                && jackd.setup.namesCard()
                && (present == null
                        || cards.stream().noneMatch(each -> each.plugging().equals(present.plugging())));
    }

    private @Nullable Host startRequested(CardSetup setup) {
        selection.reset();
        Host host =
                setup.card().equals(CardSetup.NONE) ? start(setup.onDummy(), null, true) : startOnCard(setup, false);
        if (host != null) {
            wanted = setup;
            refusal = "";
        } else {
            refusal = selection.whyNone(setup, alsa.cards());
            log.accept(refusal + "; going back to the last set-up");
            selection.reset();
        }
        return host;
    }

    private Host startWanted() {
        Host host = startOnCard(wanted, true);
        return host != null ? host : start(wanted.onDummy(), null, false);
    }

    private @Nullable Host startOnCard(CardSetup setup, boolean lenient) {
        for (SoundCard candidate : selection.candidates(setup, alsa.cards())) {
            String first = "";
            for (CardSetup attempt : setup.attemptsOn(candidate, lenient)) {
                try {
                    Host host = start(attempt, candidate, !lenient && setup.rate() != 0);
                    selection.notePlaying(candidate);
                    if (setup.period() != 0 && !first.isEmpty()) {
                        log.accept("the sound card does not take " + setup.period() + " frames: " + first);
                    }
                    return host;
                } catch (HostException e) {
                    if (e.reason() != Reason.NO_JACK_SERVER || closed) {
                        throw e;
                    }
                    first = first.isEmpty() ? e.explanation() : first;
                }
            }
            selection.noteFailure(candidate, first);
        }
        return null;
    }

    /**
     * Starts jackd and opens a host on it. Throws {@link Reason#NO_JACK_SERVER} with the cause if it does not run.
     *
     * @param exactRate whether to refuse the nearest rate, which ALSA takes for one that the card lacks
     */
    private Host start(CardSetup setup, @Nullable SoundCard on, boolean exactRate) {
        if (closed) {
            throw new HostException(Reason.NO_JACK_SERVER, "the host is ending");
        }
        Jackd process = Jackd.start(name, setup, on, alsa.hasSequencer());
        starting = process;
        Host host = null;
        try {
            host = awaitServer(process);
            requireRunning(host, exactRate ? setup.rate() : host.driver().sampleRate());
        } catch (RuntimeException e) {
            if (host != null) {
                host.close();
            }
            process.stop();
            throw e;
        } finally {
            starting = null;
        }
        jackd = process;
        card = on;
        boolean lacksCard = on == null && requested == null && !wanted.card().equals(CardSetup.NONE);
        String problem = lacksCard ? selection.whyNone(wanted, alsa.cards()) : "";
        state = new State(
                new CardSetup(setup.card(), host.driver().sampleRate(), setup.period(), setup.periods()), problem);
        String where = on == null
                ? "the dummy driver, which makes no sound" + (lacksCard ? ", since " + problem : "")
                : "the sound card " + on.name() + (on.records() ? "" : ", which has no input") + ", at "
                        + host.driver().sampleRate() + " Hz and " + setup.periods() + " periods of " + setup.period()
                        + " frames";
        log.accept("started a private JACK server on " + where + "; other programs reach it with JACK_DEFAULT_SERVER="
                + name);
        return host;
    }

    private Host awaitServer(Jackd process) {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(START_MILLIS);
        while (!Threads.await(RETRY_MILLIS, () -> !process.isAlive()) && System.nanoTime() - deadline < 0) {
            Host host = tryOpen(name);
            if (host != null) {
                return host;
            }
        }
        if (!process.setup.namesCard()) {
            throw HostException.refused("cannot start a JACK server; run 'jackd -d dummy' to see why");
        }
        throw new HostException(Reason.NO_JACK_SERVER, process.complaint());
    }

    private static void requireRunning(Host host, int rate) {
        if (host.driver().sampleRate() != rate) {
            throw new HostException(
                    Reason.NO_JACK_SERVER,
                    "its nearest rate is " + host.driver().sampleRate() + " Hz");
        }
        if (isStalled(host)) {
            throw new HostException(Reason.NO_JACK_SERVER, "it opens, but moves no samples");
        }
    }

    private static boolean isStalled(Host host) {
        long before = host.exclusively(host.driver()::cycles);
        return !Threads.await(
                        STALL_MILLIS,
                        () -> host.driver().isLost() || host.exclusively(host.driver()::cycles) > before + 1)
                || host.driver().isLost();
    }

    private @Nullable Host tryOpen(String server) {
        try {
            return opener.apply(server);
        } catch (HostException e) {
            if (e.reason() == Reason.NO_JACK_SERVER) {
                return null;
            }
            throw e;
        }
    }

    private void stop() {
        if (jackd != null) {
            jackd.stop();
        }
        jackd = null;
        card = null;
    }

    private void watch(HostService hosts) {
        long lastCycles = -1;
        long stalledNanos = 0;
        while (!closed) {
            LockSupport.parkNanos(WATCH_NANOS);
            Host host = hosts.host();
            try {
                if (state == null || host.driver().isLost() || followCards(host)) {
                    lastCycles = -1;
                    continue;
                }
                long cycles = host.exclusively(host.driver()::cycles);
                stalledNanos = cycles == lastCycles ? stalledNanos + WATCH_NANOS : 0;
                lastCycles = cycles;
                if (stalledNanos >= TimeUnit.MILLISECONDS.toNanos(STALL_MILLIS)) {
                    restart(host, "the JACK server has stalled");
                }
            } catch (HostException hostIsBeingReplaced) {
                // The next round looks at the next host.
            }
        }
    }

    /** Ends the server if its card has gone, or a better one has come, and returns whether it did. */
    private synchronized boolean followCards(Host host) {
        State present = state;
        if (jackd == null || present == null) {
            return false;
        }
        jackd.trimOutput();
        List<SoundCard> cards = alsa.cards();
        if (isPulled(cards)) {
            // jackd lives on without its card, and tells its clients nothing.
            return restart(host, "the sound card " + jackd.setup.card() + " has been pulled");
        }
        SoundCard better = selection.better(wanted, cards, card);
        if (better != null) {
            return restart(host, "moving to the sound card " + better.name());
        }
        if (card == null && !wanted.card().equals(CardSetup.NONE)) {
            state = new State(present.setup(), selection.whyNone(wanted, cards));
        }
        return false;
    }

    private synchronized boolean restart(Host host, String cause) {
        if (closed || jackd == null || host.isClosed() || host.driver().isLost()) {
            return false;
        }
        log.accept(cause);
        stop();
        return true;
    }

    /**
     * Restarts the server with another set-up, and returns once the board plays on it. If it fails, the board goes back to
     * the last set-up, and the cause is thrown.
     */
    public void change(CardSetup setup) {
        synchronized (changing) {
            HostService hosts = requireNonNull(service);
            Host before = hosts.host();
            CardSetup named = request(setup, before);
            if (!Threads.await(
                    1000 * CHANGE_SECONDS, () -> closed || !hosts.host().equals(before))) {
                throw new HostException(Reason.NO_JACK_SERVER, "the JACK server has not come back");
            }
            conclude(named);
        }
    }

    private synchronized CardSetup request(CardSetup setup, Host host) {
        host.driver().requireServer();
        if (jackd == null) {
            throw notOwned();
        }
        List<SoundCard> cards = alsa.cards();
        SoundCard target = cards.stream()
                .filter(each -> setup.namesCard() && each.isCalled(setup.card()))
                .findFirst()
                .orElse(null);
        CardSelection fresh = new CardSelection(System::nanoTime);
        boolean keepsCard = card != null
                && (setup.card().equals(CardSetup.AUTO)
                        || (target != null && target.name().equals(card.name())));
        if (!keepsCard
                && !setup.card().equals(CardSetup.NONE)
                && fresh.candidates(setup, cards).isEmpty()) {
            throw HostException.refused(fresh.whyNone(setup, cards));
        }
        requested =
                target == null ? setup : new CardSetup(target.name(), setup.rate(), setup.period(), setup.periods());
        refusal = "the JACK server could not be restarted";
        stop();
        return requested;
    }

    private synchronized void conclude(CardSetup setup) {
        requested = null;
        if (!refusal.isEmpty()) {
            throw HostException.refused(refusal + "; the last set-up plays again");
        }
        try {
            choice.write(setup);
        } catch (IOException e) {
            log.accept(HostException.cannot("keep the choice of sound card", e).explanation());
        }
    }

    public static HostException notOwned() {
        return HostException.refused(
                "this host did not start its JACK server, so it cannot change it; end that server, and use --jack auto");
    }

    /** Stops following the cards, and ends a server that no client has joined yet. It never waits. */
    public void close() {
        closed = true;
        Jackd unjoined = starting;
        if (unjoined != null) {
            unjoined.interrupt();
        }
    }
}

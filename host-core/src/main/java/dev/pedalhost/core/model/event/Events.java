package dev.pedalhost.core.model.event;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Hands events to listeners, on the thread where they arise. Listeners must be quick and must not block. */
public final class Events {
    /** Who the present thread is working for. */
    private static final ThreadLocal<@Nullable Object> REQUESTER = new ThreadLocal<>();

    private volatile Listener[] listeners = {};

    private volatile boolean muted;

    @FunctionalInterface
    public interface Listener {
        /** {@code requester} asked for the change and so knows of it; null if nobody did. */
        void on(HostEvent event, @Nullable Object requester);
    }

    /** Marks this thread's changes as asked for by someone, and returns the mark to put back afterwards. */
    public static @Nullable Object actFor(@Nullable Object requester) {
        Object before = REQUESTER.get();
        REQUESTER.set(requester);
        return before;
    }

    public static @Nullable Object requester() {
        return REQUESTER.get();
    }

    public synchronized void listen(Listener listener) {
        Listener[] more = Arrays.copyOf(listeners, listeners.length + 1);
        more[listeners.length] = listener;
        listeners = more;
    }

    /** Events for a part that is not always the listeners' concern. It passes them on to these, unless it is muted. */
    public Events branch() {
        Events branch = new Events();
        branch.listen(this::send);
        return branch;
    }

    public void setMuted(boolean muted) {
        this.muted = muted;
    }

    /** Runs a job whose changes are news even to whoever asked for it. */
    public static void asUnrequested(Runnable job) {
        Object before = actFor(null);
        try {
            job.run();
        } finally {
            actFor(before);
        }
    }

    /** Tells of a change that this thread's requester, if it has one, knows already. */
    public void changed(HostEvent event) {
        send(event, REQUESTER.get());
    }

    /** Tells of something that is news to everyone. */
    public void report(HostEvent event) {
        send(event, null);
    }

    public void warn(String text) {
        report(new HostEvent.Warning(text));
    }

    private void send(HostEvent event, @Nullable Object requester) {
        if (muted) {
            return;
        }
        for (Listener listener : listeners) {
            listener.on(event, requester);
        }
    }
}

package dev.pedalhost.core.model.event;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Delivers events to listeners, on the thread that raises them. Listeners must be quick and must not block. */
public final class Events {
    /** The client whose request the current thread is carrying out, or null if there is none. */
    private static final ThreadLocal<@Nullable Object> REQUESTER = new ThreadLocal<>();

    private volatile Listener[] listeners = {};

    private volatile boolean muted;

    @FunctionalInterface
    public interface Listener {
        /**
         * Handles an event. {@code requester} asked for the change and so knows of it already; it is null if nobody
         * asked.
         */
        void on(HostEvent event, @Nullable Object requester);
    }

    /**
     * Attributes the current thread's changes to {@code requester}. Returns the previous requester, which the caller
     * must restore afterwards.
     */
    public static @Nullable Object setRequester(@Nullable Object requester) {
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

    /**
     * Returns a new event source that forwards its events to this one's listeners unless it is muted. This lets one
     * part, such as an instance, be muted alone.
     */
    public Events child() {
        Events child = new Events();
        child.listen(this::send);
        return child;
    }

    public void setMuted(boolean muted) {
        this.muted = muted;
    }

    /** Runs a job without a requester, so that even the client that asked for it is told of its changes. */
    public static void asUnrequested(Runnable job) {
        Object before = setRequester(null);
        try {
            job.run();
        } finally {
            setRequester(before);
        }
    }

    /** Publishes a change on behalf of the current thread's requester, if any, who knows of it already. */
    public void changed(HostEvent event) {
        send(event, REQUESTER.get());
    }

    /** Publishes an event without a requester, so that every client is told of it. */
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

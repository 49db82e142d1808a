package dev.pedalhost.server.feedback;

import dev.pedalhost.protocol.Feedback;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Queues the feedback for one client. The queue is bounded, and drops the oldest messages when it is full. It is
 * thread-safe.
 */
public final class FeedbackQueue {
    public static final int MAX_MESSAGES = 8192;
    public static final int MAX_CHARACTERS = 1 << 20;

    final Object owner;

    private final Runnable onDue;
    private final Map<Object, FeedbackMessage> waiting = new LinkedHashMap<>();
    private int characters;
    private int dropped;
    private boolean subscribed;
    private boolean permitted = true;
    private boolean notified;

    /** {@code onDue} is called when there is something to {@link #take}, and not again until that has been called. */
    public FeedbackQueue(Object owner, Runnable onDue) {
        this.owner = owner;
        this.onDue = onDue;
    }

    /** Makes the client a subscriber, which needs no handshake and is also told of other clients' changes. */
    public synchronized void subscribe() {
        subscribed = true;
        notifyIfDue();
    }

    synchronized boolean isSubscribed() {
        return subscribed;
    }

    synchronized void permitBatch() {
        permitted = true;
        notifyIfDue();
    }

    synchronized void post(FeedbackMessage feedback) {
        Object key = Objects.requireNonNullElseGet(feedback.message().key(), Object::new);
        FeedbackMessage earlier = waiting.get(key);
        if (earlier != null && earlier.weight() > feedback.weight()) {
            return;
        }
        if (earlier != null) {
            // Remove the earlier message first, so that the later one goes to the end of the queue.
            characters -= sizeOf(waiting.remove(key));
        }
        waiting.put(key, feedback);
        characters += sizeOf(feedback);
        for (Iterator<FeedbackMessage> oldest = waiting.values().iterator();
                waiting.size() > MAX_MESSAGES || characters > MAX_CHARACTERS;
                dropped++) {
            characters -= sizeOf(oldest.next());
            oldest.remove();
        }
        notifyIfDue();
    }

    /** Drops the queued messages about a removed instance, because its number may soon be reused. */
    synchronized void forget(int instance) {
        waiting.values().removeIf(feedback -> {
            characters -= feedback.instance() == instance ? sizeOf(feedback) : 0;
            return feedback.instance() == instance;
        });
    }

    private static int sizeOf(@Nullable FeedbackMessage feedback) {
        return feedback == null ? 0 : feedback.message().text().length();
    }

    private boolean isDue() {
        return !waiting.isEmpty() && (subscribed || permitted);
    }

    private void notifyIfDue() {
        if (isDue() && !notified) {
            notified = true;
            onDue.run();
        }
    }

    /** Removes and returns the messages to send now, oldest first. Returns none while the handshake holds them back. */
    public synchronized List<String> take() {
        notified = false;
        if (!isDue()) {
            return List.of();
        }
        List<String> batch = new ArrayList<>();
        if (subscribed && dropped > 0) {
            batch.add(Feedback.DROPPED.of(dropped).text());
        }
        waiting.values().forEach(feedback -> batch.add(feedback.message().text()));
        if (!subscribed) {
            batch.add(Feedback.DATA_FINISH.of().text());
            permitted = false;
        }
        waiting.clear();
        characters = 0;
        dropped = 0;
        return batch;
    }
}

package dev.pedalhost.feedback;

import dev.pedalhost.protocol.Feedback;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The feedback that waits for one client. It is bounded: the oldest messages give way. Any thread. */
public final class Mailbox {
    public static final int MOST_MESSAGES = 8192;
    public static final int MOST_CHARACTERS = 1 << 20;

    final Object owner;

    private final Runnable onDue;
    private final Map<Object, Notice> waiting = new LinkedHashMap<>();
    private int characters;
    private int dropped;
    private boolean subscribed;
    private boolean permitted = true;
    private boolean announced;

    /** {@code onDue} is called when there is something to {@link #take}, and not again until that has been called. */
    public Mailbox(Object owner, Runnable onDue) {
        this.owner = owner;
        this.onDue = onDue;
    }

    /** From now on there is no handshake, and other clients' changes are delivered too. */
    public synchronized void subscribe() {
        subscribed = true;
        announce();
    }

    synchronized boolean isSubscribed() {
        return subscribed;
    }

    synchronized void permitBatch() {
        permitted = true;
        announce();
    }

    synchronized void post(Notice notice) {
        Object key = Objects.requireNonNullElseGet(notice.message().key(), Object::new);
        Notice earlier = waiting.get(key);
        if (earlier != null && earlier.weight() > notice.weight()) {
            return;
        }
        if (earlier != null) {
            characters -= sizeOf(waiting.remove(key)); // so that the later one goes to the end
        }
        waiting.put(key, notice);
        characters += sizeOf(notice);
        for (Iterator<Notice> oldest = waiting.values().iterator();
                waiting.size() > MOST_MESSAGES || characters > MOST_CHARACTERS;
                dropped++) {
            characters -= sizeOf(oldest.next());
            oldest.remove();
        }
        announce();
    }

    /** Drops what waits about an instance that has gone, whose number may soon be another's. */
    synchronized void forget(int instance) {
        waiting.values().removeIf(notice -> {
            characters -= notice.instance() == instance ? sizeOf(notice) : 0;
            return notice.instance() == instance;
        });
    }

    private static int sizeOf(@Nullable Notice notice) {
        return notice == null ? 0 : notice.message().text().length();
    }

    private boolean isDue() {
        return !waiting.isEmpty() && (subscribed || permitted);
    }

    private void announce() {
        if (isDue() && !announced) {
            announced = true;
            onDue.run();
        }
    }

    /** The messages to send now, oldest first; none if the handshake holds them back. */
    public synchronized List<String> take() {
        announced = false;
        if (!isDue()) {
            return List.of();
        }
        List<String> batch = new ArrayList<>();
        if (subscribed && dropped > 0) {
            batch.add(Feedback.DROPPED.of(dropped).text());
        }
        waiting.values().forEach(notice -> batch.add(notice.message().text()));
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

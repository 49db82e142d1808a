package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.threads.Threads;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * The window process's end of the pipes to the host. Any thread may use it.
 */
final class HostPipe {
    /** How many atoms and peaks may wait. If the window falls further behind, new ones are dropped. */
    private static final int MAX_WAITING = 4096;

    private static final UiMessage NO_ANSWER = UiMessage.of(UiMessage.Kind.FAILED, "");

    private final DataOutputStream out;
    private final Queue<UiMessage> incoming = new LinkedBlockingQueue<>();
    private final NavigableMap<Integer, UiMessage> controls = new ConcurrentSkipListMap<>();
    private final BlockingQueue<UiMessage> answers = new ArrayBlockingQueue<>(1);
    private final Map<String, Integer> urids = new HashMap<>();
    private final Map<Integer, Pointer> uris = new HashMap<>();
    private final Object requestLock = new Object();
    private volatile boolean hungUp;

    /** {@code onHangUp} runs on the reading thread, once the host has closed its pipe. */
    HostPipe(InputStream fromHost, OutputStream toHost, Runnable onHangUp) {
        out = new DataOutputStream(new BufferedOutputStream(toHost));
        Threads.start("host-line", () -> {
            read(fromHost);
            onHangUp.run();
        });
    }

    private void read(InputStream fromHost) {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(fromHost))) {
            while (true) {
                UiMessage message = UiMessage.readFrom(in);
                if (message.kind() == UiMessage.Kind.MAP || message.kind() == UiMessage.Kind.UNMAP) {
                    answers.add(message);
                } else if (message.kind() == UiMessage.Kind.CONTROL) {
                    controls.put(message.number(), message);
                } else if (incoming.size() < MAX_WAITING) {
                    incoming.add(message);
                }
            }
        } catch (IOException end) {
            hungUp = true;
            answers.offer(NO_ANSWER);
        }
    }

    boolean hasHungUp() {
        return hungUp;
    }

    /**
     * Returns the next message, or null. Control values come first, and only the latest value of each control is kept.
     */
    @Nullable
    UiMessage next() {
        // This is checked first, so that no message overtakes a control value that arrived before it.
        boolean othersWait = !incoming.isEmpty();
        Map.Entry<Integer, UiMessage> control = controls.pollFirstEntry();
        return control != null ? control.getValue() : othersWait ? incoming.poll() : null;
    }

    /** Queues a deferred control value again, unless a newer one has arrived. */
    void requeue(UiMessage message) {
        controls.putIfAbsent(message.number(), message);
    }

    synchronized void send(UiMessage message) {
        try {
            message.writeTo(out);
            out.flush();
        } catch (IOException hostIsGone) {
            hungUp = true;
        }
    }

    /**
     * Returns the host's URID for a URI. Both processes must use the same URIDs, because atoms pass between them
     * unchanged.
     */
    int map(String uri) {
        synchronized (requestLock) {
            return urids.computeIfAbsent(
                    uri, unknown -> ask(UiMessage.of(UiMessage.Kind.MAP, uri)).number());
        }
    }

    @Nullable
    Pointer unmap(int urid) {
        synchronized (requestLock) {
            return uris.computeIfAbsent(urid, unknown -> {
                String uri = ask(UiMessage.of(UiMessage.Kind.UNMAP, urid, 0)).text();
                return uri.isEmpty() ? null : Natives.strdup(uri);
            });
        }
    }

    private UiMessage ask(UiMessage question) {
        send(question);
        try {
            return hungUp ? NO_ANSWER : answers.take();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}

package dev.pedalhost.suil;

import com.sun.jna.Pointer;
import dev.pedalhost.kernel.Natives;
import dev.pedalhost.threads.Threads;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The window's end of the pipes to the host. Any thread. When the host hangs up, the process ends. */
final class HostLine {
    /** Beyond this, a window that does not keep up loses atoms and peaks. */
    private static final int MOST_WAITING = 4096;

    private static final long FAREWELL_NANOS = 500_000_000;

    private final DataOutputStream out;
    private final Queue<Frame> incoming = new LinkedBlockingQueue<>();
    private final NavigableMap<Integer, Frame> controls = new ConcurrentSkipListMap<>();
    private final BlockingQueue<Frame> answers = new ArrayBlockingQueue<>(1);
    private final Map<String, Integer> urids = new HashMap<>();
    private final Map<Integer, Pointer> uris = new HashMap<>();
    private final Object asking = new Object();
    private volatile boolean hungUp;

    HostLine(OutputStream toHost) {
        out = new DataOutputStream(new BufferedOutputStream(toHost));
        Threads.start("host-line", this::read);
    }

    private void read() {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(System.in))) {
            while (true) {
                Frame frame = Frame.readFrom(in);
                if (frame.kind() == Frame.Kind.MAP || frame.kind() == Frame.Kind.UNMAP) {
                    answers.add(frame);
                } else if (frame.kind() == Frame.Kind.CONTROL) {
                    controls.put(frame.number(), frame);
                } else if (incoming.size() < MOST_WAITING) {
                    incoming.add(frame);
                }
            }
        } catch (IOException end) {
            hungUp = true;
            LockSupport.parkNanos(FAREWELL_NANOS);
            Runtime.getRuntime().halt(0);
        }
    }

    boolean hasHungUp() {
        return hungUp;
    }

    /** The latest value of each control comes first. */
    @Nullable
    Frame next() {
        boolean othersWait = !incoming.isEmpty(); // looked at first, so that none overtakes a value that came before it
        Map.Entry<Integer, Frame> control = controls.pollFirstEntry();
        return control != null ? control.getValue() : othersWait ? incoming.poll() : null;
    }

    /** Puts back a control's value that was held back. */
    void again(Frame frame) {
        controls.putIfAbsent(frame.number(), frame);
    }

    synchronized void send(Frame frame) {
        try {
            frame.writeTo(out);
            out.flush();
        } catch (IOException hostIsGone) {
            hungUp = true;
        }
    }

    /** The host's own number, since atoms pass unchanged. */
    int map(String uri) {
        synchronized (asking) {
            return urids.computeIfAbsent(
                    uri, unknown -> ask(Frame.of(Frame.Kind.MAP, uri)).number());
        }
    }

    @Nullable
    Pointer unmap(int urid) {
        synchronized (asking) {
            return uris.computeIfAbsent(urid, unknown -> {
                String uri = ask(Frame.of(Frame.Kind.UNMAP, urid, 0)).text();
                return uri.isEmpty() ? null : Natives.strdup(uri);
            });
        }
    }

    private Frame ask(Frame question) {
        send(question);
        try {
            return answers.take();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}

package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.plugin.lv2.ui.UiMessage;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The host's end of the pipes to a window's process. Each pipe has its own thread, so that a frozen process blocks no
 * other thread.
 */
final class UiPipe implements AutoCloseable {
    private static final int MAX_INCOMING = 1024;
    private static final long MAX_UNSENT_BYTES = 16 << 20;
    private static final int MESSAGE_OVERHEAD_BYTES = 64;
    private static final UiMessage END = UiMessage.of(UiMessage.Kind.FAILED, "");

    private final UiRunner runner;
    private final BlockingQueue<UiMessage> incoming = new LinkedBlockingQueue<>(MAX_INCOMING);
    private final BlockingQueue<UiMessage> outgoing = new LinkedBlockingQueue<>();
    private final AtomicLong unsentBytes = new AtomicLong();
    private final Thread reader;

    UiPipe(UiRunner runner) {
        this.runner = runner;
        reader = Threads.start("window-reader", this::read);
        Threads.start("window-writer", this::write);
    }

    private void read() {
        try (DataInputStream in = new DataInputStream(runner.fromUi())) {
            while (true) {
                UiMessage message = UiMessage.readFrom(in);
                switch (message.kind()) {
                    case MAP -> send(UiMessage.of(UiMessage.Kind.MAP, Urids.of(message.text()), 0));
                    case UNMAP -> send(UiMessage.of(UiMessage.Kind.UNMAP, Urids.uri(message.number())));
                    default -> incoming.put(message);
                }
            }
        } catch (IOException | InterruptedException end) {
            runner.awaitOrKill().run();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void write() {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(runner.toUi()))) {
            for (UiMessage message = outgoing.take(); message != END; message = outgoing.take()) {
                message.writeTo(out);
                unsentBytes.addAndGet(-MESSAGE_OVERHEAD_BYTES - message.bytes().length);
                if (outgoing.isEmpty()) {
                    out.flush();
                }
            }
        } catch (IOException | InterruptedException end) {
            // The process has gone, which the reader thread notices and handles.
        }
    }

    void send(UiMessage message) {
        unsentBytes.addAndGet(MESSAGE_OVERHEAD_BYTES + message.bytes().length);
        outgoing.add(message);
    }

    boolean isCongested() {
        return unsentBytes.get() > MAX_UNSENT_BYTES;
    }

    @Nullable
    UiMessage receive(long nanos) throws IOException {
        try {
            return incoming.poll(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            throw new IOException("the host is ending", e);
        }
    }

    /**
     * Returns whether the process has ended and all of its messages have been received. Throws if it ended with an
     * error.
     */
    boolean hasEnded() throws IOException {
        if (reader.isAlive() || !incoming.isEmpty() || !runner.exitStatus().isDone()) {
            return false;
        }
        int status = runner.exitStatus().exceptionally(failure -> 1).join();
        if (status != 0) {
            throw new IOException("its process ended with status " + status);
        }
        return true;
    }

    /** Closes the process's input after the queued messages, which makes the process exit. */
    void closeInput() {
        outgoing.add(END);
    }

    @Override
    public void close() {
        closeInput();
        runner.awaitOrKill().run();
        reader.interrupt();
    }
}

package dev.pedalhost.core.isolation;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * One end of the pipes between the host and a plugin's process. Each pipe has its own thread, so that a frozen process blocks
 * no other thread. Any thread may send notices; calls go through a {@link Line}.
 */
final class Channel {
    private static final int MAX_PACKET_BYTES = 128 << 20;
    private static final long MAX_UNSENT_BYTES = 1 << 20;
    private static final int MESSAGE_OVERHEAD_BYTES = 64;

    enum Route {
        CONTROL,
        WINDOW,
        SCRATCH,
        NOTICE
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Message(Route route, Op op, byte[] packet) {
        PacketReader reader() {
            return new PacketReader(ByteBuffer.wrap(packet));
        }
    }

    private static final Message END = new Message(Route.NOTICE, Op.CLOSE, new byte[0]);

    final Line control = new Line(this, Route.CONTROL);
    final Line window = new Line(this, Route.WINDOW);
    final Line scratch = new Line(this, Route.SCRATCH);

    private final BlockingQueue<Message> outgoing = new LinkedBlockingQueue<>();
    private final AtomicLong unsentNoticeBytes = new AtomicLong();

    /**
     * Starts the threads. The reading one passes each notice to {@code notices}, and at the end runs {@code onEnd}, which is
     * told whether the other side has broken the protocol.
     */
    void start(InputStream in, OutputStream out, BiConsumer<Op, PacketReader> notices, Consumer<Boolean> onEnd) {
        Threads.start("plugin-reader", () -> onEnd.accept(read(in, notices)));
        Threads.start("plugin-writer", () -> write(out));
    }

    private boolean read(InputStream stream, BiConsumer<Op, PacketReader> notices) {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(stream))) {
            while (true) {
                Message message = readMessage(in);
                switch (message.route()) {
                    case CONTROL -> control.deliver(message);
                    case WINDOW -> window.deliver(message);
                    case SCRATCH -> scratch.deliver(message);
                    case NOTICE -> notices.accept(message.op(), message.reader());
                }
            }
        } catch (IOException end) {
            return false;
        } catch (HostException nonsense) {
            return true;
        }
    }

    private static Message readMessage(DataInputStream in) throws IOException {
        byte[] bytes = new byte[3 * Integer.BYTES];
        in.readFully(bytes);
        PacketReader header = new PacketReader(ByteBuffer.wrap(bytes));
        Route route = header.getChoice(Route.values());
        Op op = header.getChoice(Op.values());
        byte[] packet = new byte[header.getIndex(MAX_PACKET_BYTES)];
        in.readFully(packet);
        return new Message(route, op, packet);
    }

    @SuppressWarnings("ReferenceEquality")
    private void write(OutputStream stream) {
        try (OutputStream out = new BufferedOutputStream(stream)) {
            for (Message message = outgoing.take(); message != END; message = outgoing.take()) {
                out.write(new PacketWriter()
                        .putChoice(message.route())
                        .putChoice(message.op())
                        .putInt(message.packet().length)
                        .toBytes());
                out.write(message.packet());
                if (outgoing.isEmpty()) {
                    out.flush();
                }
                unsentNoticeBytes.addAndGet(-noticeBytes(message));
            }
        } catch (IOException | InterruptedException end) {
            // The other side has gone, which the reading thread notices.
        }
    }

    private static long noticeBytes(Message message) {
        return message.route() == Route.NOTICE ? MESSAGE_OVERHEAD_BYTES + message.packet().length : 0;
    }

    void send(Route route, Op op, PacketWriter packet) {
        Message message = new Message(route, op, packet.toBytes());
        if (message.packet().length >= MAX_PACKET_BYTES) {
            throw new HostException(
                    Reason.FULL, "an isolated plugin's state can have " + (MAX_PACKET_BYTES >> 20) + " MiB at most");
        }
        unsentNoticeBytes.addAndGet(noticeBytes(message));
        outgoing.add(message);
    }

    void tell(Op op, PacketWriter packet) {
        send(Route.NOTICE, op, packet);
    }

    /** Returns whether the other side has fallen behind with the notices. */
    boolean isCongested() {
        return unsentNoticeBytes.get() > MAX_UNSENT_BYTES;
    }

    /** Ends the writing thread, and wakes the callers that wait. */
    void close() {
        outgoing.add(END);
        List.of(control, window, scratch).forEach(Line::close);
    }
}

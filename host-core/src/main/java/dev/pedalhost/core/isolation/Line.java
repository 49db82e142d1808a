package dev.pedalhost.core.isolation;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A conversation of one thread in the host with one thread in a plugin's process. Whoever is called may call back before
 * it answers.
 */
final class Line {
    static final long POLL_MILLIS = 100;
    private static final int MAX_DEPTH = 8;

    /** Answers a call of the other side. A {@link HostException} is thrown to the caller. */
    @FunctionalInterface
    interface Handler {
        Handler NONE = (op, in, out) -> {
            throw PacketReader.malformed();
        };

        void answer(Op op, PacketReader in, PacketWriter out);
    }

    private final Channel channel;
    private final Channel.Route route;

    // Only one message is ever under way, and the second place is for the one that wakes a caller at the end.
    private final BlockingQueue<Optional<Channel.Message>> inbox = new ArrayBlockingQueue<>(2);
    private volatile boolean closed;
    private int depth;

    Line(Channel channel, Channel.Route route) {
        this.channel = channel;
        this.route = route;
    }

    void deliver(Channel.Message message) {
        if (!inbox.offer(Optional.of(message))) {
            throw PacketReader.malformed();
        }
    }

    /**
     * Makes a call, and returns its reply, or null if the line was closed first.
     *
     * @param whileWaiting runs every {@link #POLL_MILLIS} until the reply is there
     */
    @Nullable
    PacketReader call(Op op, PacketWriter request, Handler callsBack, Runnable whileWaiting) {
        channel.send(route, op, request);
        for (Channel.Message message; (message = take(whileWaiting)) != null; ) {
            if (message.op() == Op.REPLY) {
                return message.reader();
            }
            if (message.op() == Op.FAILURE) {
                PacketReader in = message.reader();
                throw new HostException(
                        in.getChoice(Reason.values()), in.getText(), in.getText(), in.getList(in::getText));
            }
            answer(message, callsBack);
        }
        return null;
    }

    /** Makes a call to the host, whose end is also the end of this process. */
    PacketReader callHost(Op op, PacketWriter request, Handler callsBack) {
        return requireNonNull(call(op, request, callsBack, () -> {}));
    }

    /** Waits for the reply to a notice that asks the host for one. */
    PacketReader awaitReply() {
        return requireNonNull(take(null)).reader();
    }

    /** Answers calls until the line is closed. */
    void serve(Handler handler) {
        for (Channel.Message message; (message = take(null)) != null; ) {
            answer(message, handler);
        }
    }

    private void answer(Channel.Message call, Handler handler) {
        try {
            PacketWriter reply = new PacketWriter();
            (++depth > MAX_DEPTH ? Handler.NONE : handler).answer(call.op(), call.reader(), reply);
            channel.send(route, Op.REPLY, reply);
        } catch (HostException e) {
            PacketWriter out = new PacketWriter();
            channel.send(
                    route,
                    Op.FAILURE,
                    out.putChoice(e.reason())
                            .putText(e.explanation())
                            .putText(e.typed())
                            .putList(e.known(), out::putText));
        } finally {
            depth--;
        }
    }

    @SuppressWarnings("OptionalAssignedToNull") // The queue returns null after a timeout.
    private Channel.@Nullable Message take(@Nullable Runnable whileWaiting) {
        try {
            while (!closed) {
                Optional<Channel.Message> message =
                        whileWaiting == null ? inbox.take() : inbox.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (message != null) {
                    return message.orElse(null);
                }
                requireNonNull(whileWaiting).run();
            }
            return null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new HostException(Reason.CLOSED, "the host is closing");
        }
    }

    void close() {
        closed = true;
        inbox.offer(Optional.empty());
    }
}

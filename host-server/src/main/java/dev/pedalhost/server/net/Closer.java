package dev.pedalhost.server.net;

import dev.pedalhost.protocol.Status;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.socket.DuplexChannel;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Closes a client's connection: after pending writes, at once, or with a refusal. Once closing has begun, the handlers
 * ignore further input.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close ends in exceptionCaught
final class Closer {
    private static final long LINGER_MILLIS = 1000;

    private final Channel channel;
    private final Consumer<String> warnings;
    private boolean closing;

    Closer(Channel channel, Consumer<String> warnings) {
        this.channel = channel;
        this.warnings = warnings;
    }

    boolean isClosing() {
        return closing;
    }

    /** Closes the connection once all that has been written is sent. */
    ChannelFuture finish() {
        closing = true;
        return channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }

    /** Closes the connection at once, without a reply. */
    void abort() {
        closing = true;
        channel.close();
    }

    /** Logs what the client did wrong, sends it a last reply, and closes. */
    void reject(Status status, String reason) {
        if (!closing && channel.isActive()) {
            warn(reason);
            channel.write(status.reply(), channel.voidPromise());
            closing = true;
            closeAfter(channel, LINGER_MILLIS);
        }
    }

    void warn(String reason) {
        warnings.accept("closing the connection from " + channel.remoteAddress() + ", which " + reason);
    }

    /**
     * Shuts down the output once it is flushed, and closes the channel after a delay. Closing at once with unread input
     * would discard the last reply.
     */
    static void closeAfter(Channel channel, long millis) {
        channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> {
            if (channel instanceof DuplexChannel duplex) {
                duplex.shutdownOutput();
            }
        });
        channel.eventLoop().schedule(() -> channel.close(), millis, TimeUnit.MILLISECONDS);
    }
}

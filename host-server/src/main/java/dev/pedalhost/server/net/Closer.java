package dev.pedalhost.server.net;

import dev.pedalhost.protocol.Status;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.socket.DuplexChannel;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The ways in which the host ends a connection. Once one of them has begun, the handlers act on nothing more. */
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
    void reject(Status status, String offence) {
        if (!closing && channel.isActive()) {
            warn(offence);
            channel.write(status.reply(), channel.voidPromise());
            closing = true;
            closeAfter(channel, LINGER_MILLIS);
        }
    }

    void warn(String offence) {
        warnings.accept("closing the connection from " + channel.remoteAddress() + ", which " + offence);
    }

    /** Ends the output at once, and the connection later. Closing with unread input would discard the last reply. */
    static void closeAfter(Channel channel, long millis) {
        channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> {
            if (channel instanceof DuplexChannel duplex) {
                duplex.shutdownOutput();
            }
        });
        channel.eventLoop().schedule(() -> channel.close(), millis, TimeUnit.MILLISECONDS);
    }
}

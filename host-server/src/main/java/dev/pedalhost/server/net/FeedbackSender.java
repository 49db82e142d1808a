package dev.pedalhost.server.net;

import dev.pedalhost.server.command.Session;
import dev.pedalhost.server.feedback.FeedbackQueue;
import dev.pedalhost.server.feedback.FeedbackRouter;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import org.jspecify.annotations.Nullable;

/** Sends a client's feedback. While the client does not read, the messages stay in its queue, which is bounded. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close ends in exceptionCaught
final class FeedbackSender extends ChannelInboundHandlerAdapter {
    private final FeedbackRouter router;
    private final Channel channel;
    private final Closer closer;
    private @Nullable FeedbackQueue queue;

    FeedbackSender(FeedbackRouter router, Channel channel, Closer closer) {
        this.router = router;
        this.channel = channel;
        this.closer = closer;
    }

    /** Starts collecting feedback for the client, unless that has begun already, and returns its queue. */
    FeedbackQueue open(Session client) {
        if (queue == null) {
            queue = new FeedbackQueue(client, () -> EventLoops.post(channel, this::send));
            if (channel.isActive()) {
                router.add(queue);
            }
        }
        return queue;
    }

    private void send() {
        if (queue != null && channel.isWritable() && !closer.isClosing()) {
            queue.take().forEach(message -> channel.write(message, channel.voidPromise()));
            channel.flush();
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        // Queue the send, because Netty calls this method from within a write.
        EventLoops.post(channel, this::send);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        if (queue != null) {
            router.remove(queue);
        }
    }
}

package dev.pedalhost.server.net;

import io.netty.channel.Channel;
import java.util.concurrent.RejectedExecutionException;

/** Hands jobs from other threads to a channel's event loop. */
final class EventLoops {
    private EventLoops() {}

    static void post(Channel channel, Runnable job) {
        try {
            channel.eventLoop().execute(job);
        } catch (RejectedExecutionException serverIsClosed) {
            // The connection has closed with the server, so the job no longer matters.
        }
    }
}

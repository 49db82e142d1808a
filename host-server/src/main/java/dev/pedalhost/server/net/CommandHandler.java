package dev.pedalhost.server.net;

import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.server.command.Session;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Runs a client's commands one at a time, in order. A command that can block goes to another thread, and only this
 * client waits for it. Commands that have arrived still run after the connection has closed, since a client may send
 * them and disconnect without reading the replies.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close ends in exceptionCaught
final class CommandHandler extends ChannelInboundHandlerAdapter {
    /** Reading stops once this many characters are waiting behind a command that blocks. */
    static final int MAX_WAITING_CHARACTERS = 256 << 10;

    private final ClientPipeline server;
    private final Channel channel;
    private final Closer closer;
    private final Session session;
    private final Deque<Request> waiting = new ArrayDeque<>();
    private int waitingCharacters;
    private boolean busy;
    private volatile boolean quitting;

    /** A {@code confined} client may name only the files in the boards and media folders. */
    CommandHandler(ClientPipeline server, Channel channel, Closer closer, FeedbackSender feedback, boolean confined) {
        this.server = server;
        this.channel = channel;
        this.closer = closer;
        session = new Session() {
            @Override
            protected void subscribe() {
                // Queue this on the event loop, so that the reply goes out before any feedback. In a script, this
                // method is also called on another thread.
                channel.eventLoop().execute(() -> feedback.open(this).subscribe());
            }

            @Override
            protected boolean isConfined() {
                return confined;
            }

            @Override
            protected void quit() {
                quitting = true;
            }
        };
    }

    Session session() {
        return session;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object request) {
        waiting.add((Request) request);
        waitingCharacters +=
                request instanceof Request.Text text ? text.command().length() : 0;
        runWaiting();
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        context.flush();
    }

    /** Runs the queued commands in order, and stops after handing one that can block to another thread. */
    private void runWaiting() {
        for (Request request; !busy && !closer.isClosing() && (request = waiting.poll()) != null; ) {
            if (request instanceof Request.Text text) {
                waitingCharacters -= text.command().length();
                run(text.command());
            } else if (request instanceof Request.TooLong tooLong) {
                closer.reject(Status.FULL, "sent too much: " + tooLong.explanation());
            } else {
                // Close at the end of the input, because a half-closed client looks the same as one that has gone.
                closer.finish();
            }
        }
        boolean read = !busy || waitingCharacters < MAX_WAITING_CHARACTERS;
        if (read != channel.config().isAutoRead()) {
            channel.config().setAutoRead(read);
        }
    }

    private void run(String command) {
        server.trace("> ", command);
        Call call;
        try {
            call = Language.parse(command);
        } catch (Refusal refusal) {
            reply(session.noteFailure(command, refusal));
            return;
        }
        if (server.dispatcher().isImmediate(call)) {
            reply(server.dispatcher().execute(call, session));
        } else {
            busy = true;
            server.dispatcher().submit(call, session, reply -> EventLoops.post(channel, () -> resume(reply)));
        }
    }

    private void resume(String reply) {
        busy = false;
        reply(reply);
        runWaiting();
        channel.flush();
    }

    private void reply(String text) {
        if (channel.isActive()) {
            channel.write(text, channel.voidPromise());
        }
        if (quitting) {
            closer.finish().addListener(sent -> server.onQuit().run());
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (!(cause instanceof IOException)) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), cause);
        }
        channel.close();
    }
}

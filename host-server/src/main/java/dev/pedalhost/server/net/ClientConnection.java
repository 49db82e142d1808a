package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.command.Session;
import dev.pedalhost.server.feedback.FeedbackQueue;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client, on any port. Thread: the event loop, which all connections share.
 *
 * <p>Commands run one at a time, in order. Those that can block go to another thread, and this client alone waits.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close ends in exceptionCaught
final class ClientConnection extends ChannelInboundHandlerAdapter {
    /** Replies that a client has not read, in bytes. Beyond this it is cut off. */
    static final int MAX_UNREAD_BYTES = 16 << 20;

    /** While a command blocks, reading stops once this much is waiting behind it. */
    private static final int MAX_WAITING_BYTES = 256 << 10;

    private static final int MAX_BYTES_BEFORE_TOKEN = 4096;
    private static final int REPLY_CHUNK_BYTES = 64 << 10;
    private static final long TOKEN_SECONDS = 10;
    private static final long CLOSE_TIMEOUT_MILLIS = 1000;

    /** The port that a client came in by, with the flag that chooses it. */
    enum Door {
        CONTROL("-p"),
        FEEDBACK("-f"),
        WEB("--web");

        final String flag;

        Door(String flag) {
            this.flag = flag;
        }
    }

    /** What all connections of a server share. */
    record Context(Dispatcher dispatcher, ServerOptions options, Runnable onQuit, Consumer<String> warnings) {}

    private final Context context;
    private final Channel channel;
    private final Door door;
    private final Framer framer = new Framer();
    private final Session session = new Client();
    private final ByteBuf replies = Unpooled.buffer();
    private @Nullable FeedbackQueue queue;
    private @Nullable Future<?> pause;
    private boolean greeted;
    private boolean admitted;
    private boolean busy;
    private boolean inputEnded;
    private boolean closing;
    private volatile boolean quitting;

    private final class Client extends Session {
        @Override
        protected void subscribe() {
            // From a script it comes on another thread; either way the reply goes out first.
            channel.eventLoop().execute(() -> openQueue().subscribe());
        }

        @Override
        protected boolean isConfined() {
            return door == Door.WEB;
        }

        @Override
        protected void quit() {
            quitting = true;
        }
    }

    ClientConnection(Context context, Channel channel, Door door) {
        this.context = context;
        this.channel = channel;
        this.door = door;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext unused) {
        if (context.options().token() == null) {
            admit();
        } else {
            channel.eventLoop().schedule(this::closeUnlessAdmitted, TOKEN_SECONDS, TimeUnit.SECONDS);
        }
    }

    private void closeUnlessAdmitted() {
        if (!admitted) {
            dismiss(Status.REFUSED, "sent no token");
        }
    }

    private void admit() {
        admitted = true;
        if (door == Door.FEEDBACK) {
            openQueue();
        }
    }

    private FeedbackQueue openQueue() {
        if (queue == null) {
            queue = new FeedbackQueue(session, () -> onEventLoop(this::sendFeedback));
            if (channel.isActive()) {
                context.dispatcher().feedback().add(queue);
            }
        }
        return queue;
    }

    private void onEventLoop(Runnable job) {
        try {
            channel.eventLoop().execute(job);
        } catch (RejectedExecutionException serverIsClosed) {
            // Then so is this connection.
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext unused, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        if (!closing) {
            framer.add(bytes);
        }
        bytes.release();
        serve();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext unused, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            inputEnded = true;
            serve();
        }
    }

    /** Runs the commands that are complete, up to one that blocks, and sends their replies in one write. */
    private void serve() {
        if (pause != null) {
            pause.cancel(false);
            pause = null;
        }
        try {
            for (String command; isReady() && (command = nextCommand()) != null; ) {
                run(command);
            }
        } catch (Refusal tooLong) {
            dismiss(Status.FULL, "sent too much: " + tooLong.explanation());
        }
        if (!admitted && framer.pending() > MAX_BYTES_BEFORE_TOKEN) {
            dismiss(Status.REFUSED, "sent no token");
        }
        flushReplies();
        if (quitting && !busy) {
            finish().addListener(done -> context.onQuit().run());
        } else if (isReady() && inputEnded) {
            finish(); // a client that has closed its sending side cannot be told from one that has gone
        } else if (isReady() && framer.pending() > 0) {
            pause = channel.eventLoop().schedule(this::afterPause, framer.timeoutMillis(), TimeUnit.MILLISECONDS);
        }
        boolean read = !busy || framer.pending() < MAX_WAITING_BYTES;
        if (read != channel.config().isAutoRead() && !inputEnded) {
            channel.config().setAutoRead(read);
        }
    }

    private boolean isReady() {
        return !busy && !closing && !quitting;
    }

    private @Nullable String nextCommand() {
        String command = framer.next();
        return command == null && inputEnded ? framer.takeRest() : command;
    }

    private void afterPause() {
        pause = null;
        String command = framer.takeRest();
        if (command != null) {
            run(command);
        }
        serve();
    }

    private void run(String command) {
        boolean first = !greeted;
        greeted = true;
        if (first && Gate.looksLikeHttp(command)) {
            closing = true;
            channel.close();
        } else if (admitted) {
            trace("> ", command);
            dispatch(command);
        } else if (Gate.presentsToken(command, requireNonNull(context.options().token()))) {
            reply("resp 0");
            admit();
        } else {
            dismiss(Status.REFUSED, "did not begin with the right token");
        }
    }

    private void dispatch(String command) {
        Dispatcher dispatcher = context.dispatcher();
        Call call;
        try {
            call = Language.parse(command);
        } catch (Refusal refusal) {
            reply(dispatcher.refuse(command, refusal, session));
            return;
        }
        if (dispatcher.isImmediate(call)) {
            reply(dispatcher.execute(call, session));
            return;
        }
        busy = true;
        dispatcher.submit(call, session, this::resumeWith);
    }

    private void resumeWith(String reply) {
        onEventLoop(() -> {
            busy = false;
            reply(reply);
            serve();
        });
    }

    private void reply(String text) {
        trace("< ", text);
        replies.writeCharSequence(text, UTF_8);
        replies.writeByte(0);
        if (replies.readableBytes() >= REPLY_CHUNK_BYTES) {
            flushReplies();
        }
    }

    private void trace(String direction, String text) {
        if (context.options().trace() != null) {
            context.options().trace().println(direction + (text.startsWith("auth ") ? "auth ..." : text.strip()));
        }
    }

    private void flushReplies() {
        if (!replies.isReadable()) {
            return;
        }
        if (channel.bytesBeforeWritable() > MAX_UNREAD_BYTES && channel.isActive()) {
            warn("has left " + (MAX_UNREAD_BYTES >> 20) + " MiB of replies unread");
            closing = true;
            channel.close();
        } else if (channel.isActive()) {
            ByteBuf out = channel.alloc().ioBuffer(replies.readableBytes()).writeBytes(replies);
            channel.writeAndFlush(out, channel.voidPromise());
        }
        replies.clear();
        if (replies.capacity() > 2 * REPLY_CHUNK_BYTES) {
            replies.capacity(REPLY_CHUNK_BYTES);
        }
    }

    /** While the client does not read, feedback stays in its mailbox, which is bounded. */
    private void sendFeedback() {
        if (queue != null && channel.isWritable() && !closing) {
            queue.take().forEach(this::reply);
            flushReplies();
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext unused) {
        onEventLoop(this::sendFeedback); // not from within the write that caused this
    }

    /** Gives one last reply. What the client goes on sending is read and dropped for a moment, or the reply could be lost. */
    private void dismiss(Status status, String offence) {
        if (!closing && channel.isActive()) {
            warn(offence);
            reply(status.reply());
            flushReplies();
            closing = true;
            Server.hangUp(channel, CLOSE_TIMEOUT_MILLIS);
        }
    }

    private void warn(String offence) {
        context.warnings().accept("closing the connection from " + channel.remoteAddress() + ", which " + offence);
    }

    private ChannelFuture finish() {
        closing = true;
        return channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }

    /** Commands that have arrived whole are still run, as a client may send them and leave without reading. */
    @Override
    public void channelInactive(ChannelHandlerContext unused) {
        if (queue != null) {
            context.dispatcher().feedback().remove(queue);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext unused, Throwable cause) {
        if (!(cause instanceof IOException)) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), cause);
        }
        channel.close();
    }
}

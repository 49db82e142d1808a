package dev.pedalhost.server.net;

import dev.pedalhost.protocol.Refusal;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Turns bytes into {@link Request}s. A command without a terminator ends at a pause, or at the end of the input. */
final class CommandDecoder extends ChannelDuplexHandler {
    private final Closer closer;
    private final Framer framer = new Framer();
    private @Nullable Future<?> pause;
    private boolean ended;

    CommandDecoder(Closer closer) {
        this.closer = closer;
    }

    /** Returns how many bytes have arrived that are not a whole command yet. */
    int pendingBytes() {
        return framer.pending();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        if (isOpen()) {
            framer.add(bytes);
        }
        bytes.release();
        try {
            for (String command; isOpen() && (command = framer.next()) != null; ) {
                context.fireChannelRead(new Request.Text(command));
            }
        } catch (Refusal tooLong) {
            ended = true;
            context.fireChannelRead(new Request.TooLong(tooLong.explanation()));
        }
        // This flushes each buffer's replies in one write, without waiting for more input.
        context.fireChannelReadComplete();
        restartPauseTimer(context);
    }

    private boolean isOpen() {
        return !ended && !closer.isClosing();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent && isOpen()) {
            ended = true;
            fireRest(context);
            context.fireChannelRead(new Request.End()).fireChannelReadComplete();
        }
    }

    /**
     * Restarts the pause timer when reading resumes. Time in which the host has suspended reading does not count as a
     * pause by the client.
     */
    @Override
    public void read(ChannelHandlerContext context) {
        if (pause == null) {
            restartPauseTimer(context);
        }
        context.read();
    }

    private void restartPauseTimer(ChannelHandlerContext context) {
        if (pause != null) {
            pause.cancel(false);
        }
        pause = isOpen() && framer.pending() > 0 && context.channel().config().isAutoRead()
                ? context.executor().schedule(() -> afterPause(context), framer.timeoutMillis(), TimeUnit.MILLISECONDS)
                : null;
    }

    private void afterPause(ChannelHandlerContext context) {
        pause = null;
        if (isOpen() && context.channel().config().isAutoRead()) {
            fireRest(context);
            context.fireChannelReadComplete();
        }
    }

    private void fireRest(ChannelHandlerContext context) {
        String rest = framer.takeRest();
        if (rest != null) {
            context.fireChannelRead(new Request.Text(rest));
        }
    }
}

package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.util.function.Consumer;

/**
 * Encodes each string as UTF-8 followed by a NUL. Strings are collected until the next flush, so that many replies go
 * out in one write. They must be written with the void promise. A client that leaves too much unread is disconnected.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close ends in exceptionCaught
final class ReplyEncoder extends ChannelOutboundHandlerAdapter {
    static final int MAX_UNREAD_BYTES = 16 << 20;

    private static final int CHUNK_BYTES = 64 << 10;

    private final Closer closer;
    private final Consumer<String> trace;
    private final ByteBuf collected = Unpooled.buffer();

    ReplyEncoder(Closer closer, Consumer<String> trace) {
        this.closer = closer;
        this.trace = trace;
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (message instanceof String text) {
            trace.accept(text);
            collected.writeCharSequence(text, UTF_8);
            collected.writeByte(0);
            if (collected.readableBytes() >= CHUNK_BYTES) {
                flush(context);
            }
        } else {
            writeCollected(context);
            context.write(message, promise);
        }
    }

    @Override
    public void flush(ChannelHandlerContext context) {
        writeCollected(context);
        context.flush();
    }

    private void writeCollected(ChannelHandlerContext context) {
        Channel channel = context.channel();
        if (collected.isReadable() && channel.isActive()) {
            if (channel.bytesBeforeWritable() > MAX_UNREAD_BYTES) {
                closer.warn("has left " + (MAX_UNREAD_BYTES >> 20) + " MiB of replies unread");
                closer.abort();
            } else {
                context.write(
                        context.alloc().ioBuffer(collected.readableBytes()).writeBytes(collected),
                        context.voidPromise());
            }
        }
        collected.clear();
        if (collected.capacity() > 2 * CHUNK_BYTES) {
            collected.capacity(CHUNK_BYTES);
        }
    }
}

package dev.pedalhost.server.web;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;

/** Converts between WebSocket text frames and NUL-terminated protocol messages, one frame for each message. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write ends in exceptionCaught
final class MessageCodec extends ChannelDuplexHandler {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        WebSocketFrame frame = (WebSocketFrame) message;
        if (frame instanceof TextWebSocketFrame) {
            context.fireChannelRead(Unpooled.wrappedBuffer(frame.content(), Unpooled.wrappedBuffer(new byte[1])));
        } else if (frame instanceof PingWebSocketFrame && context.channel().isWritable()) {
            context.writeAndFlush(new PongWebSocketFrame(frame.content()));
        } else {
            frame.release();
            if (!(frame instanceof PongWebSocketFrame)) {
                context.writeAndFlush(new CloseWebSocketFrame()).addListener(ChannelFutureListener.CLOSE);
            }
        }
    }

    /** Writes each message in the buffer as one text frame. The buffer must hold only whole messages. */
    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        ByteBuf bytes = (ByteBuf) message;
        for (int length; (length = bytes.bytesBefore((byte) 0)) >= 0; bytes.skipBytes(1)) {
            context.write(new TextWebSocketFrame(bytes.readRetainedSlice(length)), context.voidPromise());
        }
        bytes.release();
        context.write(Unpooled.EMPTY_BUFFER, promise);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof DecoderException) {
            context.close();
        } else {
            context.fireExceptionCaught(cause);
        }
    }
}

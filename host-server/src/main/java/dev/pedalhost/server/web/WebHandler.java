package dev.pedalhost.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.protocol.Language;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Answers one HTTP request, either with a file of the web panel or by upgrading the connection to a WebSocket. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write ends in exceptionCaught
public final class WebHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final long REQUEST_SECONDS = 10;
    private static final Map<String, String> TYPES = Map.of(
            "index.html", "text/html; charset=utf-8",
            "panel.js", "text/javascript; charset=utf-8",
            "panel.css", "text/css; charset=utf-8",
            "icon.svg", "image/svg+xml");

    private final WebOptions options;
    private final Runnable onSocket;
    private boolean answered;

    private WebHandler(WebOptions options, Runnable onSocket) {
        this.options = options;
        this.onSocket = onSocket;
    }

    /**
     * Sets a channel up to serve HTTP. {@code onSocket} runs once the channel has become a WebSocket, and carries
     * commands and replies as a TCP connection does.
     */
    public static void serve(Channel channel, WebOptions options, Runnable onSocket) {
        WebHandler handler = new WebHandler(options, onSocket);
        channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
        channel.pipeline().addLast(new HttpServerCodec(), new HttpObjectAggregator(0), handler);
        channel.eventLoop()
                .schedule(() -> handler.answered ? null : channel.close(), REQUEST_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) throws IOException {
        String host = request.headers().get("Host", "");
        InetAddress local = ((InetSocketAddress) context.channel().localAddress()).getAddress();
        String path = request.uri().replaceFirst("\\?.*", "");
        String file = path.equals("/") ? "index.html" : path.substring(Math.min(1, path.length()));
        if (request.decoderResult().isFailure()) {
            refuse(context, HttpResponseStatus.BAD_REQUEST, "That is no HTTP request.");
        } else if (request.headers().getAll("Host").size() != 1 || !Origins.isOwnHost(host, local, options.names())) {
            refuse(
                    context,
                    HttpResponseStatus.FORBIDDEN,
                    "The host does not know itself by this name. Use its address, or give it --web-name.");
        } else if (!request.headers().getAll("Origin").stream().allMatch(origin -> Origins.isOwnOrigin(origin, host))) {
            refuse(context, HttpResponseStatus.FORBIDDEN, "Other sites may not use this host.");
        } else if (!request.method().equals(HttpMethod.GET)) {
            refuse(context, HttpResponseStatus.METHOD_NOT_ALLOWED, "There is only GET.");
        } else if (path.equals("/ws")) {
            openSocket(context, request, host);
        } else if (TYPES.containsKey(file)) {
            try (InputStream contents = WebHandler.class.getResourceAsStream(file)) {
                answer(
                        context,
                        HttpResponseStatus.OK,
                        TYPES.get(file),
                        requireNonNull(contents, file).readAllBytes(),
                        "ws://" + host + " wss://" + host);
            }
        } else {
            refuse(context, HttpResponseStatus.NOT_FOUND, "There is no such page.");
        }
    }

    private void openSocket(ChannelHandlerContext context, FullHttpRequest request, String host) {
        WebSocketServerHandshaker handshaker =
                new WebSocketServerHandshaker13("ws://" + host + "/ws", null, false, Language.MAX_COMMAND_BYTES);
        try {
            handshaker.handshake(context.channel(), request).addListener(done -> {
                if (done.isSuccess()) {
                    answered = true;
                    context.pipeline()
                            .addLast(new WebSocketFrameAggregator(Language.MAX_COMMAND_BYTES), new MessageCodec())
                            .remove(this);
                    onSocket.run();
                }
            });
        } catch (WebSocketHandshakeException e) {
            refuse(context, HttpResponseStatus.BAD_REQUEST, "This is a WebSocket.");
        }
    }

    private static void refuse(ChannelHandlerContext context, HttpResponseStatus status, String cause) {
        answer(context, status, "text/plain; charset=utf-8", (cause + "\n").getBytes(UTF_8), "'none'");
    }

    private static void answer(
            ChannelHandlerContext context, HttpResponseStatus status, String type, byte[] body, String sockets) {
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
        response.headers()
                .set("Content-Type", type)
                .set("Content-Length", body.length)
                .set(
                        "Content-Security-Policy",
                        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src "
                                + sockets + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
                .set("X-Content-Type-Options", "nosniff")
                .set("Referrer-Policy", "no-referrer")
                .set("Cache-Control", "no-cache")
                .set("Connection", "close");
        context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }
}

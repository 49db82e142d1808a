package dev.pedalhost.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.protocol.Language;
import dev.pedalhost.server.command.Dispatcher;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Answers one HTTP request, with a file of the web panel, a transfer, or by upgrading the connection to a WebSocket. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write ends in exceptionCaught
public final class WebHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final long REQUEST_SECONDS = 10;
    private static final Map<String, String> TYPES = Map.of(
            "index.html", "text/html; charset=utf-8",
            "panel.js", "text/javascript; charset=utf-8",
            "panel.css", "text/css; charset=utf-8",
            "icon.svg", "image/svg+xml");

    private final WebOptions options;
    private final @Nullable String token;
    private final Dispatcher dispatcher;
    private final Runnable onSocket;
    private boolean answered;

    /**
     * {@code onSocket} runs once the channel has become a WebSocket, and carries commands and replies as a TCP connection does.
     * {@code token} is null if none is required.
     */
    public WebHandler(WebOptions options, @Nullable String token, Dispatcher dispatcher, Runnable onSocket) {
        this.options = options;
        this.token = token;
        this.dispatcher = dispatcher;
        this.onSocket = onSocket;
    }

    /** Sets a channel up to serve HTTP. */
    public void serve(Channel channel) {
        channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
        channel.pipeline().addLast(new HttpServerCodec(), new TransferGate(), new HttpObjectAggregator(0), this);
        channel.eventLoop().schedule(() -> answered ? null : channel.close(), REQUEST_SECONDS, TimeUnit.SECONDS);
    }

    /** Hands an upload or a download to a {@link Transfer}, before its body arrives. */
    private final class TransferGate extends ChannelInboundHandlerAdapter {
        private boolean refused;

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (!refused && message instanceof HttpRequest request && Transfer.serves(request)) {
                FullHttpResponse refusal = refusalOf(context, request);
                if (refusal == null && !hasToken(request)) {
                    refusal = Responses.refusal(HttpResponseStatus.UNAUTHORIZED, "This needs the host's token.");
                }
                refused = refusal != null;
                if (refusal != null) {
                    Responses.send(context, refusal);
                } else {
                    answered = true;
                    context.pipeline()
                            .addAfter(context.name(), null, new Transfer(dispatcher))
                            .remove(this);
                }
            }
            if (refused) {
                ReferenceCountUtil.release(message);
            } else {
                context.fireChannelRead(message);
            }
        }
    }

    private boolean hasToken(HttpRequest request) {
        try {
            String given = QueryStringDecoder.decodeComponent(
                    request.headers().get("Authorization", "").replace("+", "%2B"));
            return token == null || MessageDigest.isEqual(given.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8));
        } catch (IllegalArgumentException badEscape) {
            return token == null;
        }
    }

    /** Returns the answer to a request that is malformed or comes from another site, or null if it is neither. */
    private @Nullable FullHttpResponse refusalOf(ChannelHandlerContext context, HttpRequest request) {
        String host = request.headers().get("Host", "");
        InetAddress local = ((InetSocketAddress) context.channel().localAddress()).getAddress();
        if (request.decoderResult().isFailure()) {
            return Responses.refusal(HttpResponseStatus.BAD_REQUEST, "That is no HTTP request.");
        }
        if (request.headers().getAll("Host").size() != 1 || !Origins.isOwnHost(host, local, options.names())) {
            return Responses.refusal(
                    HttpResponseStatus.FORBIDDEN,
                    "The host does not know itself by this name. Use its address, or give it --web-name.");
        }
        return request.headers().getAll("Origin").stream().allMatch(origin -> Origins.isOwnOrigin(origin, host))
                ? null
                : Responses.refusal(HttpResponseStatus.FORBIDDEN, "Other sites may not use this host.");
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) throws IOException {
        String host = request.headers().get("Host", "");
        String path = request.uri().replaceFirst("\\?.*", "");
        String file = path.equals("/") ? "index.html" : path.substring(Math.min(1, path.length()));
        FullHttpResponse refusal = refusalOf(context, request);
        if (refusal != null) {
            Responses.send(context, refusal);
        } else if (!request.method().equals(HttpMethod.GET)) {
            refuse(context, HttpResponseStatus.METHOD_NOT_ALLOWED, "There is only GET.");
        } else if (path.equals("/ws")) {
            openSocket(context, request, host);
        } else if (TYPES.containsKey(file)) {
            try (InputStream contents = WebHandler.class.getResourceAsStream(file)) {
                byte[] body = requireNonNull(contents, file).readAllBytes();
                Responses.send(
                        context,
                        Responses.of(
                                HttpResponseStatus.OK,
                                TYPES.get(file),
                                body,
                                "'self' ws://" + host + " wss://" + host));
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
        Responses.send(context, Responses.refusal(status, cause));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }
}

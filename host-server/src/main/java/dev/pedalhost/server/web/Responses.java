package dev.pedalhost.server.web;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.nio.charset.StandardCharsets;

/** Writes whole HTTP responses, each of which ends its connection. */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write ends in exceptionCaught
final class Responses {
    private Responses() {}

    /** Returns a response with a sentence for the user. */
    static FullHttpResponse refusal(HttpResponseStatus status, String cause) {
        return of(status, "text/plain; charset=utf-8", (cause + "\n").getBytes(StandardCharsets.UTF_8), "'none'");
    }

    /** {@code peers} is where the page may connect to. */
    static FullHttpResponse of(HttpResponseStatus status, String type, byte[] body, String peers) {
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
        setHeaders(response, type, peers).set("Content-Length", body.length);
        return response;
    }

    static HttpHeaders setHeaders(HttpResponse response, String type, String peers) {
        return response.headers()
                .set("Content-Type", type)
                .set(
                        "Content-Security-Policy",
                        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src data:; connect-src "
                                + peers + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
                .set("X-Content-Type-Options", "nosniff")
                .set("Referrer-Policy", "no-referrer")
                .set("Cache-Control", "no-cache")
                .set("Connection", "close");
    }

    static void send(ChannelHandlerContext context, FullHttpResponse response) {
        context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
    }
}

package dev.pedalhost.server.web;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.board.file.UserFolders;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.files.ArchiveImport;
import dev.pedalhost.server.files.ArchiveWriter;
import dev.pedalhost.server.files.Intake;
import dev.pedalhost.server.files.MediaFiles;
import dev.pedalhost.server.json.FileJson;
import dev.pedalhost.server.json.Json;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.ReferenceCountUtil;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Serves one upload or download: {@code PUT /media/NAME}, {@code PUT /archive/NAME} or {@code GET /archive[/BOARD]}. The disk
 * is used on a thread of the transfer's own, because the network thread also serves the knobs.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write ends in exceptionCaught
final class Transfer extends ChannelInboundHandlerAdapter {
    private static final String MEDIA = "/media/";
    private static final String ARCHIVE = "/archive";
    private static final long IDLE_SECONDS = 60;
    private static final int BLOCK_BYTES = 64 << 10;

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }

    private final Dispatcher dispatcher;
    private final UserFolders folders;
    private final ExecutorService disk = Executors.newSingleThreadExecutor(job -> Threads.daemon("transfer", job));

    /** The steps that are queued. More is read only when there are none, so a slow disk slows the sender. */
    private final AtomicInteger pending = new AtomicInteger();

    private volatile long lastProgress = System.nanoTime();

    // Only the transfer's thread uses these fields.
    private @Nullable Path draft;
    private @Nullable FileChannel file;
    private String path = "";
    private boolean answered;

    Transfer(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
        folders = dispatcher.folders();
    }

    static boolean serves(HttpRequest request) {
        return request.uri().startsWith(MEDIA)
                || request.uri().equals(ARCHIVE)
                || request.uri().startsWith(ARCHIVE + "/");
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        context.channel().config().setAutoRead(false);
        Future<?> watch = context.executor()
                .scheduleWithFixedDelay(
                        () -> {
                            if (pending.get() == 0
                                    && System.nanoTime() - lastProgress > TimeUnit.SECONDS.toNanos(IDLE_SECONDS)) {
                                context.close();
                            }
                        },
                        IDLE_SECONDS,
                        IDLE_SECONDS,
                        TimeUnit.SECONDS);
        context.channel().closeFuture().addListener(closed -> {
            watch.cancel(false);
            disk.execute(this::dropDraft);
            disk.shutdown();
        });
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpRequest request) {
            queue(context, () -> begin(context, request));
        }
        if (message instanceof HttpContent content) {
            ByteBuffer bytes = ByteBuffer.wrap(ByteBufUtil.getBytes(content.content()));
            boolean whole = content instanceof LastHttpContent
                    && content.decoderResult().isSuccess();
            queue(context, () -> receive(context, bytes, whole));
        }
        ReferenceCountUtil.release(message);
    }

    private void queue(ChannelHandlerContext context, Step step) {
        if (disk.isShutdown()) {
            return;
        }
        pending.incrementAndGet();
        disk.execute(() -> {
            try {
                if (!answered) {
                    step.run();
                }
            } catch (IOException e) {
                refuse(context, HostException.cannot("transfer the file", e));
            } catch (HostException e) {
                refuse(context, e);
            } catch (Refusal | IllegalArgumentException e) {
                refuse(context, HostException.refused(String.valueOf(e.getMessage())));
            } finally {
                lastProgress = System.nanoTime();
                if (pending.decrementAndGet() == 0) {
                    context.read();
                }
            }
        });
    }

    private void begin(ChannelHandlerContext context, HttpRequest request) throws IOException {
        path = new QueryStringDecoder(request.uri()).path();
        if (request.method().equals(HttpMethod.GET) && !path.startsWith(MEDIA)) {
            download(context);
            return;
        }
        long length = HttpUtil.getContentLength(request, -1L);
        if (!request.method().equals(HttpMethod.PUT) || length < 0 || path.equals(ARCHIVE)) {
            throw HostException.refused("an upload is a PUT with a name and a Content-Length");
        }
        Path folder = path.startsWith(MEDIA) ? folders.media() : folders.boards();
        Intake.requireRoom(folder, length);
        if (path.startsWith(MEDIA)) {
            new MediaFiles(folders).pathOf(name());
        }
        draft = AtomicFiles.draftFor(folder.resolve("upload"));
        file = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        if (HttpUtil.is100ContinueExpected(request)) {
            context.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
    }

    private String name() {
        return path.substring(path.indexOf('/', 1) + 1);
    }

    private void receive(ChannelHandlerContext context, ByteBuffer bytes, boolean whole) throws IOException {
        while (bytes.hasRemaining()) {
            requireNonNull(file).write(bytes);
        }
        if (whole) {
            Path upload = requireNonNull(draft);
            Json result = path.startsWith(MEDIA)
                    ? FileJson.medium(folders, new MediaFiles(folders).take(upload, name()))
                    : FileJson.of(new ArchiveImport(folders, dispatcher.host().catalogue()).load(upload, name()));
            answer(
                    context,
                    Responses.of(
                            HttpResponseStatus.OK,
                            "application/json",
                            result.toString().getBytes(StandardCharsets.UTF_8),
                            "'none'"));
        }
    }

    private void download(ChannelHandlerContext context) {
        Path board = path.equals(ARCHIVE)
                ? null
                : folders.listBoards().stream()
                        .filter(each -> name().equals(String.valueOf(each.getFileName())))
                        .findFirst()
                        .orElseThrow(() -> HostException.refused("there is no such board"));
        Map<String, Path> files = new ArchiveWriter(folders).filesOf(board);
        HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
        Responses.setHeaders(head, "application/zip", "'none'").set("Transfer-Encoding", "chunked");
        context.writeAndFlush(head);
        answered = true;
        try {
            ArchiveWriter.write(files, new BufferedOutputStream(new Body(context), BLOCK_BYTES));
            context.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT).addListener(ChannelFutureListener.CLOSE);
        } catch (IOException e) {
            context.close(); // Without its last chunk, the client knows that the download is broken.
        }
    }

    /** Sends a response's body, and waits for each block to leave. */
    private static final class Body extends OutputStream {
        private final ChannelHandlerContext context;

        Body(ChannelHandlerContext context) {
            this.context = context;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            ChannelFuture sent =
                    context.writeAndFlush(new DefaultHttpContent(Unpooled.copiedBuffer(bytes, offset, length)));
            if (!sent.awaitUninterruptibly(IDLE_SECONDS, TimeUnit.SECONDS) || !sent.isSuccess()) {
                throw new IOException("the client has gone");
            }
        }
    }

    private void refuse(ChannelHandlerContext context, HostException cause) {
        HttpResponseStatus status = cause.reason() == Reason.FULL
                ? HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE
                : HttpResponseStatus.BAD_REQUEST;
        answer(context, Responses.refusal(status, cause.explanation()));
    }

    /** The client closes the connection, since a browser reads no answer until it has sent all of its upload. */
    private void answer(ChannelHandlerContext context, FullHttpResponse response) {
        answered = true;
        dropDraft();
        context.writeAndFlush(response);
        context.executor().schedule(() -> context.close(), IDLE_SECONDS, TimeUnit.SECONDS);
    }

    private void dropDraft() {
        try {
            if (file != null) {
                file.close();
                Files.deleteIfExists(requireNonNull(draft));
            }
        } catch (IOException e) {
            dispatcher
                    .host()
                    .events()
                    .warn(HostException.cannot("delete " + draft, e).explanation());
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }
}

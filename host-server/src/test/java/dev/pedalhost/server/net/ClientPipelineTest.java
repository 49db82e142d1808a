package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.feedback.FeedbackRouter;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Tests a client's Netty handlers without a socket or a host. Commands that start with {@code add} block until the test
 * releases them.
 */
class ClientPipelineTest {
    private final Dispatcher dispatcher = mock(Dispatcher.class);
    private final FeedbackRouter feedback = new FeedbackRouter();
    private final Events events = new Events();
    private final List<String> ran = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Deque<Consumer<String>> blocked = new ArrayDeque<>();
    private EmbeddedChannel channel;

    @BeforeEach
    void stubTheDispatcher() {
        feedback.listenTo(events);
        when(dispatcher.feedback()).thenReturn(feedback);
        when(dispatcher.isImmediate(any()))
                .then(call -> !call.getArgument(0).toString().startsWith("add"));
        when(dispatcher.execute(any(Call.class), any())).then(call -> {
            ran.add(call.getArgument(0).toString());
            return "resp " + ran.size();
        });
        doAnswer(call -> {
                    ran.add(call.getArgument(0).toString());
                    return blocked.add(call.getArgument(2));
                })
                .when(dispatcher)
                .submit(any(), any(), any());
    }

    private void connect(PortKind kind, String token) {
        channel = new EmbeddedChannel();
        channel.freezeTime();
        ServerOptions options = new ServerOptions(InetAddress.getLoopbackAddress(), 0, 0, token, null, null);
        new ClientPipeline(dispatcher, options, () -> {}, warnings::add).install(channel, kind);
    }

    private void send(String text) {
        channel.writeInbound(Unpooled.copiedBuffer(text, UTF_8));
    }

    /** Returns the text of each write since the last call, with a vertical bar in place of each NUL. */
    private List<String> writes() {
        channel.runPendingTasks();
        List<String> writes = new ArrayList<>();
        for (ByteBuf bytes; (bytes = channel.readOutbound()) != null; bytes.release()) {
            if (bytes.isReadable()) {
                writes.add(bytes.toString(UTF_8).replace('\0', '|'));
            }
        }
        return writes;
    }

    private void pass(long millis) {
        channel.advanceTimeBy(millis, TimeUnit.MILLISECONDS);
        channel.runPendingTasks();
    }

    private void unblock(String reply) {
        blocked.remove().accept(reply);
        channel.runPendingTasks();
    }

    @Test
    void commandsThatArriveTogetherAreAnsweredInOneWrite() {
        connect(PortKind.CONTROL, null);
        send("cpu_load\0nonsense\0cpu_load\0");
        assertThat(writes()).containsExactly("resp 1|not found|resp 2|");
    }

    @Test
    void theBytesMaySplitAnywhere() {
        byte[] bytes = "cpu_load\0snapshot_save \"Größe 1\"\0".getBytes(UTF_8);
        for (int split = 1; split < bytes.length; split++) {
            ran.clear();
            connect(PortKind.CONTROL, null);
            channel.writeInbound(Unpooled.copiedBuffer(bytes, 0, split));
            channel.writeInbound(Unpooled.copiedBuffer(bytes, split, bytes.length - split));
            assertThat(ran).containsExactly("cpu_load", "snapshot_save \"Größe 1\"");
            assertThat(String.join("", writes())).isEqualTo("resp 1|resp 2|");
        }
    }

    @Test
    void aPauseEndsACommandThatHasNoTerminator() {
        connect(PortKind.CONTROL, null);
        send("cpu_load");
        pass(4);
        assertThat(ran).isEmpty();
        pass(1);
        assertThat(writes()).containsExactly("resp 1|");
    }

    @Test
    void commandsWaitInOrderBehindOneThatBlocks() {
        connect(PortKind.CONTROL, null);
        send("cpu_load\0add urn:a 0\0max_cpu_load\0");
        assertThat(writes()).containsExactly("resp 1|");
        assertThat(ran).containsExactly("cpu_load", "add urn:a 0");
        unblock("resp 0");
        assertThat(writes()).containsExactly("resp 0|resp 3|");
    }

    @Test
    void readingStopsWhileTooMuchWaitsAndThatIsNoPause() {
        connect(PortKind.CONTROL, null);

        send("add urn:a 0\0" + "snapshot_save %s\0".formatted("x".repeat(CommandHandler.MAX_WAITING_CHARACTERS))
                + "cpu_");
        assertThat(channel.config().isAutoRead()).isFalse();
        pass(5000);
        unblock("resp 0");
        assertThat(channel.config().isAutoRead()).isTrue();
        send("load\0");
        assertThat(ran).hasSize(3).endsWith("cpu_load");
    }

    @Test
    void commandsThatHaveArrivedRunAfterTheClientHasGone() {
        connect(PortKind.CONTROL, null);
        send("add urn:a 0\0cpu_load\0");
        channel.close();
        unblock("resp 0");
        assertThat(ran).containsExactly("add urn:a 0", "cpu_load");
    }

    @Test
    void theEndOfTheInputEndsTheLastCommandAndThenTheConnection() {
        connect(PortKind.CONTROL, null);
        send("add urn:a 0\0cpu_load");
        channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        assertThat(channel.isOpen()).isTrue();
        unblock("resp 0");
        assertThat(writes()).containsExactly("resp 0|resp 2|");
        assertThat(channel.isOpen()).isFalse();
    }

    @Test
    void aCommandThatIsTooLongIsRefusedInItsTurn() {
        connect(PortKind.CONTROL, null);
        send("add urn:a 0\0" + "x".repeat(Language.MAX_COMMAND_BYTES + 1));
        unblock("resp 0");
        assertThat(String.join("", writes())).isEqualTo("resp 0|resp -901|");
        pass(1000);
        assertThat(channel.isOpen()).isFalse();
    }

    @Test
    void nothingOfAnHttpRequestRuns() {
        connect(PortKind.CONTROL, null);
        send("POST / HTTP/1.1\r\n\r\ncpu_load\n");
        assertThat(ran).isEmpty();
        assertThat(writes()).isEmpty();
        assertThat(channel.isOpen()).isFalse();
    }

    @Test
    void theRightTokenLetsCommandsAndFeedbackThrough() {
        connect(PortKind.FEEDBACK, "open sesame");
        events.report(new HostEvent.ProgramChange(0, 1));
        send("auth \"open sesame\"\0cpu_load\0");
        events.report(new HostEvent.ProgramChange(0, 2));
        pass(20_000);
        assertThat(String.join("", writes())).isEqualTo("resp 0|resp 1|midi_program_change 2 0|data_finish|");
        assertThat(channel.isOpen()).isTrue();
    }

    @Test
    void aWrongTokenEndsTheConnection() {
        connect(PortKind.CONTROL, "secret");
        send("auth guess\0auth secret\0cpu_load\0");
        assertRejectedFor("did not begin with the right token");
    }

    @Test
    void aClientMustSendItsTokenSoon() {
        connect(PortKind.CONTROL, "secret");
        pass(1000 * AdmissionHandler.TOKEN_TIMEOUT_SECONDS);
        assertRejectedFor("sent no token");
    }

    @Test
    void aClientMaySendLittleBeforeItsToken() {
        connect(PortKind.CONTROL, "secret");
        send("x".repeat(AdmissionHandler.MAX_BYTES_BEFORE_TOKEN + 1));
        assertRejectedFor("sent no token");
    }

    private void assertRejectedFor(String offence) {
        assertThat(writes()).containsExactly("resp -902|");
        assertThat(warnings).singleElement().asString().endsWith(offence);
        pass(1000);
        assertThat(channel.isOpen()).isFalse();
        assertThat(ran).isEmpty();
    }
}

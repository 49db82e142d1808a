package dev.pedalhost.server.net;

import dev.pedalhost.server.command.Dispatcher;
import io.netty.channel.Channel;
import java.util.function.Consumer;

/**
 * Builds the Netty pipeline of a client's connection. Incoming bytes pass through {@link CommandDecoder} and
 * {@link AdmissionHandler} to {@link CommandHandler}. Its replies, and {@link FeedbackSender}'s messages, go out
 * through {@link ReplyEncoder}.
 *
 * @param onQuit runs once the reply to {@code quit} has been sent
 */
record ClientPipeline(Dispatcher dispatcher, ServerOptions options, Runnable onQuit, Consumer<String> warnings) {
    void install(Channel channel, PortKind kind) {
        Closer closer = new Closer(channel, warnings);
        CommandDecoder decoder = new CommandDecoder(closer);
        FeedbackSender feedback = new FeedbackSender(dispatcher.feedback(), channel, closer);
        CommandHandler commands = new CommandHandler(this, channel, closer, feedback, kind == PortKind.WEB);
        Runnable onAdmitted = () -> {
            if (kind == PortKind.FEEDBACK) {
                feedback.open(commands.session());
            }
        };
        channel.pipeline()
                .addLast(
                        new ReplyEncoder(closer, text -> trace("< ", text)),
                        decoder,
                        new AdmissionHandler(options.token(), closer, decoder::pendingBytes, onAdmitted),
                        feedback,
                        commands);
    }

    /** Prints a command or a reply if the server is verbose. A token is never printed. */
    void trace(String direction, String text) {
        if (options.trace() != null) {
            options.trace().println(direction + (text.startsWith("auth ") ? "auth ..." : text.strip()));
        }
    }
}

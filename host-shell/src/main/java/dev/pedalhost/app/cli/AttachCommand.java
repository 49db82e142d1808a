package dev.pedalhost.app.cli;

import dev.pedalhost.app.shell.CommandSender;
import dev.pedalhost.app.shell.Shell;
import dev.pedalhost.client.HostClient;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.protocol.HostCommands;
import dev.pedalhost.protocol.QueryCommands;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Implements {@code pedalhost shell}, which attaches the shell to a running host. */
@CommandLine.Command(
        name = "pedalhost shell",
        mixinStandardHelpOptions = true,
        description = "Opens the shell on a running host. Ctrl-D leaves it running; quit ends it.")
final class AttachCommand {
    @CommandLine.Parameters(
            arity = "0..1",
            paramLabel = "HOST:PORT",
            description = "127.0.0.1:5555 unless given; either half may be left out.")
    String address = "";

    @CommandLine.Option(names = "--token-file", paramLabel = "FILE", description = "The token that the host asks for.")
    @Nullable
    Path tokenFile;

    int run(Shutdown shutdown) {
        Matcher parts =
                Pattern.compile("(?:\\[(.+)]|([^:]*?))(?:(?::|^)(\\d{1,5}))?").matcher(address);
        if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 65_535)) {
            throw HostException.refused(Words.quoteForMessage(address) + " is no address; write HOST:PORT");
        }
        String given = Objects.requireNonNullElse(parts.group(1), parts.group(2));
        String host = given.isEmpty() ? "127.0.0.1" : given;
        int port = parts.group(3) == null ? 5555 : Integer.parseInt(parts.group(3));
        String token = tokenFile == null ? null : Token.read(tokenFile);
        try (Shell shell = Shell.open(() -> connect(host, port, token))) {
            shutdown.addStep(shell::close);
            shell.run("Attached to " + host + " port " + port + ".");
        }
        return 0;
    }

    private static CommandSender connect(String host, int port, @Nullable String token) {
        try {
            HostClient client = HostClient.connect(host, port);
            if (Refusal.isRefusal(
                    client.send(token == null ? QueryCommands.LAST_ERROR.with() : HostCommands.AUTH.with(token)))) {
                client.close();
                throw HostException.refused(
                        "the host at " + host + " port " + port + " turned the connection down; it may need "
                                + (token == null ? "--token-file" : "another token"));
            }
            return command -> {
                try {
                    return client.send(command);
                } catch (IOException e) {
                    throw HostException.refused("the connection to the host is lost");
                }
            };
        } catch (IOException e) {
            throw HostException.refused(
                    "no host answers at " + host + " port " + port + "; start one, or give another HOST:PORT");
        }
    }
}

package dev.pedalhost.app.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.protocol.Refusal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;

/**
 * The shell for pipes and scripts. Its output has mod-host's format: prompt, echo, reply, NUL and newline. Explanations
 * of errors go to standard error.
 */
final class PipeShell implements Shell {
    private static final String PROMPT = "mod-host> ";

    private final CommandSender host;

    PipeShell(CommandSender host) {
        this.host = host;
    }

    @Override
    public void run(String greeting) {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        try {
            print(PROMPT);
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                String command = line.replace("\0", "").replaceFirst("^\uFEFF", "");
                if (Shell.isEmpty(command)) {
                    print(command + "\n" + PROMPT);
                    continue;
                }
                if (Shell.isExit(command)) {
                    print(command + "\n");
                    return;
                }
                String reply = host.send(command);
                print(command + "\n" + reply + "\0\n" + (Shell.isQuit(command) ? "" : PROMPT));
                if (Shell.isQuit(command)) {
                    return;
                }
                if (Refusal.isRefusal(reply)) {
                    printMessage(host.lastError());
                    host.pluginsMeantBy(List.of(command.strip().split("\\s+")), reply)
                            .forEach(this::printMessage);
                }
            }
        } catch (IOException e) {
            throw HostException.cannot("read the input", e);
        }
    }

    private static void print(String text) {
        System.out.writeBytes(text.getBytes(UTF_8));
        System.out.flush();
    }

    @Override
    public void printMessage(String line) {
        System.err.println(line);
    }

    @Override
    public void close() {}
}

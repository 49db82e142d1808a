package dev.pedalhost.app.shell;

import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.protocol.HostCommands;
import dev.pedalhost.protocol.Words;
import java.util.List;
import java.util.function.Supplier;

/** Reads commands from a person or a pipe. */
public interface Shell extends AutoCloseable {
    /** {@code senders} may be asked for a second link, for work in the background. */
    static Shell open(Supplier<CommandSender> senders) {
        return Natives.isatty(0) && Natives.isatty(1) ? new TerminalShell(senders) : new PipeShell(senders.get());
    }

    /** Until the input ends or the host is told to quit. The greeting is for people only. */
    void run(String greeting);

    /** Shows a line that comes by itself. Any thread. */
    void tell(String line);

    @Override
    void close();

    static boolean isQuit(String line) {
        return Words.split(line).equals(List.of(HostCommands.QUIT.name()));
    }

    /** Whether there is nothing in it to send. */
    static boolean isEmpty(String line) {
        return line.isBlank() || line.strip().startsWith("#");
    }
}

package dev.pedalhost.app.shell;

import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.protocol.HostCommands;
import dev.pedalhost.protocol.Words;
import java.util.List;
import java.util.function.Supplier;

/** Reads commands from a person or a pipe. */
public interface Shell extends AutoCloseable {
    /** The word that leaves the shell, as the end of the input does. */
    String EXIT = "exit";

    /**
     * Opens the interactive shell on a terminal, and otherwise the pipe shell. {@code senders} may be asked for a
     * second connection, for work in the background.
     */
    static Shell open(Supplier<CommandSender> senders) {
        return Natives.isatty(0) && Natives.isatty(1) ? new TerminalShell(senders) : new PipeShell(senders.get());
    }

    /**
     * Runs commands until the input ends or the host is told to quit. Only the interactive shell shows the greeting.
     */
    void run(String greeting);

    /** Prints a line that is not the reply to a command, such as a log message. Any thread may call it. */
    void printMessage(String line);

    @Override
    void close();

    static boolean isExit(String line) {
        return line.strip().equals(EXIT);
    }

    static boolean isQuit(String line) {
        return Words.split(line).equals(List.of(HostCommands.QUIT.name()));
    }

    /** Returns whether a line is blank or a comment, and so holds no command to send. */
    static boolean isEmpty(String line) {
        return line.isBlank() || line.strip().startsWith("#");
    }
}

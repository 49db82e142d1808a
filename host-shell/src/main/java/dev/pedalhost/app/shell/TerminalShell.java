package dev.pedalhost.app.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Command;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Manual;
import dev.pedalhost.protocol.QueryCommands;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Spelling;
import dev.pedalhost.protocol.StateCommands;
import dev.pedalhost.protocol.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The interactive shell, with line editing, history, completion, tables and explained errors. */
final class TerminalShell implements Shell {
    private static final String PROMPT = "pedalhost> ";
    private static final String TIPS =
            "Tab completes; 'help' lists the commands; 'help add' explains one; 'top' shows the load.";

    private final Supplier<CommandSender> senders;
    private final CommandSender host;
    private final Terminal terminal;
    private final LineReader reader;

    TerminalShell(Supplier<CommandSender> senders) {
        this.senders = senders;
        host = senders.get();
        try {
            terminal = TerminalBuilder.builder()
                    .system(true)
                    .dumb(true)
                    .encoding(UTF_8)
                    .build();
        } catch (IOException e) {
            throw HostException.cannot("open the terminal", e);
        }
        reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(new LineParser())
                .completer(new Completion(host))
                .variable(LineReader.HISTORY_FILE, historyFile())
                .variable(LineReader.HISTORY_IGNORE, "auth *")
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.INSERT_TAB, false)
                .build();
    }

    private static Path historyFile() {
        String home = Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
        String state = System.getenv("XDG_STATE_HOME");
        return Path.of(state == null || state.isEmpty() ? home + "/.local/state" : state, "pedalhost", "history");
    }

    @Override
    public void run(String greeting) {
        print(greeting + "\n" + TIPS);
        Threads.start("catalogue", this::warmCatalogue);
        while (true) {
            try {
                // A paste can bring several lines at once.
                for (String line : reader.readLine(PROMPT)
                        .lines()
                        .filter(text -> !Shell.isEmpty(text))
                        .toList()) {
                    if (Shell.isExit(line)) {
                        return;
                    }
                    execute(line);
                    if (Shell.isQuit(line)) {
                        return;
                    }
                }
            } catch (UserInterruptException lineIsDiscarded) {
                print("Ctrl-D or 'exit' leaves the shell.");
            } catch (EndOfFileException e) {
                return;
            }
        }
    }

    /**
     * Lists the plugins once in the background. The first listing takes seconds, which would otherwise delay the first
     * tab completion.
     */
    private void warmCatalogue() {
        try {
            senders.get().send(QueryCommands.PLUGIN_LIST.with());
        } catch (HostException hostIsGone) {
            // The user's next command reports that the host has gone.
        }
    }

    private void execute(String line) {
        List<String> words = Words.split(line);
        Command asked = words.size() == 2 && words.get(0).equals("help") ? Language.find(words.get(1)) : null;
        if (asked != null) {
            print(Manual.help(asked));
        } else if (words.size() == 2 && words.get(0).equals("help")) {
            List<String> names = Language.commands().stream().map(Command::name).toList();
            print("there is no command " + Words.quoteForMessage(words.get(1))
                    + Spelling.suggestion(words.get(1), names));
        } else if (words.equals(List.of("help"))) {
            print(Language.overview() + "\n" + TIPS);
        } else if (words.equals(List.of("top"))) {
            Top.show(host, terminal);
        } else {
            String reply = host.send(line);
            show(words.get(0), reply);
            host.pluginsMeantBy(words, reply).forEach(this::print);
        }
    }

    private void show(String command, String reply) {
        if (Refusal.isRefusal(reply) || (reply.isEmpty() && command.equals(StateCommands.PRESET_SHOW.name()))) {
            print(Table.printable(host.lastError()) + (reply.startsWith("resp") ? " (" + reply + ")" : ""));
        } else {
            print(Views.of(command, reply));
        }
    }

    private void print(String text) {
        terminal.writer().println(text);
        terminal.flush();
    }

    @Override
    public void printMessage(String line) {
        try {
            reader.printAbove(Table.printable(line));
        } catch (IllegalStateException terminalIsClosed) {
            System.err.println(line);
        }
    }

    @Override
    public void close() {
        try {
            terminal.close();
        } catch (IOException e) {
            // The process is ending anyway.
        }
    }
}

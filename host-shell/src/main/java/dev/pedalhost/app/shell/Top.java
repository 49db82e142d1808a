package dev.pedalhost.app.shell;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.QueryCommands;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.NonBlockingReader;

/** The shell's {@code top} view, which shows each plugin's run time, the heaviest first, until a key is pressed. */
final class Top {
    private static final long REFRESH_MILLIS = 500;

    private Top() {}

    static void show(CommandSender host, Terminal terminal) {
        Attributes before = terminal.enterRawMode();
        Attributes raw = terminal.getAttributes();
        // Treat Ctrl-C as an ordinary key, so that it leaves this view instead of ending the host.
        raw.setLocalFlag(Attributes.LocalFlag.ISIG, false);
        terminal.setAttributes(raw);
        terminal.puts(Capability.enter_ca_mode);
        try {
            do {
                String screen = screen(requireNonNull(host.ask(QueryCommands.STATUS.with())));
                terminal.puts(Capability.clear_screen);
                screen.lines().limit(Math.max(10, terminal.getHeight() - 1)).forEach(terminal.writer()::println);
                terminal.flush();
            } while (terminal.reader().read(REFRESH_MILLIS) == NonBlockingReader.READ_EXPIRED);
        } catch (IOException terminalIsGone) {
            // The terminal has gone. The shell ends when its next read fails.
        } finally {
            terminal.puts(Capability.exit_ca_mode);
            terminal.setAttributes(before);
            terminal.flush();
        }
    }

    private static String screen(JsonElement status) {
        double periodMicros = 1e6 * number(status, "period") / number(status, "sample_rate");
        List<JsonElement> instances = new ArrayList<>(Table.rows(status, "instances"));
        instances.sort(Comparator.comparingDouble(instance -> -number(instance, "run_time.median_us")));
        for (JsonElement instance : instances) {
            double share = 100 * number(instance, "run_time.median_us") / periodMicros;
            instance.getAsJsonObject().addProperty("share", Numbers.fixed(share, 1) + "%");
        }
        String slowest = Table.text(status, "last_xrun.instance");
        return "load " + Numbers.fixed(number(status, "cpu_load"), 1) + "%   period " + Math.round(periodMicros)
                + " us   xruns "
                + Table.text(status, "xruns")
                + (slowest.isEmpty() || slowest.equals("-1") ? "" : " (slowest then: instance " + slowest + ")")
                + "   any key leaves\n\n"
                + Table.of(
                        instances,
                        "instance",
                        "name",
                        "display_name",
                        "share",
                        "run_time.median_us",
                        "run_time.p99_us",
                        "run_time.max_us",
                        "bypassed");
    }

    private static double number(JsonElement row, String path) {
        return Double.parseDouble(Table.text(row, path));
    }
}

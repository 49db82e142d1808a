package dev.pedalhost.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs a private X server, and controls its mouse. */
final class Screen implements AutoCloseable {
    final String display;

    private final Process server;

    Screen() throws IOException {
        server = new ProcessBuilder(
                        "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1400x900x24")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        display = ":" + server.inputReader(UTF_8).readLine();
    }

    private byte[] run(String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("DISPLAY", display);
        return builder.start().getInputStream().readAllBytes();
    }

    private String xdotool(String words) throws IOException {
        return new String(run(("xdotool " + words).split(" ")), UTF_8);
    }

    /** Returns the ids of the visible windows whose titles contain the instance's number. */
    List<String> windowsOf(int instance) throws IOException {
        return xdotool("search --onlyvisible --name [(]" + instance + "[)]")
                .lines()
                .toList();
    }

    /**
     * Presses the mouse button in the instance's window, and then moves the mouse. {@code x} and {@code y} are
     * fractions of the window's size; {@code right} and {@code up} are pixels.
     */
    void press(int instance, double x, double y, int right, int up) throws IOException {
        String window = windowsOf(instance).get(0);
        Matcher size = Pattern.compile("Geometry: (\\d+)x(\\d+)").matcher(xdotool("getwindowgeometry " + window));
        assertThat(size.find()).isTrue();
        long left = Math.round(x * Integer.parseInt(size.group(1)));
        long top = Math.round(y * Integer.parseInt(size.group(2)));
        xdotool("mousemove --window " + window + " " + left + " " + top + " sleep 0.05 mousedown 1"
                + (" sleep 0.03 mousemove_relative -- " + right / 3 + " " + -up / 3).repeat(3) + " sleep 0.03");
    }

    void release() throws IOException {
        xdotool("mouseup 1 mousemove 1399 899");
    }

    byte[] picture() throws IOException {
        return run("xwd", "-root", "-silent");
    }

    @Override
    public void close() {
        server.destroy();
        server.onExit().join();
    }
}

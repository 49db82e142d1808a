package dev.pedalhost.core.isolation;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.kernel.BlockRunner;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.Window;
import dev.pedalhost.core.plugin.WindowExtension;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Serves an isolated plugin's window in that plugin's process, on a thread of its own, and stands for the window's owner there. */
final class WindowServer implements Window.Owner {
    private static final long CLOSE_MILLIS = 300;

    private final Line line;
    private final Plugin plugin;
    private final BlockRunner runner;
    private final int sampleRate;
    private volatile String title = "";
    private volatile @Nullable Window window;
    private List<Float> values = List.of();

    WindowServer(Line line, Plugin plugin, BlockRunner runner, int sampleRate) {
        this.line = line;
        this.plugin = plugin;
        this.runner = runner;
        this.sampleRate = sampleRate;
        Threads.start("window", () -> line.serve(this::answer));
    }

    /** Creates the window that the host's next calls mean. Control thread only. */
    void open(String wantedTitle) {
        title = wantedTitle;
        window = plugin.require(WindowExtension.class, "its plugin has none").openWindow(this);
    }

    /** Waits a moment for the host to close the window, and returns whether none is open. Any thread. */
    boolean awaitClosed() {
        return Threads.await(CLOSE_MILLIS, () -> window == null);
    }

    private void answer(Op op, PacketReader in, PacketWriter out) {
        Window open = requireNonNull(window);
        long millis = op == Op.SERVE_WINDOW ? in.getLong() : 0;
        values = new ArrayList<>(in.getList(in::getFloat));
        try {
            switch (op) {
                case START_WINDOW -> open.start();
                case SERVE_WINDOW -> out.putFlag(open.serve(millis)).putFlag(open.isShown());
                case RAISE_WINDOW -> open.raise();
                default -> {
                    open.close();
                    window = null;
                }
            }
        } catch (IOException e) {
            throw new HostException(Reason.NO_UI, String.valueOf(e.getMessage()));
        }
    }

    private void tell(Op op, PacketWriter request) {
        line.callHost(op, request, Line.Handler.NONE);
    }

    @Override
    public String title() {
        return title;
    }

    @Override
    public int sampleRate() {
        return sampleRate;
    }

    @Override
    public float value(PortInfo control) {
        return values.get(control.index());
    }

    @Override
    public void set(PortInfo control, float value) {
        values.set(control.index(), value);
        tell(Op.WINDOW_CONTROL, new PacketWriter().putInt(control.index()).putFloat(value));
    }

    @Override
    public void configure(String key, String value) {
        tell(Op.WINDOW_CONFIGURE, new PacketWriter().putText(key).putText(value));
    }

    @Override
    public void selectProgram(String uri) {
        tell(Op.WINDOW_PROGRAM, new PacketWriter().putText(uri));
    }

    @Override
    public void setFile(String property, Path file) {
        tell(Op.WINDOW_FILE, new PacketWriter().putText(property).putPath(file));
    }

    @Override
    public void sendMidi(int status, int first, int second) {
        tell(Op.WINDOW_MIDI, new PacketWriter().putInt(status).putInt(first).putInt(second));
    }

    @Override
    public void withPlugin(Consumer<Plugin> job) {
        job.accept(plugin);
    }

    @Override
    public void stateChanged() {
        runner.disturb();
        tell(Op.WINDOW_STATE, new PacketWriter());
    }
}

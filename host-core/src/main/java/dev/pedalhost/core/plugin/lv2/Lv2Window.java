package dev.pedalhost.core.plugin.lv2;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.FileTexts;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.Window;
import dev.pedalhost.core.plugin.WindowControls;
import dev.pedalhost.core.plugin.lv2.ui.Ui;
import dev.pedalhost.core.plugin.lv2.ui.UiFeatures;
import dev.pedalhost.core.plugin.lv2.ui.UiMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The host's side of an LV2 window, which exchanges values, atoms and peaks with the window's process. Only the
 * window's own thread uses it.
 */
final class Lv2Window implements Window {
    private static final long FRAME_MILLIS = 20;
    private static final long CLOSE_TIMEOUT_MILLIS = 700;

    private static final long STATE_CHECK_NANOS = 2_000_000_000;

    private final Ui ui;
    private final Description description;
    private final Owner owner;
    private final WindowControls controls;
    private final Set<Integer> peaks;
    private final UiFeatures.@Nullable Instance instance;
    private @Nullable UiPipe pipe;
    private @Nullable Plugin attached;
    private boolean shown;
    private long lastStateCheck = System.nanoTime();

    /** With an {@code instance}, the user interface runs in this process. */
    Lv2Window(UiReader.Choice choice, Description description, Owner owner, UiFeatures.@Nullable Instance instance) {
        this.instance = instance;
        this.ui = choice.ui();
        this.peaks = new HashSet<>(choice.peaks());
        this.description = description;
        this.owner = owner;
        controls = new WindowControls(description.info(), owner);
    }

    @Override
    public void start() throws IOException {
        List<String> symbols =
                description.info().ports().stream().map(PortInfo::symbol).toList();
        List<String> arguments = ui.arguments(owner.title(), owner.sampleRate(), symbols);
        pipe = new UiPipe(instance == null ? UiRunner.inProcess(arguments) : UiRunner.onThread(arguments, instance));
        sendChanges(pipe);
        raise();
    }

    @Override
    public boolean isShown() {
        return shown;
    }

    @Override
    public boolean serve(long millis) throws IOException {
        UiPipe window = requireNonNull(pipe);
        receiveFor(window, millis);
        if (!window.isCongested()) {
            sendChanges(window);
        }
        if (System.nanoTime() - lastStateCheck > STATE_CHECK_NANOS) {
            checkState();
        }
        return !window.hasEnded();
    }

    /** Has the state compared, since a window with instance access can change it without any message. */
    private void checkState() {
        lastStateCheck = System.nanoTime();
        if (instance != null) {
            owner.stateChanged();
        }
    }

    private void receiveFor(UiPipe window, long millis) throws IOException {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        for (UiMessage frame;
                end - System.nanoTime() > 0 && (frame = window.receive(end - System.nanoTime())) != null; ) {
            switch (frame.kind()) {
                case CONTROL -> controls.moved(frame.number(), frame.value());
                case ATOM -> passToPlugin(frame);
                case SUBSCRIBE -> setPeaksWanted(frame.number(), frame.value() != 0);
                case SHOW -> shown = true;
                case FILE -> setFile(frame);
                default -> throw new IOException(frame.text());
            }
        }
    }

    private void setFile(UiMessage frame) {
        Path file = FileTexts.absolutePath(frame.text());
        if (file != null) {
            owner.setFile(Urids.uri(frame.number()), file);
        }
    }

    private void setPeaksWanted(int port, boolean wanted) {
        if (wanted && port >= 0 && port < description.info().ports().size()) {
            peaks.add(port);
        } else {
            peaks.remove(port);
        }
    }

    private void passToPlugin(UiMessage frame) {
        Description.EventPort port = description.eventPorts().get(frame.number());
        if (port != null
                && !port.old()
                && description.info().ports().get(frame.number()).input()
                && WindowQueues.fits(frame.bytes(), port)) {
            withQueues(queues -> queues.send(frame.number(), frame.bytes()));
            owner.stateChanged();
        }
    }

    private void sendChanges(UiPipe window) throws IOException {
        controls.sendChanges((port, value) -> window.send(UiMessage.of(UiMessage.Kind.CONTROL, port, value)));
        List<PortInfo> streams = description.info().streams();
        withQueues(queues -> {
            for (UiMessage frame; !window.isCongested() && (frame = queues.take()) != null; ) {
                window.send(frame);
            }
            for (int stream = 0; stream < streams.size(); stream++) {
                if (peaks.contains(streams.get(stream).index())) {
                    window.send(UiMessage.of(
                            UiMessage.Kind.PEAK, streams.get(stream).index(), queues.takePeak(stream)));
                }
            }
        });
    }

    @SuppressWarnings("ReferenceEquality")
    private void withQueues(Consumer<WindowQueues> job) {
        owner.withPlugin(plugin -> {
            if (plugin instanceof Lv2Plugin lv2) {
                WindowQueues queues = lv2.windowQueues();
                if (plugin != attached) {
                    attached = plugin;
                    queues.setOpen(true);
                }
                job.accept(queues);
            }
        });
    }

    @Override
    public void raise() {
        requireNonNull(pipe).send(UiMessage.of(UiMessage.Kind.SHOW, 0, 0));
    }

    /** Closes the window. The messages that it sends while closing still reach the plugin. */
    @Override
    public void close() {
        try (UiPipe window = pipe) {
            if (window != null) {
                withQueues(queues -> queues.setOpen(false));
                window.closeInput();
                for (long waited = 0; waited < CLOSE_TIMEOUT_MILLIS && !window.hasEnded(); waited += FRAME_MILLIS) {
                    receiveFor(window, FRAME_MILLIS);
                }
                checkState();
            }
        } catch (IOException | HostException gone) {
            // The window or the instance has gone already, so there is nothing left to pass on.
        }
    }
}

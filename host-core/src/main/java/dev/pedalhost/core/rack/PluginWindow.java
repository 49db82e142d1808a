package dev.pedalhost.core.rack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.Window;
import dev.pedalhost.core.plugin.WindowExtension;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens and closes an instance's own window, and serves it on a thread of its own. Any thread but the control thread.
 */
public final class PluginWindow {
    private static final long FRAME_MILLIS = 30;
    private static final long START_SECONDS = 30;

    private final Instance instance;
    private final PluginSupervisor supervisor;
    private final HostContext context;
    private final int sampleRate;
    private final Rack.Configurer configurer;
    private final AtomicReference<@Nullable Session> session = new AtomicReference<>();

    /** The state of one window, from the request to open it until it has closed. */
    private static final class Session {
        final CompletableFuture<Boolean> opened = new CompletableFuture<>();
        final CompletableFuture<Boolean> ended = new CompletableFuture<>();
        final AtomicBoolean wantedInFront = new AtomicBoolean();
        volatile boolean dismissed;
    }

    PluginWindow(
            Instance instance,
            PluginSupervisor supervisor,
            HostContext context,
            int sampleRate,
            Rack.Configurer configurer) {
        this.instance = instance;
        this.supervisor = supervisor;
        this.context = context;
        this.sampleRate = sampleRate;
        this.configurer = configurer;
    }

    public boolean isOpen() {
        Session present = session.get();
        return present != null && present.opened.isDone();
    }

    /**
     * Opens the window, and returns once it is on the screen. A window that is open already is brought to the front.
     */
    public void show() {
        if (!instance.info().has(PluginInfo.Trait.WINDOW)) {
            throw cannotShow("its plugin has none");
        }
        if (Objects.requireNonNullElse(System.getenv("DISPLAY"), "").isEmpty()) {
            throw cannotShow("there is no display; start the host with DISPLAY set");
        }
        Session closing = session.get();
        if (closing != null && closing.dismissed) {
            closing.ended.join();
        }
        Session fresh = new Session();
        Session present = session.compareAndExchange(null, fresh);
        if (present == null) {
            Threads.start("window", () -> run(fresh));
        } else {
            present.wantedInFront.set(true);
        }
        try {
            (present == null ? fresh : present).opened.join();
        } catch (CompletionException e) {
            throw cannotShow(String.valueOf(requireNonNull(e.getCause()).getMessage()));
        }
    }

    private HostException cannotShow(String cause) {
        return new HostException(
                Reason.NO_UI, "cannot open the window of instance " + instance.number() + ": " + cause);
    }

    /** Closes the window, and returns once it has gone. */
    public void hide() {
        Session present = dismiss();
        if (present != null) {
            present.ended.join();
        }
    }

    /** Asks the window to close, without waiting. Returns its session, or null if there is no window. Any thread. */
    @Nullable
    Session dismiss() {
        Session present = session.get();
        if (present != null) {
            present.dismissed = true;
        }
        return present;
    }

    private void run(Session own) {
        Exception failure = new IOException("the host failed");
        try (Window window = context.control().call(this::make)) {
            window.start();
            awaitShown(window, own);
            context.events().report(new HostEvent.WindowChanged(instance.number(), true));
            own.opened.complete(true);
            while (!own.dismissed && window.serve(FRAME_MILLIS)) {
                if (own.wantedInFront.getAndSet(false)) {
                    window.raise();
                }
            }
        } catch (IOException | HostException e) {
            failure = e;
            if (own.opened.isDone() && !own.dismissed) {
                context.events().warn("the window of instance " + instance.number() + " has gone: " + e.getMessage());
            }
        } finally {
            session.set(null);
            if (!own.opened.completeExceptionally(failure)) {
                context.events().report(new HostEvent.WindowChanged(instance.number(), false));
            }
            own.ended.complete(true);
        }
    }

    private static void awaitShown(Window window, Session own) throws IOException {
        for (long began = System.nanoTime(); !window.isShown(); ) {
            if (own.dismissed || !window.serve(FRAME_MILLIS)) {
                throw new IOException("it was closed while it opened");
            }
            if (System.nanoTime() - began > TimeUnit.SECONDS.toNanos(START_SECONDS)) {
                throw new IOException("it did not come up in " + START_SECONDS + " seconds");
            }
        }
    }

    private Window make() {
        if (instance.controls().gone) {
            throw HostException.refused("it has just been removed");
        }
        instance.state().captureIfUnknown();
        if (instance.plugin()
                .require(WindowExtension.class, "its plugin has none")
                .needsIsolation()) {
            instance.isolation().requireForWindow();
        }
        return instance.plugin()
                .require(WindowExtension.class, "its plugin has none")
                .openWindow(new Owner());
    }

    private final class Owner implements Window.Owner {
        @Override
        public String title() {
            String name =
                    instance.displayName().isEmpty() ? instance.info().summary().name() : instance.displayName();
            return name + " (" + instance.number() + ")";
        }

        @Override
        public int sampleRate() {
            return sampleRate;
        }

        @Override
        public float value(PortInfo control) {
            return instance.outputs().value(control);
        }

        @Override
        public void set(PortInfo port, float value) {
            if (port.designation() == PortInfo.Designation.ENABLED) {
                instance.controls().get(Control.BYPASS).set(value > 0 ? 0 : 1);
            } else {
                instance.controls().get(port.symbol()).set(value);
            }
        }

        @Override
        public void configure(String key, String value) {
            attempt(() -> configurer.configure(instance.number(), key, value));
        }

        @Override
        public void selectProgram(String uri) {
            attempt(() -> {
                instance.state().loadPreset(uri);
                context.events().report(new HostEvent.ProgramSelected(instance.number(), uri));
            });
        }

        @Override
        public void setFile(String property, Path file) {
            attempt(() -> {
                PropertyInfo known = instance.state().property(property);
                if (known.type() == PropertyType.PATH) {
                    instance.state().setProperty(known, new PropertyValue.Text(PropertyType.PATH, file.toString()));
                }
            });
        }

        @Override
        public void sendMidi(int status, int first, int second) {
            attempt(() -> instance.midi().send(status, first, second));
        }

        /**
         * Runs a request of the window on the control thread, unless the instance has been removed, since its number
         * may then be another instance's. A refusal becomes a warning and leaves the window open.
         */
        private void attempt(Runnable request) {
            try {
                context.control().run(() -> {
                    if (!instance.controls().gone) {
                        request.run();
                    }
                });
            } catch (HostException e) {
                context.events().warn(e.explanation());
            }
        }

        @Override
        public void withPlugin(Consumer<Plugin> job) {
            supervisor.withPlugin(job);
        }

        @Override
        public void stateChanged() {
            instance.state().mayHaveChanged();
        }
    }
}

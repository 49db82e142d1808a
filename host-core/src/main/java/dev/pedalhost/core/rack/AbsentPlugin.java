package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.files.AtomicFolder;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Stands for a plugin that is set aside or could not be started again. It keeps the saved state that was meant for it. */
final class AbsentPlugin implements Plugin {
    private static final State NOTHING = new State() {
        @Override
        public Map<String, Float> values() {
            return Map.of();
        }

        @Override
        public void close() {}
    };

    private final boolean hadState;
    private @Nullable Path stateFolder;

    /** {@code hadState} is whether the plugin before it had. What was last saved of that then stays. */
    AbsentPlugin(boolean hadState) {
        this.hadState = hadState;
    }

    private static HostException refusal() {
        return HostException.refused("this instance's plugin is not running; remove it, and add it again");
    }

    @Override
    public Handle processor() {
        throw refusal();
    }

    @Override
    public boolean dependsOnPeriod() {
        return false;
    }

    @Override
    public boolean canRunEmpty() {
        return false;
    }

    @Override
    public void setProperty(String uri, PropertyValue value) {
        throw refusal();
    }

    @Override
    public void requestProperty(@Nullable String uri) {
        throw refusal();
    }

    @Override
    public @Nullable HostEvent decode(int instance, ByteBuffer message) {
        return null;
    }

    @Override
    public String configure(String key, String value) {
        throw refusal();
    }

    @Override
    public Window openWindow(Window.Owner owner) {
        throw refusal();
    }

    @Override
    public boolean hasState() {
        return hadState || stateFolder != null;
    }

    @Override
    public State capture() {
        return NOTHING;
    }

    @Override
    public State readPreset(String uri) {
        throw refusal();
    }

    @Override
    public @Nullable State readState(Path folder) {
        stateFolder = Files.isDirectory(folder) ? folder : stateFolder;
        return null;
    }

    @Override
    public void restore(State state) {}

    @Override
    public void savePreset(String label, Path folder, String file, Map<String, Float> values) {
        throw refusal();
    }

    @Override
    public void saveState(Path folder) {
        saveWhole(folder, folder);
    }

    @Override
    public void saveWhole(Path folder, Path replaced) {
        Path kept = Objects.requireNonNullElse(stateFolder, replaced);
        try {
            if (Files.isDirectory(kept) && !kept.equals(folder)) {
                AtomicFolder.carryOver(kept, Files.createDirectories(folder), name -> true);
            }
        } catch (IOException e) {
            throw HostException.cannot("copy " + kept, e);
        }
    }

    @Override
    public void abandon() {}

    @Override
    public void close() {}
}

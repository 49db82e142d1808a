package dev.pedalhost.core.plugin.clap;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One created CLAP plugin, and the calls that its main thread may make. Main thread only. */
final class ClapInstance implements AutoCloseable {
    static final int MAX_PARAMETERS = 65_536;

    // The places in ClapPlugin of clap_abi.h.
    private static final int INIT = 2;
    private static final int DESTROY = 3;
    private static final int ACTIVATE = 4;
    private static final int DEACTIVATE = 5;
    private static final int GET_EXTENSION = 10;
    private static final int ON_MAIN_THREAD = 11;

    // The places in clap_plugin_params.
    private static final int GET_VALUE = 2;
    private static final int VALUE_TO_TEXT = 3;
    private static final int FLUSH = 5;

    private static final int TEXT_BYTES = 256;

    static {
        KernelApi.bind(ClapInstance.class);
    }

    final ClapHost host;
    private final Functions plugin;
    private final Map<String, Optional<Functions>> extensions = new HashMap<>();
    private boolean active;

    ClapInstance(Path file, String id, @Nullable Node node) {
        ClapLibrary library = ClapLibrary.of(file);
        host = new ClapHost(node);
        Pointer made = library.create(host, id);
        if (made == null) {
            host.close();
            throw new HostException(Reason.INSTANTIATION_FAILED, file + " made no instance of " + id);
        }
        plugin = new Functions(made, made);
        if (!plugin.test(INIT)) {
            close();
            throw new HostException(Reason.INSTANTIATION_FAILED, id + " in " + file + " does not start");
        }
    }

    Pointer pointer() {
        return plugin.self();
    }

    /** Returns an extension by its name without "clap.", if the plugin has it. */
    Optional<Functions> extension(String name) {
        return extensions.computeIfAbsent(
                name,
                key -> Optional.ofNullable(plugin.pointer(GET_EXTENSION, "clap." + name))
                        .map(struct -> new Functions(struct, pointer())));
    }

    @Nullable
    Pointer flushFunction() {
        return extension("params").map(params -> params.addressOf(FLUSH)).orElse(null);
    }

    boolean activate(int sampleRate, int maxFrames) {
        active = plugin.test(ACTIVATE, (double) sampleRate, 1, maxFrames);
        return active;
    }

    boolean isActive() {
        return active;
    }

    void deactivate() {
        if (active) {
            plugin.call(DEACTIVATE);
        }
        active = false;
    }

    int latency() {
        return extension("latency").map(latency -> latency.number(0)).orElse(0);
    }

    /** Makes the calls that are due: the one that it has asked for, and those of its timers and files. */
    void serve() {
        if (host.takeRequest(ClapHost.REQUEST_CALLBACK)) {
            plugin.call(ON_MAIN_THREAD);
        }
        extension("timer-support").ifPresent(host::fireTimers);
        extension("posix-fd-support").ifPresent(host::pollFiles);
    }

    /** Returns a parameter's value, or NaN if the plugin does not tell. */
    float valueOf(int id) {
        double[] value = {0};
        return extension("params")
                        .filter(params -> params.test(GET_VALUE, id, value))
                        .isPresent()
                ? (float) value[0]
                : Float.NaN;
    }

    String textOf(int id, double value) {
        byte[] text = new byte[TEXT_BYTES];
        boolean known = extension("params")
                .filter(params -> params.test(VALUE_TO_TEXT, id, value, text, TEXT_BYTES - 1))
                .isPresent();
        return known ? Native.toString(text, "UTF-8").strip() : "";
    }

    /** Returns its state, which is empty if it keeps none. */
    byte[] save() {
        Pointer function = extension("state").map(state -> state.addressOf(0)).orElse(null);
        int[] size = {0};
        Pointer bytes = function == null ? null : ph_clap_save(pointer(), function, size);
        byte[] state = bytes == null ? new byte[0] : bytes.getByteArray(0, Math.max(0, size[0]));
        if (bytes != null) {
            Natives.free(bytes);
        }
        if (size[0] < 0) {
            throw HostException.refused("the plugin does not give its state");
        }
        return state;
    }

    void load(byte[] state) {
        Pointer function =
                extension("state").map(functions -> functions.addressOf(1)).orElse(null);
        if (state.length > 0 && function != null && ph_clap_load(pointer(), function, state, state.length) == 0) {
            throw HostException.refused("the plugin refuses that state");
        }
    }

    @Override
    public void close() {
        deactivate();
        plugin.call(DESTROY);
        host.close();
    }

    private static native @Nullable Pointer ph_clap_save(Pointer plugin, Pointer function, int[] size);

    private static native int ph_clap_load(Pointer plugin, Pointer function, byte[] bytes, int size);
}

package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.plugin.Plugin;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A plugin state or preset that lilv holds in memory. */
final class Lv2State extends Handle implements Plugin.State {
    /** The folder of saved state that this was read from, or null if it came from elsewhere. */
    @Nullable
    StateFolder folder;

    Lv2State(@Nullable Pointer state) {
        super(state, Lilv::lilv_state_free);
    }

    /** Reads a state from a file. Returns null if the file is valid Turtle but has no state under its own URI. */
    static @Nullable Lv2State read(World world, Path file, Reason onFailure) {
        String problem = Turtle.problem(file);
        if (problem != null) {
            throw new HostException(onFailure, problem);
        }
        Pointer state = Lilv.lilv_state_new_from_file(
                world.borrow(), Urids.MAP, null, file.toAbsolutePath().toString());
        return state == null ? null : new Lv2State(state);
    }

    boolean hasProperties() {
        return Lilv.lilv_state_get_num_properties(borrow()) > 0;
    }

    /** Returns the URI of the plugin that the state is for, or the empty string if the state names none. */
    String pluginUri() {
        Pointer plugin = Lilv.lilv_state_get_plugin_uri(borrow());
        return plugin == null ? "" : World.text(plugin);
    }

    @Override
    public Map<String, Float> values() {
        Map<String, Float> values = new LinkedHashMap<>();
        Lilv.ValueSetter collect = (symbol, unused, value, size, urid) -> {
            PropertyType type = Atoms.typeOf(Urids.uri(urid));
            if (type != null && type.isNumber() && size == Atoms.widthOf(type)) {
                float number = Atoms.number(type, value.getByteBuffer(0, size)).floatValue();
                if (!Float.isNaN(number)) {
                    values.put(symbol, number);
                }
            }
        };
        Lilv.lilv_state_emit_port_values(borrow(), collect, null);
        return values;
    }
}

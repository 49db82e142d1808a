package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.NativeLongByReference;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Structs;
import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A state that lilv holds, on its way from or to Turtle. It must not outlive its world.
 *
 * <p>lilv exchanges a state's entries only with a plugin, so it is given a proxy in the place of one.
 */
final class LilvState extends Handle {
    interface ExtensionData extends Callback {
        @Nullable
        Pointer invoke(Pointer uri);
    }

    interface Transfer extends Callback {
        int invoke(@Nullable Pointer instance, Pointer function, Pointer state, int flags, @Nullable Pointer features);
    }

    LilvState(@Nullable Pointer state) {
        super(state, Lilv::lilv_state_free);
    }

    /** Reads a state from a file. Returns null if the file is valid Turtle but has no state under its own URI. */
    static @Nullable LilvState read(World world, Path file, Reason onFailure) {
        String problem = Turtle.problem(file);
        if (problem != null) {
            throw new HostException(onFailure, problem);
        }
        Pointer state = Lilv.lilv_state_new_from_file(
                world.borrow(), Urids.MAP, null, file.toAbsolutePath().toString());
        return state == null ? null : new LilvState(state);
    }

    /** Reads the state that was saved into a folder. Returns null if the folder holds none for this plugin. */
    static @Nullable Lv2State readSaved(World world, Path folder, String plugin, Set<String> textKeys) {
        Path file = folder.resolve(Lv2Plugin.STATE_FILE);
        if (!Files.exists(file)) {
            return null;
        }
        try (LilvState saved = read(world, file, Reason.REFUSED)) {
            if (saved == null) {
                throw HostException.refused(file + " holds no state");
            }
            // Another plugin's state is ignored: folders of removed instances are left behind, and their numbers are
            // used again.
            return saved.pluginUri().isEmpty() || saved.pluginUri().equals(plugin)
                    ? saved.copy(new StateFolder(folder), textKeys)
                    : null;
        }
    }

    /** Makes a state of a plugin that holds these entries and control values. */
    static LilvState of(Pointer plugin, Map<String, StateValue> entries, Map<String, Float> values) {
        Memory number = new Memory(Float.BYTES);
        Lilv.ValueGetter getter = (symbol, unused, size, type) -> {
            Float value = values.get(symbol);
            size.setInt(0, Float.BYTES);
            type.setInt(0, Urids.of(Uris.ATOM + "Float"));
            number.setFloat(0, value == null ? 0 : value);
            return value == null ? null : number;
        };
        Transfer save = (unused, store, state, flags, features) -> {
            entries.forEach((key, value) -> {
                if (value.isPlainData()) {
                    try (Memory body = value.toNative()) {
                        Function.getFunction(store).invokeInt(new Object[] {
                            state, Urids.of(key), body, new NativeLong(value.size()), value.type(), value.flags()
                        });
                    }
                }
            });
            return 0;
        };
        List<LilvState> made = new ArrayList<>();
        withProxy(
                save,
                proxy -> made.add(new LilvState(Lilv.lilv_state_new_from_instance(
                        plugin,
                        proxy,
                        Urids.MAP,
                        null,
                        null,
                        null,
                        null,
                        values.isEmpty() ? null : getter,
                        null,
                        StateValue.POD_AND_PORTABLE,
                        null))));
        return made.get(0);
    }

    /** Returns the URI of the plugin that the state is for, or the empty string if the state names none. */
    String pluginUri() {
        Pointer plugin = Lilv.lilv_state_get_plugin_uri(borrow());
        return plugin == null ? "" : World.text(plugin);
    }

    /** Copies the state into Java's memory. {@link Lv2State} explains the parameters. */
    Lv2State copy(@Nullable StateFolder folder, Set<String> textKeys) {
        return Lv2State.ofSaved(values(), entries(), folder, textKeys);
    }

    private Map<String, Float> values() {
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

    private Map<String, StateValue> entries() {
        StoredEntries collect = new StoredEntries();
        Transfer restore = (unused, retrieve, state, flags, features) -> {
            NativeLongByReference size = new NativeLongByReference();
            IntByReference type = new IntByReference();
            IntByReference valueFlags = new IntByReference();
            for (int key : Urids.keysOf(retrieve, state)) {
                Pointer value =
                        Function.getFunction(retrieve).invokePointer(new Object[] {state, key, size, type, valueFlags});
                collect.invoke(null, key, value, size.getValue(), type.getValue(), valueFlags.getValue());
            }
            return 0;
        };
        withProxy(
                restore,
                proxy -> Lilv.lilv_state_restore(borrow(), proxy, null, null, StateValue.POD_AND_PORTABLE, null));
        return collect.entries(pluginUri());
    }

    /** Runs a call of lilv with an instance whose save and restore are both {@code transfer}. */
    private static void withProxy(Transfer transfer, Consumer<Pointer> lilv) {
        Pointer function = CallbackReference.getFunctionPointer(transfer);
        @Nullable Pointer[] functions = new Pointer[Lv2Structs.STATE_POINTERS];
        Arrays.fill(functions, function);
        Memory stateInterface = Structs.of(functions);
        ExtensionData extensionData = uri -> stateInterface;
        @Nullable Pointer[] descriptorFields = new Pointer[Lv2Structs.DESCRIPTOR_POINTERS];
        descriptorFields[Lv2Structs.DESCRIPTOR_EXTENSION_DATA] = CallbackReference.getFunctionPointer(extensionData);
        Memory descriptor = Structs.of(descriptorFields);
        @Nullable Pointer[] instanceFields = new Pointer[Lv2Structs.INSTANCE_POINTERS];
        instanceFields[Lv2Structs.INSTANCE_LV2_DESCRIPTOR] = descriptor;
        Memory instance = Structs.of(instanceFields);
        try {
            lilv.accept(instance);
        } finally {
            Reference.reachabilityFence(List.of(transfer, extensionData, descriptor, instance));
        }
    }
}

package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Callback;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import org.jspecify.annotations.Nullable;

/** Binds the functions of lilv, and of serd, the Turtle parser that lilv uses. */
final class Lilv {
    static {
        Natives.bind(Lilv.class, "liblilv-0.so.0", "liblilv-0-0");
    }

    private Lilv() {}

    interface ValueGetter extends Callback {
        @Nullable
        Pointer invoke(String symbol, @Nullable Pointer unused, Pointer size, Pointer type);
    }

    interface ValueSetter extends Callback {
        void invoke(String symbol, @Nullable Pointer unused, Pointer value, int size, int type);
    }

    interface ErrorSink extends Callback {
        int invoke(@Nullable Pointer unused, Pointer error);
    }

    static native @Nullable Pointer lilv_world_new();

    static native void lilv_world_free(Pointer world);

    static native void lilv_world_load_bundle(Pointer world, Pointer bundle);

    static native int lilv_world_unload_bundle(Pointer world, Pointer bundle);

    static native void lilv_world_load_specifications(Pointer world);

    static native int lilv_world_load_resource(Pointer world, Pointer resource);

    static native int lilv_world_unload_resource(Pointer world, Pointer resource);

    static native @Nullable Pointer lilv_world_find_nodes(
            Pointer world, @Nullable Pointer subject, Pointer predicate, @Nullable Pointer object);

    static native Pointer lilv_world_get_all_plugins(Pointer world);

    static native @Nullable Pointer lilv_new_uri(Pointer world, String uri);

    static native @Nullable Pointer lilv_new_file_uri(Pointer world, @Nullable String host, String path);

    static native void lilv_node_free(Pointer node);

    static native Pointer lilv_node_as_string(Pointer node);

    static native void lilv_nodes_free(Pointer nodes);

    static native @Nullable Pointer lilv_nodes_begin(Pointer nodes);

    static native @Nullable Pointer lilv_nodes_next(Pointer nodes, Pointer iterator);

    static native Pointer lilv_nodes_get(Pointer nodes, Pointer iterator);

    static native @Nullable Pointer lilv_plugins_begin(Pointer plugins);

    static native @Nullable Pointer lilv_plugins_next(Pointer plugins, Pointer iterator);

    static native Pointer lilv_plugins_get(Pointer plugins, Pointer iterator);

    static native @Nullable Pointer lilv_plugins_get_by_uri(Pointer plugins, Pointer uri);

    static native Pointer lilv_plugin_get_uri(Pointer plugin);

    static native Pointer lilv_plugin_get_bundle_uri(Pointer plugin);

    static native @Nullable Pointer lilv_plugin_get_library_uri(Pointer plugin);

    static native Pointer lilv_plugin_get_data_uris(Pointer plugin);

    static native @Nullable Pointer lilv_plugin_get_value(Pointer plugin, Pointer predicate);

    static native @Nullable Pointer lilv_plugin_get_author_name(Pointer plugin);

    static native int lilv_plugin_get_num_ports(Pointer plugin);

    static native Pointer lilv_plugin_get_port_by_index(Pointer plugin, int index);

    static native Pointer lilv_port_get_node(Pointer plugin, Pointer port);

    static native @Nullable Pointer lilv_plugin_instantiate(Pointer plugin, double rate, Pointer features);

    static native void lilv_instance_free(Pointer instance);

    static native @Nullable Pointer lilv_state_new_from_world(Pointer world, Pointer map, Pointer subject);

    static native @Nullable Pointer lilv_state_new_from_file(
            Pointer world, Pointer map, @Nullable Pointer subject, String path);

    static native @Nullable Pointer lilv_state_new_from_instance(
            Pointer plugin,
            Pointer instance,
            Pointer map,
            @Nullable String scratchDir,
            @Nullable String copyDir,
            @Nullable String linkDir,
            @Nullable String saveDir,
            @Nullable ValueGetter values,
            @Nullable Pointer unused,
            int flags,
            @Nullable Pointer features);

    static native void lilv_state_free(Pointer state);

    static native @Nullable Pointer lilv_state_get_plugin_uri(Pointer state);

    static native void lilv_state_set_label(Pointer state, String label);

    static native void lilv_state_emit_port_values(Pointer state, ValueSetter values, @Nullable Pointer unused);

    static native void lilv_state_restore(
            Pointer state,
            Pointer instance,
            @Nullable ValueSetter values,
            @Nullable Pointer unused,
            int flags,
            @Nullable Pointer features);

    static native int lilv_state_save(
            Pointer world, Pointer map, Pointer unmap, Pointer state, @Nullable String uri, String dir, String file);

    static native @Nullable Pointer lilv_state_to_string(
            Pointer world, Pointer map, Pointer unmap, Pointer state, String uri, @Nullable String base);

    static native void lilv_free(Pointer memory);

    static native Pointer serd_reader_new(
            int syntax,
            @Nullable Pointer handle,
            @Nullable Pointer freeHandle,
            @Nullable Pointer baseSink,
            @Nullable Pointer prefixSink,
            @Nullable Pointer statementSink,
            @Nullable Pointer endSink);

    static native void serd_reader_set_error_sink(Pointer reader, ErrorSink sink, @Nullable Pointer unused);

    static native int serd_reader_read_string(Pointer reader, byte[] text);

    static native void serd_reader_free(Pointer reader);
}

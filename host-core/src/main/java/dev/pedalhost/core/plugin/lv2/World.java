package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.KernelApi;
import dev.pedalhost.core.platform.natives.Natives;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A lilv world, which holds the RDF data that has been read and answers queries about it. */
final class World extends Handle {
    private final Map<String, Pointer> terms = new HashMap<>();
    private final Thread owner = Thread.currentThread();
    private boolean hasSpecifications;

    World() {
        super(Lilv.lilv_world_new(), Lilv::lilv_world_free);
    }

    /** Lends the pointer for one lilv call. lilv is not thread-safe, so only the thread that made the world may. */
    @Override
    public Pointer borrow() {
        assert Thread.currentThread() == owner;
        return super.borrow();
    }

    /** Returns the cached node for a URI of the vocabulary. The world owns it. */
    Pointer term(String uri) {
        Pointer node = terms.get(uri);
        if (node == null) {
            node = KernelApi.allocated(Lilv.lilv_new_uri(borrow(), uri));
            terms.put(uri, node);
        }
        return node;
    }

    /** Returns a new node for any URI. The caller must close it. */
    Handle node(String uri) {
        return new Handle(Lilv.lilv_new_uri(borrow(), uri), Lilv::lilv_node_free);
    }

    Handle bundleNode(Path folder) {
        return new Handle(Lilv.lilv_new_file_uri(borrow(), null, folder + "/"), Lilv::lilv_node_free);
    }

    void loadBundle(Path folder) {
        try (Handle bundle = bundleNode(folder)) {
            Lilv.lilv_world_load_bundle(borrow(), bundle.borrow());
        }
    }

    /** Reads the definitions of LV2's own terms, which few plugins need. */
    void loadSpecifications() {
        if (!hasSpecifications) {
            hasSpecifications = true;
            Lilv.lilv_world_load_specifications(borrow());
        }
    }

    /**
     * Returns the plugin with this URI, or null if there is none. The world owns it, and keeps it valid even after its
     * bundle is unloaded.
     */
    @Nullable
    Pointer plugin(String uri) {
        if (!Uris.isUri(uri)) {
            return null;
        }
        try (Handle node = node(uri)) {
            return Lilv.lilv_plugins_get_by_uri(Lilv.lilv_world_get_all_plugins(borrow()), node.borrow());
        }
    }

    List<Pointer> plugins() {
        Pointer all = Lilv.lilv_world_get_all_plugins(borrow());
        List<Pointer> plugins = new ArrayList<>();
        for (Pointer at = Lilv.lilv_plugins_begin(all); at != null; at = Lilv.lilv_plugins_next(all, at)) {
            plugins.add(Lilv.lilv_plugins_get(all, at));
        }
        return plugins;
    }

    /** Reads each object of a predicate. The nodes are valid inside {@code reader} only. */
    <T> List<T> each(Pointer subject, String predicate, Function<Pointer, T> reader) {
        return consume(Lilv.lilv_world_find_nodes(borrow(), subject, term(predicate), null), reader);
    }

    <T> List<T> eachSubject(String predicate, Pointer object, Function<Pointer, T> reader) {
        return consume(Lilv.lilv_world_find_nodes(borrow(), null, term(predicate), object), reader);
    }

    List<String> texts(Pointer subject, String predicate) {
        return each(subject, predicate, World::text);
    }

    /** Returns the first value of the first predicate that has one, or an empty string if none has. */
    String first(Pointer subject, String... predicates) {
        for (String predicate : predicates) {
            List<String> found = texts(subject, predicate);
            if (!found.isEmpty()) {
                return found.get(0);
            }
        }
        return "";
    }

    /** Returns the value that {@link #first} finds as a number, or NaN if it is no finite number. */
    float number(Pointer subject, String... predicates) {
        String text = first(subject, predicates);
        try {
            float value = switch (text) {
                case "" -> Float.NaN;
                case "true" -> 1;
                case "false" -> 0;
                default -> Float.parseFloat(text);
            };
            return Float.isFinite(value) ? value : Float.NaN;
        } catch (NumberFormatException e) {
            return Float.NaN;
        }
    }

    static String text(Pointer node) {
        return Natives.text(Lilv.lilv_node_as_string(node));
    }

    /** Reads a collection and frees it. */
    static <T> List<T> consume(@Nullable Pointer nodes, Function<Pointer, T> reader) {
        if (nodes == null) {
            return List.of();
        }
        try {
            return read(nodes, reader);
        } finally {
            Lilv.lilv_nodes_free(nodes);
        }
    }

    static <T> List<T> read(Pointer nodes, Function<Pointer, T> reader) {
        List<T> values = new ArrayList<>();
        for (Pointer at = Lilv.lilv_nodes_begin(nodes); at != null; at = Lilv.lilv_nodes_next(nodes, at)) {
            values.add(reader.apply(Lilv.lilv_nodes_get(nodes, at)));
        }
        return values;
    }

    @Override
    public void close() {
        terms.values().forEach(Lilv::lilv_node_free);
        terms.clear();
        super.close();
    }
}

package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.platform.natives.Natives;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds and reads presets. */
final class Presets {
    private final World world;

    /** Maps the URI of each preset that the world has loaded to the files that it came from. */
    private final Map<String, List<String>> loaded = new HashMap<>();

    Presets(World world) {
        this.world = world;
    }

    List<PresetInfo> of(Pointer plugin) {
        List<PresetInfo> presets = new ArrayList<>();
        for (String uri : world.eachSubject(Uris.CORE + "appliesTo", Lilv.lilv_plugin_get_uri(plugin), World::text)) {
            if (Uris.isUri(uri)) {
                try (Handle node = world.node(uri)) {
                    if (isPreset(node)) {
                        presets.add(new PresetInfo(uri, labelOf(uri, node)));
                    }
                }
            }
        }
        presets.sort(Comparator.comparing(PresetInfo::label).thenComparing(PresetInfo::uri));
        return presets;
    }

    private boolean isPreset(Handle node) {
        return world.texts(node.borrow(), Uris.RDF + "type").contains(Uris.PRESET);
    }

    private String labelOf(String uri, Handle node) {
        if (world.first(node.borrow(), Uris.RDFS + "label").isEmpty()) {
            load(uri, node);
        }
        String label = world.first(node.borrow(), Uris.RDFS + "label");
        return label.isEmpty() ? uri : label;
    }

    private void load(String uri, Handle node) {
        if (loaded.putIfAbsent(uri, world.texts(node.borrow(), Uris.RDFS + "seeAlso")) == null) {
            Lilv.lilv_world_load_resource(world.borrow(), node.borrow());
        }
    }

    /** Reads a preset. If the URI names a file, that file is read again, even if the world has loaded it before. */
    LilvState read(String uri) {
        if (!Uris.isUri(uri)) {
            throw new HostException(Reason.MALFORMED_PRESET_URI, "a preset is named by a URI, such as file:///a/b.ttl");
        }
        Path file = FileUris.fileOf(uri);
        LilvState state = file != null && Files.isRegularFile(file)
                ? LilvState.read(world, file, Reason.PRESET_NOT_LOADABLE)
                : null;
        if (state == null) {
            state = readFromWorld(uri);
        }
        if (state.pluginUri().isEmpty()) {
            state.close();
            throw new HostException(Reason.PRESET_NOT_LOADABLE, uri + " does not say which plugin it is for");
        }
        return state;
    }

    private LilvState readFromWorld(String uri) {
        try (Handle node = world.node(uri)) {
            if (!isPreset(node)) {
                List<String> known = world.eachSubject(Uris.RDF + "type", world.term(Uris.PRESET), World::text);
                throw new HostException(Reason.PRESET_NOT_LOADABLE, "there is no preset " + uri, uri, known);
            }
            for (String source : world.texts(node.borrow(), Uris.RDFS + "seeAlso")) {
                Path file = FileUris.fileOf(source);
                String problem = file == null || !source.endsWith(".ttl") ? null : Turtle.problem(file);
                if (problem != null) {
                    throw new HostException(Reason.PRESET_NOT_LOADABLE, problem);
                }
            }
            load(uri, node);
            return new LilvState(Lilv.lilv_state_new_from_world(world.borrow(), Urids.MAP, node.borrow()));
        }
    }

    /** Returns a preset as Turtle text without prefix lines. */
    String show(String uri) {
        try (LilvState state = read(uri);
                Handle text = new Handle(
                        Lilv.lilv_state_to_string(world.borrow(), Urids.MAP, Urids.UNMAP, state.borrow(), uri, null),
                        Lilv::lilv_free)) {
            return Natives.text(text.borrow());
        }
    }

    /**
     * Unloads the presets that came from a bundle. Otherwise lilv would keep their data, and mix it with the files'
     * next contents.
     */
    void forget(Path bundle) {
        loaded.entrySet().removeIf(preset -> {
            boolean inside =
                    preset.getValue().stream().map(FileUris::fileOf).anyMatch(f -> f != null && f.startsWith(bundle));
            if (inside) {
                try (Handle node = world.node(preset.getKey())) {
                    Lilv.lilv_world_unload_resource(world.borrow(), node.borrow());
                }
            }
            return inside;
        });
    }
}

package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.platform.files.FileUris;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Turns a plugin's RDF data into a {@link Description}. */
final class PluginReader {
    private static final String DOAP_NAME = "http://usefulinc.com/ns/doap#name";

    private final World world;
    private final Pointer plugin;
    private final Pointer subject;

    PluginReader(World world, Pointer plugin) {
        this.world = world;
        this.plugin = plugin;
        this.subject = Lilv.lilv_plugin_get_uri(plugin);
    }

    /** Returns the Turtle files that describe the plugin. */
    List<Path> files() {
        List<Path> files = new ArrayList<>();
        for (String uri : World.read(Lilv.lilv_plugin_get_data_uris(plugin), World::text)) {
            Path file = FileUris.fileOf(uri);
            if (file != null && uri.endsWith(".ttl")) {
                files.add(file);
            }
        }
        return files;
    }

    /** Returns the plugin's bundle, and any others that hold parts of its description, its prototype or its windows. */
    List<Path> bundles() {
        List<String> uris = new ArrayList<>(List.of(World.text(Lilv.lilv_plugin_get_bundle_uri(plugin))));
        uris.addAll(World.read(Lilv.lilv_plugin_get_data_uris(plugin), World::text));
        for (String part : List.of(Uris.CORE + "prototype", Uris.UI + "ui")) {
            uris.addAll(world.each(
                    subject,
                    part,
                    node -> world.first(node, Uris.RDFS + "seeAlso", Uris.CORE + "binary", Uris.UI + "binary")));
        }
        return uris.stream()
                .map(FileUris::fileOf)
                .filter(Objects::nonNull)
                .map(path -> Files.isDirectory(path) ? path : AtomicFiles.folderOf(path))
                .filter(folder -> Files.exists(folder.resolve("manifest.ttl")))
                .distinct()
                .toList();
    }

    PluginSummary summary() {
        // Querying the plugin instead of the world makes lilv load the plugin's files.
        List<String> types =
                World.consume(Lilv.lilv_plugin_get_value(plugin, world.term(Uris.RDF + "type")), World::text);
        String category = "";
        for (String type : types) {
            if (type.endsWith("Plugin") && (type.startsWith(Uris.CORE) || type.startsWith(Uris.MOD))) {
                String name = type.substring(type.indexOf('#') + 1, type.length() - "Plugin".length());
                category = name.length() > category.length() ? name : category;
            }
        }
        String uri = World.text(subject);
        String name = world.first(subject, DOAP_NAME, Uris.RDFS + "label");
        return new PluginSummary(uri, name.isEmpty() ? uri : name, category);
    }

    Description describe(int sampleRate) {
        PluginSummary summary = summary();
        Set<String> required = Set.copyOf(world.texts(subject, Uris.CORE + "requiredFeature"));
        Set<String> features = new HashSet<>(required);
        features.addAll(world.texts(subject, Uris.CORE + "optionalFeature"));
        PortReader ports = new PortReader(world, sampleRate);
        int count = Lilv.lilv_plugin_get_num_ports(plugin);
        for (int index = 0; index < count; index++) {
            ports.read(index, Lilv.lilv_port_get_node(plugin, Lilv.lilv_plugin_get_port_by_index(plugin, index)));
        }
        List<PropertyInfo> properties = properties();
        ports.choosePatchPort(!properties.isEmpty());
        List<String> obstacles = new ArrayList<>(ports.obstacles);
        if (count == 0 && !world.texts(subject, Uris.CORE + "port").isEmpty()) {
            obstacles.add("its ports are not numbered and named properly");
        }
        for (String option : world.texts(subject, Uris.OPTIONS + "requiredOption")) {
            if (!Options.KEYS.contains(option)) {
                obstacles.add("it requires the option " + option + ", which this host lacks");
            }
        }
        PluginInfo info = new PluginInfo(
                summary, author(), List.copyOf(ports.ports), properties, traits(features, ports.eventPorts.values()));
        Set<String> interfaces = Set.copyOf(world.texts(subject, Uris.CORE + "extensionData"));
        return new Description(
                plugin, info, ports.eventPorts, features, required, interfaces, String.join("; ", obstacles));
    }

    private Set<PluginInfo.Trait> traits(Set<String> features, Collection<Description.EventPort> eventPorts) {
        Set<PluginInfo.Trait> traits = EnumSet.noneOf(PluginInfo.Trait.class);
        if (features.contains(Uris.CORE + "isLive")) {
            traits.add(PluginInfo.Trait.LIVE);
        }
        for (Description.EventPort port : eventPorts) {
            if (port.takesPatches()) {
                traits.add(PluginInfo.Trait.PROPERTIES);
            }
        }
        if (!world.texts(subject, Uris.UI + "ui").isEmpty()) {
            traits.add(PluginInfo.Trait.WINDOW);
        }
        return Collections.unmodifiableSet(traits);
    }

    private String author() {
        Pointer name = Lilv.lilv_plugin_get_author_name(plugin);
        if (name == null) {
            return "";
        }
        String text = World.text(name);
        Lilv.lilv_node_free(name);
        return text;
    }

    private List<PropertyInfo> properties() {
        Map<String, PropertyInfo> byUri = new TreeMap<>();
        for (String access : List.of("readable", "writable")) {
            for (PropertyInfo property :
                    world.each(subject, Uris.PATCH + access, node -> property(node, access.equals("writable")))) {
                byUri.put(property.uri(), property);
            }
        }
        return List.copyOf(byUri.values());
    }

    private PropertyInfo property(Pointer node, boolean writable) {
        if (World.text(node).startsWith(Uris.EXT)) {
            world.loadSpecifications();
        }
        String uri = World.text(node);
        String label = world.first(node, Uris.RDFS + "label");
        PropertyType type = PropertyRanges.typeOf(world.texts(node, Uris.RDFS + "range"));
        return new PropertyInfo(
                uri,
                label.isEmpty() ? uri : label,
                type,
                writable,
                PortReader.range(world, node, 1),
                world.first(node, Uris.MOD + "fileTypes"));
    }
}

package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the RDF of a mod-ui pedalboard bundle. The names that it returns are relative to the bundle. */
public final class PedalboardGraph implements AutoCloseable {
    public static final String INGEN = "http://drobilla.net/ns/ingen#";

    private static final String MIDI = Uris.EXT + "midi#";
    private static final String PEDAL = "http://moddevices.com/ns/modpedal#";

    /**
     * One plugin instance. {@code number} is NaN if the pedalboard is from a version of mod-ui that did not store it. {@code preset} is the URI of its preset, or empty. */
    public record Block(String name, String plugin, float number, boolean enabled, String preset) {}

    /** A connection from the port {@code tail} to the port {@code head}, in Ingen's terms. */
    public record Arc(String tail, String head) {}

    /** A control's MIDI mapping. What the pedalboard leaves out is -1, or NaN for a bound. */
    public record Binding(int channel, int controller, float min, float max) {}

    /** The value of a control, such as {@code delay/feedback} or {@code :bpm}. It is NaN if only a mapping is stored. */
    public record Value(String port, float value, List<Binding> bindings) {}

    private final World world = new World();
    private final String base;
    private final Pointer subject;

    public PedalboardGraph(Path bundle) {
        try {
            Bundles.check(bundle);
            Path folder = bundle.toAbsolutePath().normalize();
            world.loadBundle(folder);
            List<Pointer> graphs = world.plugins();
            if (graphs.size() != 1) {
                throw HostException.refused(bundle + " is no mod-ui pedalboard");
            }
            PluginReader reader = new PluginReader(world, graphs.get(0));
            for (Path file : reader.files()) {
                String problem = Turtle.problem(file);
                if (problem != null) {
                    throw HostException.refused(problem);
                }
            }
            reader.summary(); // This makes lilv load the files.
            subject = Lilv.lilv_plugin_get_uri(graphs.get(0));
            base = World.text(Lilv.lilv_plugin_get_bundle_uri(graphs.get(0)));
            if (!world.texts(subject, Uris.RDF + "type").contains(INGEN + "Graph")) {
                throw HostException.refused(bundle + " is no mod-ui pedalboard");
            }
        } catch (RuntimeException e) {
            world.close();
            throw e;
        }
    }

    private String local(String uri) {
        return uri.startsWith(base) ? uri.substring(base.length()) : uri;
    }

    public List<Block> blocks() {
        return world.each(
                subject,
                INGEN + "block",
                block -> new Block(
                        local(World.text(block)),
                        world.first(block, Uris.CORE + "prototype", INGEN + "prototype"),
                        world.number(block, PEDAL + "instanceNumber"),
                        world.number(block, INGEN + "enabled") != 0,
                        presetOf(block)));
    }

    private String presetOf(Pointer block) {
        String uri = world.first(block, PEDAL + "preset");
        // mod-ui writes <> for no preset, which resolves to the pedalboard's own file.
        return uri.equals(World.text(subject)) || uri.equals(base) ? "" : uri;
    }

    /** Returns the title of each of the pedalboard's own MIDI ports, which for hardware is the name of the device. */
    public Map<String, String> midiPortTitles() {
        Map<String, String> titles = new HashMap<>();
        world.eachSubject(
                        Uris.RDF + "type",
                        world.term(Uris.EXT + "atom#AtomPort"),
                        port -> Map.entry(local(World.text(port)), world.first(port, Uris.CORE + "name")))
                .forEach(title -> titles.put(title.getKey(), title.getValue()));
        return titles;
    }

    public List<Arc> arcs() {
        return world.each(
                subject,
                INGEN + "arc",
                arc -> new Arc(local(world.first(arc, INGEN + "tail")), local(world.first(arc, INGEN + "head"))));
    }

    /** Returns the control values of all blocks and of the pedalboard itself. */
    public List<Value> values() {
        List<Value> values = new ArrayList<>(world.eachSubject(
                Uris.RDF + "type",
                world.term(Uris.CORE + "ControlPort"),
                port -> new Value(
                        local(World.text(port)),
                        world.number(port, INGEN + "value"),
                        world.each(port, MIDI + "binding", this::binding))));
        values.removeIf(value -> Float.isNaN(value.value()) && value.bindings().isEmpty());
        values.sort(Comparator.comparing(Value::port));
        return values;
    }

    private Binding binding(Pointer node) {
        return new Binding(
                whole(node, MIDI + "channel"),
                whole(node, MIDI + "controllerNumber"),
                world.number(node, Uris.CORE + "minimum"),
                world.number(node, Uris.CORE + "maximum"));
    }

    private int whole(Pointer node, String predicate) {
        float number = world.number(node, predicate);
        return Float.isNaN(number) ? -1 : (int) number;
    }

    @Override
    public void close() {
        world.close();
    }
}

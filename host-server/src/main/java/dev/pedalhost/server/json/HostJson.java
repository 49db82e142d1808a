package dev.pedalhost.server.json;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.board.edit.Chain;
import dev.pedalhost.core.board.file.SetList;
import dev.pedalhost.core.board.file.UserPresets;
import dev.pedalhost.core.live.Rig;
import dev.pedalhost.core.live.Tuner;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.mapping.midi.MidiOptions;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyStatus;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.InstanceIsolation;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.RunTime;
import dev.pedalhost.core.rack.routing.PortNames;
import dev.pedalhost.core.transport.Transport;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Builds the JSON that describes a running host: its instances, snapshots, ports, connections and status. */
public final class HostJson {
    private final Host host;

    public HostJson(Host host) {
        this.host = host;
    }

    public JsonArray instances() {
        return Json.array(host.rack().instances(), HostJson::summary);
    }

    private static Json summary(Instance instance) {
        RunTime time = instance.runTime();
        InstanceIsolation.ProcessInfo process = instance.isolation().process();
        return PluginJson.summary(
                        new Json().put("instance", instance.number()),
                        instance.info().summary())
                .put("display_name", instance.displayName())
                .put("active", instance.isActive())
                .put("bypassed", instance.controls().isBypassed())
                .put("bypass_mode", instance.controls().bypassMode())
                .put("isolation", instance.isolation().cause())
                .put(
                        "process",
                        process == null
                                ? null
                                : new Json().put("id", process.id()).put("late_blocks", process.lateBlocks()))
                .put("latency", instance.latency().frames())
                .put("stage", instance.stage())
                .put(
                        "health",
                        new Json()
                                .put("faults", instance.health().faults())
                                .put("cause", instance.health().cause())
                                .put("stopped", instance.health().stopped())
                                .put("bad_blocks", instance.faultCounters().badBlocks())
                                .put("bad_events", instance.faultCounters().badEvents())
                                .put("held_back", instance.faultCounters().suppressedMessages()))
                .put(
                        "run_time",
                        new Json()
                                .put("median_us", time.median() / 1000.0)
                                .put("p99_us", time.p99() / 1000.0)
                                .put("max_us", time.maximum() / 1000.0));
    }

    public Json instance(int number, UserPresets kept) {
        Instance instance = host.rack().get(number);
        List<PresetInfo> own = kept.list(instance);
        List<PresetInfo> presets = Stream.concat(own.stream(), host.catalogue().presets(instance).stream())
                .toList();
        Json configuration = new Json();
        instance.state().configuration().forEach(configuration::put);
        Control channel = instance.controls().find(Control.CHANNEL);
        Map<String, PropertyStatus> statuses = instance.state().propertyStatuses();
        return PluginJson.details(
                        summary(instance),
                        presets,
                        instance.info(),
                        port -> port(instance, port),
                        property -> PluginJson.property(property, requireNonNull(statuses.get(property.uri()))))
                .put("kept_presets", own.stream().map(PresetInfo::label).toList())
                .put("missing_files", instance.state().missingFiles())
                .put("program", instance.state().program())
                .put("configuration", configuration)
                .put("midi_channel", channel == null ? null : (Object) (int) channel.get())
                .put("window_open", instance.window().isOpen())
                .put("mix", instance.controls().get(Control.MIX).get())
                .put("level", instance.controls().get(Control.LEVEL).get())
                .put("midi_mappings", midiMappings(control -> control.instance() == number))
                .put("tempo_sync", tempoSync(number))
                .put(
                        "cv_mappings",
                        Json.array(
                                host.cv().mappings().stream()
                                        .filter(cv -> cv.control().instance() == number)
                                        .toList(),
                                cv -> new Json()
                                        .put("symbol", cv.control().symbol())
                                        .put("source", cv.source())
                                        .put("minimum", cv.min())
                                        .put("maximum", cv.max())
                                        .put("mode", cv.polarity().sign())));
    }

    private static Json port(Instance instance, PortInfo port) {
        Json json = PluginJson.port(port);
        if (port.type() == PortType.CONTROL) {
            json.put(
                    "value",
                    port.input()
                            ? instance.controls().get(port.symbol()).get()
                            : instance.outputs().value(port));
        }
        return json;
    }

    private JsonArray tempoSync(int instance) {
        return Json.array(
                host.tempoSync().mappings().stream()
                        .filter(each -> each.control().instance() == instance)
                        .toList(),
                each -> new Json()
                        .put("symbol", each.control().symbol())
                        .put("note", each.note().text())
                        .put("unit", each.unit()));
    }

    public Json tuner() {
        Tuner tuner = host.rig().tuner();
        HostEvent.Pitch pitch = tuner.latest();
        boolean heard = !pitch.note().isEmpty();
        return new Json()
                .put("on", tuner.isOn())
                .put("input", tuner.input())
                .put("note", heard ? pitch.note() : null)
                .put("cents", heard ? (Object) pitch.cents() : null)
                .put("hertz", heard ? (Object) pitch.hertz() : null);
    }

    private Json rig() {
        SetList list = host.setLists().current();
        return new Json()
                .put("volume", host.rack().control(Rack.TRANSPORT, Rig.VOLUME).get())
                .put("mute", host.rack().control(Rack.TRANSPORT, Rig.MUTE).get() > 0.5f)
                .put("tuner", host.rig().tuner().isOn())
                .put("tuner_input", host.rig().tuner().input())
                .put(
                        "tuner_reference",
                        host.rack().control(Rack.TRANSPORT, Rig.TUNER_REFERENCE).get())
                .put("set_list", list == null ? "" : list.path().toString())
                .put("midi_mappings", midiMappings(Control::belongsToRig));
    }

    /** Returns all mappings, with their controls' names and their options. */
    public JsonArray mappingList() {
        return Json.array(host.midi().mappings(), mapping -> {
            MidiOptions options = host.midi().optionsOf(mapping.control());
            PortInfo port = mapping.control().port();
            return mapping(mapping)
                    .put("smooth", options.smoothMillis())
                    .put("pickup", options.picksUp())
                    .put("reverse", options.reversed())
                    .put("list", options.list())
                    .put("instance", mapping.control().instance())
                    .put("name", port.name())
                    .put("switch", port.isSwitch() || port.is(PortInfo.Hint.TRIGGER));
        });
    }

    private JsonArray midiMappings(Predicate<Control> which) {
        return Json.array(
                host.midi().mappings().stream()
                        .filter(mapping -> which.test(mapping.control()))
                        .toList(),
                this::mapping);
    }

    private Json mapping(MidiMapping mapping) {
        return new Json()
                .put("symbol", mapping.control().symbol())
                .put("channel", mapping.source().channel())
                .put(
                        mapping.source().note() ? "note" : "controller",
                        mapping.source().number())
                .put("minimum", mapping.min())
                .put("maximum", mapping.max())
                .put("mode", host.midi().modeOf(mapping));
    }

    public Json chain() {
        Chain.Layout layout = host.chain().layout();
        Function<Integer, Json> writer = pedal ->
                new Json().put("instance", pedal).put("blend", layout.blends().get(pedal));
        return new Json()
                .put("inputs", layout.inputs())
                .put(
                        "steps",
                        layout.steps().stream()
                                .map(step -> Json.array(step, writer))
                                .toList())
                .put("outputs", layout.outputs());
    }

    public JsonArray snapshots() {
        return Json.array(
                host.snapshots().names(),
                name -> new Json()
                        .put("name", name)
                        .put("current", name.equals(host.snapshots().current())));
    }

    public JsonArray ports() {
        return Json.array(host.connections().ports(), port -> {
            Json json = new Json()
                    .put("name", port.name())
                    .put("type", port.type())
                    .put("direction", port.input() ? "input" : "output")
                    .put("physical", port.physical());
            return isInternal(port.name()) ? json.put("internal", true) : json;
        });
    }

    /** Returns whether a port is a plugin's event port that carries no MIDI. */
    private boolean isInternal(String port) {
        Instance instance = host.rack().find(PortNames.instanceOf(port));
        PortInfo info = instance == null ? null : PortNames.find(instance.info(), port);
        return info != null && info.is(PortInfo.Hint.NO_MIDI);
    }

    public JsonArray connections() {
        return Json.array(
                host.connections().all(),
                connection ->
                        new Json().put("source", connection.source()).put("destination", connection.destination()));
    }

    public Json status(String version) {
        Driver driver = host.driver();
        HostEvent.Load load = host.load().load();
        HostEvent.Xrun xrun = host.load().lastXrun();
        Transport.State transport = host.transport().state();
        return new Json()
                .put("version", version)
                .put("engine", driver.engine().name())
                .put("jack_running", !driver.isLost())
                .put("board", host.boards().name())
                .put("unsaved", host.boards().isUnsaved())
                .put("can_undo", host.history().canUndo())
                .put("can_redo", host.history().canRedo())
                .put("snapshot", host.snapshots().current())
                .put("absent_ports", host.boards().absentPorts())
                .put("problems", ProblemJson.of(host.boards().unplayed().problems()))
                .put("ringing_boards", host.boards().ringing())
                .put("sample_rate", driver.sampleRate())
                .put("period", driver.period())
                .put("realtime", driver.priority() > 0)
                .put("processing", host.isProcessing())
                .put("threads", driver.engine().threadsInUse())
                .put("pipeline", driver.engine().maxStages())
                .put("stages", driver.engine().stages())
                .put("latency", driver.engine().latency())
                .put("cpu_load", load.percent())
                .put("xruns", load.xruns())
                .put(
                        "last_xrun",
                        xrun == null
                                ? null
                                : new Json().put("instance", xrun.slowest()).put("run_us", xrun.runNanos() / 1000.0))
                .put("dropped_messages", host.droppedMessages())
                .put(
                        "transport",
                        new Json()
                                .put("rolling", transport.rolling())
                                .put("beats_per_bar", transport.beatsPerBar())
                                .put("bpm", transport.beatsPerMinute())
                                .put("sync", host.transport().sync())
                                .put("midi_clock_out", host.transport().sendsClock())
                                .put(
                                        "midi_mappings",
                                        midiMappings(control ->
                                                control.instance() == Rack.TRANSPORT && !control.belongsToRig())))
                .put("rig", rig())
                .put("instances", instances());
    }
}

package dev.pedalhost.core.board.file;

import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.Board.Setting;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiMode;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.plugin.ladspa.LadspaFormat;
import dev.pedalhost.core.rack.BypassMode;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a board from commands, without running any. Those that do more than describe a board are refused. */
final class BoardReader {
    private final Path folder;
    private final Map<Integer, Board.Unit> units = new LinkedHashMap<>();
    private final List<Board.Link> links = new ArrayList<>();
    private final List<Board.Midi> midi = new ArrayList<>();
    private final List<Board.Mode> modes = new ArrayList<>();
    private final List<Board.Cv> cv = new ArrayList<>();
    private final List<Board.Stored> snapshots = new ArrayList<>();
    private Board.@Nullable Tempo tempo;
    private String place = "";

    BoardReader(Path folder) {
        this.folder = folder;
    }

    Board read(Script script) {
        for (Script.Line line : script.lines()) {
            place = line.place();
            try {
                if (!readPlugin(line.call()) && !readRouting(line.call())) {
                    throw HostException.refused("a board may only describe a board, and '"
                            + line.call().command().name() + "' does not");
                }
            } catch (HostException e) {
                throw e.at(place);
            }
        }
        List<Board.Unit> finished = units.values().stream()
                .map(unit -> with(unit, unit.active(), List.copyOf(unit.settings())))
                .toList();
        return new Board(
                finished,
                List.copyOf(links),
                List.copyOf(midi),
                List.copyOf(modes),
                List.copyOf(cv),
                tempo,
                List.copyOf(snapshots));
    }

    private static Board.Unit with(Board.Unit unit, boolean active, List<Setting> settings) {
        return new Board.Unit(unit.place(), unit.number(), unit.uri(), unit.displayName(), active, settings);
    }

    private boolean readPlugin(Call call) {
        String command = call.command().name();
        switch (command) {
            case "add", "preload" -> add(call, command.equals("add"));
            case "multi_add", "multi_preload" ->
                call.entries(Args.PLUGINS).forEach(entry -> add(entry, command.equals("multi_add")));
            case "activate", "multi_activate" ->
                unitsOf(call).forEach(unit -> units.put(unit.number(), with(unit, call.get(Args.ON), unit.settings())));
            case "bypass", "multi_bypass" ->
                set(call, new Setting.Value(place, Control.BYPASS, call.get(Args.ON) ? 1 : 0, true));
            case "bypass_mode" ->
                set(call, new Setting.Bypassing(place, call.choice(Args.BYPASS_STYLE, BypassMode.class)));
            case "param_set", "multi_param_set" ->
                set(call, new Setting.Value(place, call.get(Args.SYMBOL), call.get(Args.VALUE), true));
            case "params_flush", "multi_params_flush" ->
                Args.settingsOf(call)
                        .forEach((symbol, value) -> set(call, new Setting.Value(place, symbol, value, false)));
            case "patch_set" -> set(call, property(call.get(Args.PROPERTY), call.get(Args.PROPERTY_VALUE)));
            case "configure" ->
                set(call, new Setting.Configured(place, call.get(Args.KEY), call.get(Args.PROPERTY_VALUE)));
            case "preset_load" -> set(call, new Setting.Preset(place, call.get(Args.PRESET)));
            case "monitor_output" -> set(call, new Setting.Monitored(place, call.get(Args.OUTPUT)));
            case "state_load" -> {
                Setting state = new Setting.State(place, inside(call.get(Args.FOLDER)));
                units.values().forEach(unit -> unit.settings().add(state));
            }
            case "remove" -> {
                return call.get(Args.INSTANCE) == -1
                        && units.isEmpty(); // as a script begins; a board starts empty anyway
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private boolean readRouting(Call call) {
        Board.Tempo before = Objects.requireNonNullElse(tempo, new Board.Tempo(false, 4, 120));
        switch (call.command().name()) {
            case "connect", "connect_safe" ->
                links.add(new Board.Link(place, call.get(Args.PORT), call.get(Args.OTHER_PORT)));
            case "midi_map" -> map(call, false, call.get(Args.CONTROLLER));
            case "midi_map_note" -> map(call, true, call.get(Args.NOTE));
            case "midi_mode" ->
                modes.add(new Board.Mode(
                        place,
                        call.get(Args.INSTANCE),
                        call.get(Args.SYMBOL),
                        call.choice(Args.MIDI_STYLE, MidiMode.class)));
            case "cv_map" ->
                cv.add(new Board.Cv(
                        place,
                        call.get(Args.INSTANCE),
                        call.get(Args.SYMBOL),
                        call.get(Args.PORT),
                        call.get(Args.MIN),
                        call.get(Args.MAX),
                        CvMappings.Polarity.of(call.get(Args.CV_POLARITY))));
            case "transport", "set_bpm", "set_bpb" -> {
                tempo = new Board.Tempo(
                        call.getOr(Args.ON, before.starts()),
                        call.getOr(Args.BEATS_PER_BAR, before.beatsPerBar()),
                        call.getOr(Args.BPM, before.beatsPerMinute()));
                Transport.check(tempo.beatsPerBar(), tempo.beatsPerMinute());
            }
            case "snapshot_set" -> {
                Snapshots.checkName(call.get(Args.SNAPSHOT));
                snapshots.add(new Board.Stored(
                        place, call.get(Args.SNAPSHOT), call.get(Args.INSTANCE), Args.settingsOf(call)));
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private void add(Call call, boolean active) {
        int number = call.get(Args.NEW_INSTANCE);
        if (LadspaFormat.isWithin(call.get(Args.PLUGIN), folder)) {
            throw HostException.refused(
                    "a board cannot bring a library of its own; install it in LADSPA_PATH or DSSI_PATH");
        }
        Board.Unit unit = new Board.Unit(
                place, number, call.get(Args.PLUGIN), call.getOr(Args.NAME, ""), active, new ArrayList<>());
        if (units.putIfAbsent(number, unit) != null) {
            throw new HostException(Reason.INSTANCE_EXISTS, "instance " + number + " exists already");
        }
    }

    private List<Board.Unit> unitsOf(Call call) {
        List<Board.Unit> named = new ArrayList<>();
        for (Call entry : call.has(Args.INSTANCES) ? call.entries(Args.INSTANCES) : List.of(call)) {
            Board.Unit unit = units.get(entry.get(Args.INSTANCE));
            if (unit == null) {
                throw new HostException(
                        Reason.NO_SUCH_INSTANCE, "no line before this one adds instance " + entry.get(Args.INSTANCE));
            }
            named.add(unit);
        }
        return named;
    }

    private void set(Call call, Setting setting) {
        unitsOf(call).forEach(unit -> unit.settings().add(setting));
    }

    /** A file is looked for in the board's folder. */
    private Setting property(String uri, String text) {
        return new Setting.Property(place, uri, property -> {
            try {
                boolean relative = property.type() == PropertyType.PATH && !text.isEmpty() && !text.startsWith("/");
                return PropertyText.read(property, relative ? folder + "/" + text : text);
            } catch (Refusal refusal) {
                throw HostException.refused(refusal.explanation());
            }
        });
    }

    private Path inside(Path path) {
        Path resolved = folder.resolve(path).normalize();
        if (!resolved.startsWith(folder) || !Files.isDirectory(resolved)) {
            throw HostException.refused("a board's state must be in a folder within the board's own");
        }
        return resolved;
    }

    private void map(Call call, boolean note, int number) {
        MidiSource source = new MidiSource(call.get(Args.CHANNEL), note, number);
        midi.add(new Board.Midi(
                place, call.get(Args.INSTANCE), call.get(Args.SYMBOL), source, call.get(Args.MIN), call.get(Args.MAX)));
    }
}

package dev.pedalhost.core.board.edit;

import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.KeptLine;
import dev.pedalhost.core.board.PlayingBoard;
import dev.pedalhost.core.board.Problem;
import dev.pedalhost.core.board.Revisions;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.rack.BypassMode;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.PluginState;
import dev.pedalhost.core.transport.Transport;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The playing board at one moment, in memory, for undo.
 *
 * @param mappings the commands for its MIDI, CV and tempo mappings
 */
record Checkpoint(
        Revisions.Mark mark,
        String name,
        List<Pedal> pedals,
        List<Connection> cables,
        List<String> mappings,
        Snapshots.Contents snapshots,
        List<Float> tempo,
        List<KeptLine> unplayed,
        List<Problem> problems) {

    /** One instance. {@code values} has no control that follows CV, and {@code files} has the properties that name a file. */
    record Pedal(
            int number,
            Object identity,
            PluginInfo plugin,
            String name,
            boolean active,
            boolean isolated,
            BypassMode bypassMode,
            Map<String, Float> values,
            Map<String, String> files,
            PluginState.Snapshot state) {
        private Pedal with(String symbol, float value) {
            Map<String, Float> changed = new HashMap<>(values);
            changed.replace(symbol, value);
            return new Pedal(number, identity, plugin, name, active, isolated, bypassMode, changed, files, state);
        }
    }

    /** Reads the playing board. It shares the pedals that have not changed with an earlier checkpoint, if there is one. */
    static Checkpoint of(Boards boards, @Nullable Checkpoint earlier) {
        BoardParts parts = boards.parts();
        Transport.State transport = parts.transport().state();
        List<Pedal> known = earlier == null ? List.of() : earlier.pedals;
        return boards.read(
                false,
                board -> new Checkpoint(
                        boards.revisions().mark(),
                        boards.name(),
                        board.instances().stream()
                                .map(instance -> pedalOf(instance, board))
                                .map(pedal -> known.stream()
                                        .filter(pedal::equals)
                                        .findFirst()
                                        .orElse(pedal))
                                .toList(),
                        cablesOf(board),
                        BoardWriter.mappingsOf(board),
                        parts.snapshots().contents(),
                        List.of(transport.beatsPerBar(), transport.beatsPerMinute()),
                        boards.unplayed().lines(),
                        boards.unplayed().ofLoading()));
    }

    /** Returns the board's cables, without those that outlast boards. */
    static List<Connection> cablesOf(PlayingBoard board) {
        return board.connections().stream()
                .filter(cable -> !cable.source().startsWith("mod-monitor:")
                        && !cable.destination().equals(Patchbay.MIDI_IN))
                .toList();
    }

    private static Pedal pedalOf(Instance instance, PlayingBoard board) {
        PluginState.Snapshot state = instance.state().latest();
        return new Pedal(
                instance.number(),
                instance.identity(),
                instance.info(),
                instance.displayName(),
                instance.isActive(),
                instance.isolation().isChosen(),
                instance.controls().bypassMode(),
                instance.controls().all().stream()
                        .filter(control -> control.isSetting()
                                && !control.symbol().equals(Control.PRESETS)
                                && !board.followsCv(control))
                        .collect(Collectors.toMap(Control::symbol, Control::get)),
                filesOf(instance),
                state);
    }

    private static Map<String, String> filesOf(Instance instance) {
        Map<String, String> files = new HashMap<>();
        for (PropertyInfo property : instance.info().properties()) {
            if (property.type() == PropertyType.PATH
                    && instance.state().latestValue(property.uri()) instanceof PropertyValue.Text file
                    && !file.text().isEmpty()) {
                files.put(property.uri(), file.text());
            }
        }
        return files;
    }

    /** Returns this checkpoint after one control has been set. */
    Checkpoint with(int instance, String symbol, float value, Revisions.Mark later) {
        List<Pedal> changed = pedals.stream()
                .map(pedal -> pedal.number == instance ? pedal.with(symbol, value) : pedal)
                .toList();
        return new Checkpoint(later, name, changed, cables, mappings, snapshots, tempo, unplayed, problems);
    }

    /** Returns whether both hold the same, whatever their names. */
    boolean isLike(Checkpoint other) {
        return equals(new Checkpoint(
                mark,
                name,
                other.pedals,
                other.cables,
                other.mappings,
                other.snapshots,
                other.tempo,
                other.unplayed,
                problems));
    }
}

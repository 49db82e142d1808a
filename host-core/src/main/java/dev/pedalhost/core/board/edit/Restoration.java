package dev.pedalhost.core.board.edit;

import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.board.setting.LiveBoard;
import dev.pedalhost.core.board.setting.SavedSetting;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.tempo.TempoSync;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.transport.Sync;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes the playing board from one checkpoint to another. Pedals that are in both play on. A step that fails is a warning,
 * and the others still run. Control thread only.
 */
final class Restoration {
    private final Boards boards;
    private final BoardParts parts;
    private final Rack rack;
    private final Checkpoint from;
    private final Checkpoint to;

    Restoration(Boards boards, Checkpoint from, Checkpoint to) {
        this.boards = boards;
        this.from = from;
        this.to = to;
        parts = boards.parts();
        rack = parts.rack();
    }

    void run() {
        parts.driver().requireServer();
        List<Checkpoint.Pedal> staying =
                from.pedals().stream().filter(this::stays).toList();
        List<Checkpoint.Pedal> leaving =
                from.pedals().stream().filter(pedal -> !stays(pedal)).toList();
        leaving.stream().filter(pedal -> isTaken(pedal.number())).forEach(pedal -> rack.remove(pedal.number()));
        to.pedals().forEach(pedal -> attempt(() -> restore(pedal, find(staying, pedal))));
        attempt(() -> new Rewiring(parts).change(boards.read(false, Checkpoint::cablesOf), to.cables()));
        leaving.stream().filter(pedal -> !isTaken(pedal.number())).forEach(pedal -> rack.remove(pedal.number()));
        if (!boards.read(false, BoardWriter::mappingsOf).equals(to.mappings())) {
            restoreMappings();
        }
        parts.snapshots().replace(to.snapshots());
        if (!from.tempo().equals(to.tempo()) && parts.transport().sync() == Sync.NONE) {
            parts.transport().follow(to.tempo().get(0), to.tempo().get(1));
        }
        boards.unplayed().replace(to.unplayed(), to.problems());
        boards.goBackTo(to.mark(), to.name());
    }

    private boolean isTaken(int number) {
        return to.pedals().stream().anyMatch(pedal -> pedal.number() == number);
    }

    /** Returns whether a pedal can play on. One that must lose a file cannot, because no state makes a plugin unload that. */
    private boolean stays(Checkpoint.Pedal pedal) {
        Checkpoint.Pedal then = find(to.pedals(), pedal);
        return then != null && then.files().keySet().containsAll(pedal.files().keySet());
    }

    private static Checkpoint.@Nullable Pedal find(List<Checkpoint.Pedal> pedals, Checkpoint.Pedal pedal) {
        return pedals.stream()
                .filter(other -> other.identity().equals(pedal.identity()))
                .findFirst()
                .orElse(null);
    }

    private void restore(Checkpoint.Pedal pedal, Checkpoint.@Nullable Pedal present) {
        if (pedal.equals(present)) {
            return;
        }
        Instance instance = present == null ? start(pedal) : rack.get(pedal.number());
        if (present == null || !present.state().equals(pedal.state())) {
            attempt(() -> instance.state().adopt(pedal.state()));
        }
        instance.rename(pedal.name());
        instance.controls().setBypassMode(pedal.bypassMode());
        rack.together(() -> pedal.values().forEach((symbol, value) -> {
            Control control = instance.controls().find(symbol);
            if (control != null && control.get() != value) {
                control.setUnclamped(value);
            }
        }));
        if (instance.isolation().isChosen() != pedal.isolated()) {
            instance.isolation().choose(pedal.isolated());
        }
        // A new one is activated last, so that it settles with its values.
        instance.setActive(pedal.active());
    }

    private Instance start(Checkpoint.Pedal pedal) {
        Instance instance = null;
        try {
            if (!pedal.plugin().has(PluginInfo.Trait.MISSING)) {
                instance = rack.add(pedal.plugin().uri(), pedal.number(), pedal.name(), false, pedal.isolated());
            }
        } catch (HostException e) {
            warn(e);
        }
        instance = instance != null ? instance : rack.addStandIn(pedal.plugin(), pedal.number(), pedal.name(), false);
        instance.inheritIdentity(pedal.identity());
        return instance;
    }

    private void restoreMappings() {
        parts.midi().unmapAll(Rack.TRANSPORT);
        rack.board().forEach(instance -> parts.midi().unmapAll(instance.number()));
        parts.tempoSync().mappings().stream()
                .map(TempoSync.Mapping::control)
                .filter(control -> control.instance() < Rack.FIRST_TOOL)
                .forEach(parts.tempoSync()::unmap);
        parts.cv().mappings().stream()
                .map(CvMappings.Mapping::control)
                .filter(control -> control.instance() < Rack.FIRST_TOOL)
                .forEach(control -> parts.cv().unmap(rack.get(control.instance()), control.symbol()));
        for (String line : to.mappings()) {
            Call call = Script.parseLine(line);
            if (call != null) {
                attempt(() -> SavedSetting.run(call, new LiveBoard(boards)));
            }
        }
    }

    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (HostException | Refusal e) {
            warn(e);
        }
    }

    private void warn(RuntimeException failure) {
        parts.context().events().warn("while undoing an edit: " + failure.getMessage());
    }
}

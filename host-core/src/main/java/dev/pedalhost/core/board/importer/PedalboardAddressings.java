package dev.pedalhost.core.board.importer;

import static dev.pedalhost.core.board.importer.PedalboardJson.member;
import static dev.pedalhost.core.board.importer.PedalboardJson.number;
import static dev.pedalhost.core.board.importer.PedalboardJson.text;

import com.google.gson.JsonElement;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.tempo.NoteValue;
import dev.pedalhost.core.mapping.tempo.TempoSync;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.rack.Control;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads {@code addressings.json}, in which a mod-ui pedalboard assigns controls to CV, the tempo and its device. */
final class PedalboardAddressings {
    private static final String CV = "/cv/graph/";
    private static final String TEMPO = "/bpm";
    private static final float MIN_DIVIDER = 0.1f;
    private static final float MAX_DIVIDER = 96;

    private final PedalboardBlocks blocks;
    private final PedalboardPorts ports;
    private final Consumer<String> notes;

    /** The note value of each control that follows the tempo. One on two actuators is listed twice in the file. */
    private final Map<Synced, NoteValue> synced = new LinkedHashMap<>();

    private record Synced(int instance, String symbol) {}

    PedalboardAddressings(PedalboardBlocks blocks, PedalboardPorts ports, Consumer<String> notes) {
        this.blocks = blocks;
        this.ports = ports;
        this.notes = notes;
    }

    /** Returns the CV mappings, keeps the tempo syncs, and notes every other assignment as left out. */
    List<Board.CvEntry> read(Path bundle) {
        List<Board.CvEntry> cv = new ArrayList<>();
        PedalboardJson.read(
                bundle.resolve("addressings.json"),
                json -> json.getAsJsonObject().asMap().forEach((actuator, entry) -> {
                    for (JsonElement each : (entry.isJsonObject() ? member(entry, "addrs") : entry).getAsJsonArray()) {
                        read(actuator, each, cv);
                    }
                }));
        return cv;
    }

    private void read(String actuator, JsonElement addressing, List<Board.CvEntry> cv) {
        String instance = member(addressing, "instance").getAsString();
        String symbol = member(addressing, "port").getAsString();
        ImportedBlock block = blocks.named(instance);
        String control = (block == null ? instance : block.name()) + " " + symbol;
        String mode = text(addressing, "operational_mode", "=");
        boolean mappable = actuator.startsWith(CV) && mode.matches("[-=+b]") && !symbol.equals(Control.PRESETS);
        String source = block != null && mappable ? ports.source(actuator.substring(CV.length())) : null;
        if (block != null && source != null) {
            cv.add(new Board.CvEntry(
                    "",
                    block.number(),
                    symbol,
                    source,
                    number(addressing, "minimum"),
                    number(addressing, "maximum"),
                    CvMappings.Polarity.of(mode)));
            if (block.lacksControl(symbol)) {
                notes.accept(block.mismatch(symbol, "CV mapping"));
            }
        } else if (!actuator.equals(TEMPO)) {
            notes.accept("left out: " + control + " on the device's " + actuator);
        }
        if ((actuator.equals(TEMPO) || text(addressing, "tempo", "").equals("true"))
                && (block == null || !syncTempo(block, symbol, addressing))) {
            notes.accept("left out: the tempo sync of " + control + ", which stays at its saved value");
        }
        if (block != null) {
            releaseIfMomentary(block, symbol, addressing);
        }
    }

    /** Keeps a control's tempo sync, and returns false if it cannot follow the tempo here. */
    private boolean syncTempo(ImportedBlock block, String symbol, JsonElement addressing) {
        PortInfo control = block.control(symbol);
        String unit = control == null ? "" : TempoSync.unitNamed(control.unit());
        float divider = text(addressing, "dividers", "").isEmpty() ? 0 : number(addressing, "dividers");
        if (unit == null || block.lacksControl(symbol) || divider < MIN_DIVIDER || divider > MAX_DIVIDER) {
            return false;
        }
        // mod-ui divides a whole note by the divider, but for a control in BPM it divides the tempo.
        synced.put(
                new Synced(block.number(), symbol), NoteValue.of(unit.equals("BPM") ? divider / 4.0 : 1.0 / divider));
        return true;
    }

    void writeTempoSyncs(BoardWriter out) {
        synced.forEach((control, note) -> out.syncTempo(control.instance(), control.symbol(), note, ""));
    }

    /**
     * Gives a control on a momentary switch the value that it has at rest, as mod-ui does at loading. The pedalboard may
     * have been saved while the switch was held.
     */
    private static void releaseIfMomentary(ImportedBlock block, String symbol, JsonElement addressing) {
        String kind = text(addressing, "momentary", "");
        if (kind.equals("1") || kind.equals("2")) {
            boolean restsLow = kind.equals("1") != symbol.equals(Control.BYPASS);
            block.values().put(symbol, number(addressing, restsLow ? "minimum" : "maximum"));
        }
    }
}

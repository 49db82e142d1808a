package dev.pedalhost.core.audio.jack.graph;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.audio.graph.Fades;
import dev.pedalhost.core.audio.graph.Vertex;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A board in the graph engine whose vertices are inactive, and whose ports have other names, until it enters. */
final class StandbyGraph implements Standby {
    private final JackGraphEngine engine;
    private final String tag;
    private final Map<GraphSlot, Boolean> slots = new LinkedHashMap<>();
    private final Set<String> clients = new HashSet<>();

    StandbyGraph(JackGraphEngine engine) {
        this.engine = engine;
        tag = engine.newStandbyTag();
    }

    @Override
    public EngineSlot slot(int instance, String displayName, boolean active) {
        GraphSlot slot = new GraphSlot(engine, instance, displayName, tag);
        slots.put(slot, active);
        clients.add(Engine.clientOf(instance));
        return slot;
    }

    @Override
    public void connect(String source, String destination) {
        Patchbay.Port from = engine.patchbay.find(own(source), true);
        Patchbay.Port to = engine.patchbay.find(own(destination), true);
        if (from != null && to != null && (Engine.isOnStandby(from.name()) || Engine.isOnStandby(to.name()))) {
            engine.patchbay.connect(from.name(), to.name());
        }
    }

    private String own(String port) {
        return clients.contains(Patchbay.clientOf(port)) ? tag + port : port;
    }

    @Override
    public Tail enter(List<EngineSlot> leaving) {
        List<GraphSlot> old = new ArrayList<>();
        Set<Vertex> oldVertices = new HashSet<>();
        Fades carried = null; // its input may still be on its way up
        for (EngineSlot slot : leaving) {
            GraphSlot graphSeat = (GraphSlot) slot;
            old.add(graphSeat);
            oldVertices.add(graphSeat.vertex());
            carried = carried == null ? graphSeat.vertex().fades() : carried;
        }
        int rate = engine.client.sampleRate();
        Fades out = carried != null || old.isEmpty() ? carried : new Fades(rate, true, true);
        if (!slots.isEmpty()) {
            Fades in = new Fades(rate, false, true);
            in.input().setOpen(true);
            slots.forEach((slot, active) -> {
                engine.graph.setFades(slot.vertex(), in);
                slot.switchTo(active);
            });
        }
        for (GraphSlot slot : old) {
            requireNonNull(out).input().setOpen(false);
            engine.graph.setFades(slot.vertex(), out);
            slot.cutOff(oldVertices);
        }
        String oldTag = engine.newStandbyTag();
        old.forEach(slot -> slot.setTag(oldTag));
        slots.keySet().forEach(slot -> slot.setTag(""));
        engine.commit();
        engine.publisher.renameNow();
        return new Ringing(old, out);
    }

    private final class Ringing implements Tail {
        private final List<GraphSlot> old;
        private final @Nullable Fades fades;

        Ringing(List<GraphSlot> old, @Nullable Fades fades) {
            this.old = old;
            this.fades = fades;
        }

        @Override
        public float takePeak() {
            return fades == null ? 0 : fades.output().takePeak();
        }

        @Override
        public void fadeOut() {
            if (fades != null) {
                fades.output().setOpen(false);
                old.forEach(slot -> engine.graph.setFades(slot.vertex(), fades));
                engine.commit();
            }
        }
    }
}

package dev.pedalhost.jack;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Patchbay;
import dev.pedalhost.engine.Seat;
import dev.pedalhost.engine.Stage;
import dev.pedalhost.graph.Fades;
import dev.pedalhost.graph.Vertex;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A board in the graph engine whose vertices are inactive, and whose ports have other names, until it enters. */
final class GraphStage implements Stage {
    private final GraphEngine engine;
    private final String tag;
    private final Map<GraphSeat, Boolean> seats = new LinkedHashMap<>();
    private final Set<String> clients = new HashSet<>();

    GraphStage(GraphEngine engine) {
        this.engine = engine;
        tag = engine.newOffstageTag();
    }

    @Override
    public Seat seat(int instance, String displayName, boolean active) {
        GraphSeat seat = new GraphSeat(engine, instance, displayName, tag);
        seats.put(seat, active);
        clients.add(Engine.clientOf(instance));
        return seat;
    }

    @Override
    public void connect(String source, String destination) {
        Patchbay.Port from = engine.patchbay.find(own(source), true);
        Patchbay.Port to = engine.patchbay.find(own(destination), true);
        if (from != null && to != null && (Engine.isOffstage(from.name()) || Engine.isOffstage(to.name()))) {
            engine.patchbay.connect(from.name(), to.name());
        }
    }

    private String own(String port) {
        return clients.contains(Patchbay.clientOf(port)) ? tag + port : port;
    }

    @Override
    public Tail enter(List<Seat> leaving) {
        List<GraphSeat> old = new ArrayList<>();
        Set<Vertex> oldVertices = new HashSet<>();
        Fades carried = null; // its input may still be on its way up
        for (Seat seat : leaving) {
            GraphSeat graphSeat = (GraphSeat) seat;
            old.add(graphSeat);
            oldVertices.add(graphSeat.vertex());
            carried = carried == null ? graphSeat.vertex().fades() : carried;
        }
        int rate = engine.client.sampleRate();
        Fades out = carried != null || old.isEmpty() ? carried : new Fades(rate, true, true);
        if (!seats.isEmpty()) {
            Fades in = new Fades(rate, false, true);
            in.input().setOpen(true);
            seats.forEach((seat, active) -> {
                engine.graph.setFades(seat.vertex(), in);
                seat.switchTo(active);
            });
        }
        for (GraphSeat seat : old) {
            requireNonNull(out).input().setOpen(false);
            engine.graph.setFades(seat.vertex(), out);
            seat.cutOff(oldVertices);
        }
        String oldTag = engine.newOffstageTag();
        old.forEach(seat -> seat.setTag(oldTag));
        seats.keySet().forEach(seat -> seat.setTag(""));
        engine.commit();
        engine.mirror.renameNow();
        return new Ringing(old, out);
    }

    private final class Ringing implements Tail {
        private final List<GraphSeat> old;
        private final @Nullable Fades fades;

        Ringing(List<GraphSeat> old, @Nullable Fades fades) {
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
                old.forEach(seat -> engine.graph.setFades(seat.vertex(), fades));
                engine.commit();
            }
        }
    }
}

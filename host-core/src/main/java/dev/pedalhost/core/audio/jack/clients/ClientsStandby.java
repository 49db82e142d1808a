package dev.pedalhost.core.audio.jack.clients;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.SequentialStandby;
import dev.pedalhost.core.audio.graph.Fades;
import dev.pedalhost.core.audio.jack.JackConnection;
import dev.pedalhost.core.model.Connection;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Switches boards through a short silence, because two JACK clients cannot have the same name. Only the plugins at the
 * end of each board's chains are faded.
 */
final class ClientsStandby extends SequentialStandby {
    private final JackConnection jack;
    private final Set<String> clients = new HashSet<>();
    private final List<Connection> connections = new ArrayList<>();
    private final List<ClientSlot> muted = new ArrayList<>();

    ClientsStandby(ClientsEngine engine, JackConnection jack) {
        super(engine);
        this.jack = jack;
    }

    @Override
    public void reserveSlot(int instance, String displayName, boolean active, Consumer<EngineSlot> user) {
        super.reserveSlot(instance, displayName, active, user);
        clients.add(Engine.clientOf(instance));
    }

    @Override
    public void addConnection(Connection connection) {
        connections.add(connection);
    }

    @Override
    public void takeOver(List<EngineSlot> leaving, Changeover changeover) {
        if (!leaving.isEmpty()) {
            fadeOut(leaving.stream().map(ClientSlot.class::cast).toList());
        }
        super.takeOver(leaving, changeover);
        jack.control().awaitCycle();
        muted.forEach(slot -> slot.fade(true));
    }

    private void fadeOut(List<ClientSlot> old) {
        Set<String> oldClients =
                old.stream().map(slot -> Engine.clientOf(slot.instance())).collect(Collectors.toSet());
        List<ClientSlot> last = old.stream()
                .filter(slot -> leavesBoard(slot.destinations(), oldClients))
                .toList();
        last.forEach(slot -> slot.fade(false));
        int frames = jack.control().sampleRate() * Fades.MILLIS / 1000;
        for (int passed = 0; passed < frames && jack.control().awaitCycle(); ) {
            passed += jack.control().period();
        }
    }

    @Override
    protected void beforeFirstCycle(EngineSlot slot) {
        List<String> destinations = connections.stream()
                .filter(each -> Patchbay.clientOf(each.source()).equals(Engine.clientOf(slot.instance())))
                .map(Connection::destination)
                .toList();
        if (leavesBoard(destinations, clients)) {
            ClientSlot last = (ClientSlot) slot;
            last.mute();
            muted.add(last);
        }
    }

    private static boolean leavesBoard(List<String> destinations, Set<String> boardClients) {
        return destinations.stream().anyMatch(port -> !boardClients.contains(Patchbay.clientOf(port)));
    }
}

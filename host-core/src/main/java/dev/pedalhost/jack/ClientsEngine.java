package dev.pedalhost.jack;

import dev.pedalhost.engine.Engine;
import dev.pedalhost.engine.Seat;
import dev.pedalhost.kernel.Kernel;

/** One JACK client per plugin, exactly as mod-host. JACK does the ordering and the mixing. */
final class ClientsEngine implements Engine {
    private final Kernel kernel;
    private final JackPatchbay patchbay;
    private final JackNames names;

    ClientsEngine(Kernel kernel, JackPatchbay patchbay, JackNames names) {
        this.kernel = kernel;
        this.patchbay = patchbay;
        this.names = names;
    }

    @Override
    public String name() {
        return "clients";
    }

    @Override
    public Seat seat(int instance, String displayName) {
        return new ClientSeat(kernel, patchbay, instance, names, displayName);
    }
}

package dev.pedalhost.core.mapping.controlchain;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.rack.Control;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Assigns controls to Control Chain actuators. It connects to the daemon when that is first needed. Any thread may call
 * it; requests block until the daemon answers.
 */
public final class ControlChain implements AutoCloseable {
    private static final int NONE = -1;

    /**
     * An assignment that the daemon has accepted. For a group of actuators the daemon makes a pair of assignments,
     * which both drive the control.
     */
    private record ActiveAssignment(Assignment assignment, int id, int pairId, int pairActuator, boolean takesValues) {}

    private final Path socket;
    private final Map<Control, ActiveAssignment> active = new ConcurrentHashMap<>();
    private volatile @Nullable DaemonConnection daemon;

    public ControlChain(Events events, Path socket) {
        this.socket = socket;
        events.listen((event, requester) -> {
            if (event instanceof HostEvent.InstanceRemoved removed && !active.isEmpty()) {
                List<ActiveAssignment> orphans = active.values().stream()
                        .filter(entry -> entry.assignment().control().instance() == removed.instance())
                        .toList();
                orphans.forEach(entry -> active.remove(entry.assignment().control()));
                withdrawQuietly(orphans);
            }
        });
    }

    /** Connects to the daemon if necessary, and throws if that fails. */
    public void requireDaemon() {
        connection();
    }

    private synchronized DaemonConnection connection() {
        DaemonConnection present = daemon;
        if (present == null || !present.isOpen()) {
            // Any earlier assignments were lost with the previous connection.
            active.clear();
            present = new DaemonConnection(socket, this::onEvent);
            daemon = present;
            present.request("data_update", numbers("enable", 1));
            present.request("device_status", numbers("enable", 1));
        }
        return present;
    }

    /** Assigns a control to an actuator, replacing the control's earlier assignment. */
    public synchronized void assign(Assignment assignment) {
        unassign(assignment.control());
        JsonElement device = connection().request("device_descriptor", numbers("device_id", assignment.device()));
        JsonElement reply = connection().request("assignment", assignment.toJson());
        int id = numberIn(reply, "assignment_id");
        if (id == NONE) {
            throw new HostException(
                    Reason.ASSIGNMENT_FAILED,
                    "actuator " + assignment.actuator() + " of Control Chain device " + assignment.device()
                            + " is not free, or not there");
        }
        active.put(
                assignment.control(),
                new ActiveAssignment(
                        assignment,
                        id,
                        numberIn(reply, "assignment_pair_id"),
                        numberIn(reply, "actuator_pair_id"),
                        takesValues(device)));
    }

    /** Returns whether values can be sent to a device, which needs protocol 0.6 or later. */
    private static boolean takesValues(JsonElement device) {
        JsonElement protocol = device.isJsonObject() ? device.getAsJsonObject().get("protocol") : null;
        return protocol != null
                && protocol.isJsonPrimitive()
                && !protocol.getAsString().matches("0\\.[0-5]");
    }

    /** Shows a value on the control's actuator. */
    public synchronized void showValue(Control control, float value) {
        ActiveAssignment entry = active.get(control);
        if (entry == null) {
            throw new HostException(Reason.ASSIGNMENT_FAILED, "the " + control + " has no Control Chain assignment");
        }
        if (entry.takesValues()) {
            showValue(entry, entry.assignment().actuator(), entry.id(), value);
            if (entry.pairId() != NONE) {
                showValue(entry, entry.pairActuator(), entry.pairId(), value);
            }
        }
    }

    private void showValue(ActiveAssignment entry, int actuator, int id, float value) {
        JsonObject data = numbers("device_id", entry.assignment().device());
        data.addProperty("actuator_id", actuator);
        data.addProperty("assignment_id", id);
        data.addProperty("value", entry.assignment().translate(value));
        connection().request("value_set", data);
    }

    public synchronized void unassign(Control control) {
        ActiveAssignment entry = active.remove(control);
        if (entry != null) {
            withdraw(entry);
        }
    }

    private void withdraw(ActiveAssignment entry) {
        DaemonConnection present = daemon;
        if (present != null && present.isOpen()) {
            JsonObject data = numbers("device_id", entry.assignment().device());
            data.addProperty("assignment_id", entry.id());
            data.addProperty("assignment_pair_id", entry.pairId());
            present.request("unassignment", data);
        }
    }

    private void withdrawQuietly(List<ActiveAssignment> entries) {
        try {
            entries.forEach(this::withdraw);
        } catch (HostException daemonIsGone) {
            // The daemon has gone, and its assignments with it, so nothing is left to withdraw.
        }
    }

    private void onEvent(String name, JsonObject data) {
        int device = numberIn(data, "device_id");
        if (name.equals("device_status") && numberIn(data, "status") == 0) {
            active.values().removeIf(entry -> entry.assignment().device() == device);
        } else if (name.equals("data_update")) {
            ByteBuffer updates = ByteBuffer.wrap(
                            Base64.getDecoder().decode(data.get("raw_data").getAsString()))
                    .order(ByteOrder.nativeOrder());
            for (int count = Byte.toUnsignedInt(updates.get()); count > 0; count--) {
                update(device, Byte.toUnsignedInt(updates.get()), updates.getFloat());
            }
        }
    }

    private void update(int device, int id, float value) {
        for (ActiveAssignment entry : active.values()) {
            Assignment assignment = entry.assignment();
            if (assignment.device() == device && (id == entry.id() || id == entry.pairId()) && Float.isFinite(value)) {
                assignment.control().setUnclamped(assignment.translate(value));
            }
        }
    }

    private static JsonObject numbers(String key, int value) {
        JsonObject json = new JsonObject();
        json.addProperty(key, value);
        return json;
    }

    private static int numberIn(JsonElement json, String key) {
        JsonElement value = json.isJsonObject() ? json.getAsJsonObject().get(key) : null;
        return value instanceof JsonPrimitive primitive && primitive.isNumber() ? primitive.getAsInt() : NONE;
    }

    @Override
    public void close() {
        DaemonConnection present = daemon;
        if (present != null) {
            present.close();
        }
    }
}

package dev.pedalhost.embed;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The playing board's snapshots, which are named sets of control values and bypasses. They are saved with it. Any thread. */
public final class SnapshotBank {
    private final Requests requests;

    SnapshotBank(Requests requests) {
        this.requests = requests;
    }

    /**
     * Lists the snapshots.
     *
     * @return their names, oldest first
     */
    public List<String> names() {
        return requests.call(host -> host.snapshots().names());
    }

    /**
     * Returns the snapshot that was saved or loaded last.
     *
     * @return its name, or nothing if none was
     */
    public Optional<String> current() {
        return requests.call(host -> Optional.of(host.snapshots().current()).filter(name -> !name.isEmpty()));
    }

    /**
     * Keeps the present values, in the place of any snapshot with that name.
     *
     * @param name one line of 1 to 200 characters
     */
    public void save(String name) {
        requests.run(host -> host.snapshots().save(Requests.text(name, "the name")));
    }

    /**
     * Sets a snapshot's values, all in the same cycle.
     *
     * @param name the snapshot's name
     */
    public void load(String name) {
        load(name, Duration.ZERO);
    }

    /**
     * Starts a glide to a snapshot's values, and returns at once. Switches and lists step halfway.
     *
     * @param name the snapshot's name
     * @param glide up to ten minutes
     */
    public void load(String name, Duration glide) {
        int millis = glide.isNegative() ? -1 : (int) Math.min(Integer.MAX_VALUE, TimeUnit.MILLISECONDS.convert(glide));
        requests.run(host -> host.snapshots().load(name, millis));
    }

    /**
     * Removes a snapshot.
     *
     * @param name the snapshot's name
     */
    public void remove(String name) {
        requests.run(host -> host.snapshots().remove(name));
    }
}

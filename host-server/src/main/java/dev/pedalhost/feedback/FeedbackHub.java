package dev.pedalhost.feedback;

import dev.pedalhost.event.Events;
import dev.pedalhost.event.HostEvent;
import dev.pedalhost.protocol.Feedback;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Sorts the host's events into the mailboxes of those who are to hear them. Any thread. */
public final class FeedbackHub {
    private final List<Mailbox> mailboxes = new CopyOnWriteArrayList<>();

    public void follow(Events events) {
        events.listen(this::on);
    }

    public void add(Mailbox mailbox) {
        mailboxes.add(mailbox);
    }

    public void remove(Mailbox mailbox) {
        mailboxes.remove(mailbox);
    }

    /** A control connection does not say which feedback connection is its own, so the permission goes to all. */
    public void permitBatch() {
        mailboxes.forEach(Mailbox::permitBatch);
    }

    /** Tells subscribers of a setting by passing on the command that made it. */
    public void echo(String command, Object requester) {
        for (Mailbox mailbox : mailboxes) {
            if (hearsRequest(mailbox, requester)) {
                mailbox.post(new Notice(new Feedback.Message(command, null), false, Notice.NO_INSTANCE, 0));
            }
        }
    }

    private void on(HostEvent event, @Nullable Object requester) {
        if (mailboxes.isEmpty()) {
            return;
        }
        List<Notice> notices = null; // made only if someone is to hear them
        for (Mailbox mailbox : mailboxes) {
            if (event instanceof HostEvent.InstanceRemoved removed) {
                mailbox.forget(removed.instance());
            }
            if (requester == null || hearsRequest(mailbox, requester)) {
                notices = notices == null ? Notice.of(event) : notices;
                for (Notice notice : notices) {
                    if (notice.forEveryone() || mailbox.isSubscribed()) {
                        mailbox.post(notice);
                    }
                }
            }
        }
    }

    private static boolean hearsRequest(Mailbox mailbox, Object requester) {
        return mailbox.isSubscribed() && !mailbox.owner.equals(requester);
    }
}

package example;

import dev.pedalhost.embed.Pedal;
import dev.pedalhost.embed.Pedalhost;
import dev.pedalhost.embed.PedalhostException;
import dev.pedalhost.embed.SetListPlayer.Song;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.NullMarked;

/**
 * A pedal with two footswitches and a two-line display. The left switch steps through a set list, and the right one
 * turns the song's first effect on and off. Usage: {@code TwoSwitchPedal SET_LIST [MIDI_PORT]}
 */
@NullMarked
public final class TwoSwitchPedal implements Pedalhost.Listener {
    private static final int LEFT_CONTROLLER = 80;
    private static final int RIGHT_CONTROLLER = 81;

    /** A listener must not wait, so it only queues jobs. The main thread runs them, and redraws after each. */
    private final BlockingQueue<Consumer<Pedalhost>> jobs = new LinkedBlockingQueue<>();

    private boolean hasAudio = true;
    private String shown = "";

    public static void main(String[] arguments) throws InterruptedException {
        if (arguments.length == 0) {
            System.err.println("Usage: TwoSwitchPedal SET_LIST [MIDI_PORT]");
            System.exit(2);
        }
        TwoSwitchPedal pedal = new TwoSwitchPedal();
        try (Pedalhost host = Pedalhost.builder().name("pedal").listener(pedal).open()) {
            Runtime.getRuntime().addShutdownHook(new Thread(host::close));
            host.setList().open(Path.of(arguments[0]));
            if (arguments.length > 1) {
                host.connect(arguments[1], "mod-host:midi_in"); // MIDI hardware is connected without this
            }
            pedal.run(host);
        } catch (PedalhostException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }

    private void run(Pedalhost host) throws InterruptedException {
        while (true) {
            try {
                jobs.take().accept(host);
                draw(host);
            } catch (PedalhostException e) {
                if (e.code() == PedalhostException.Code.CLOSED) {
                    return;
                }
                warned(e.getMessage() + "; the present song plays on");
            }
        }
    }

    @Override
    public void controllerMoved(int channel, int controller, int value) {
        if (controller == LEFT_CONTROLLER && value >= 64) {
            jobs.add(TwoSwitchPedal::nextSong);
        } else if (controller == RIGHT_CONTROLLER && value >= 64) {
            jobs.add(host -> firstEffect(host).ifPresent(effect -> effect.setBypassed(!effect.isBypassed())));
        }
    }

    @Override
    public void setListMoved(int program) {
        jobs.add(host -> {});
    }

    @Override
    public void serverStopped() {
        jobs.add(host -> hasAudio = false);
    }

    @Override
    public void serverRestarted() {
        jobs.add(host -> hasAudio = true);
    }

    @Override
    public void warned(String text) {
        System.err.println(text);
    }

    private static void nextSong(Pedalhost host) {
        List<Song> songs = host.setList().songs();
        int present = host.setList().current().map(songs::indexOf).orElse(-1);
        host.setList().select(songs.get((present + 1) % songs.size()).program());
    }

    private static Optional<Pedal> firstEffect(Pedalhost host) {
        return host.pedals().stream().findFirst();
    }

    /** Prints the display if it has changed. A real pedal would write to its LCD here. */
    private void draw(Pedalhost host) {
        String song = host.setList()
                .current()
                .map(each -> each.board().getFileName() + " " + each.snapshot().orElse(""))
                .orElse("");
        String effect = firstEffect(host)
                .map(each -> each.name() + (each.isBypassed() ? " off" : " ON"))
                .orElse("");
        String display = String.format("|%-16.16s|%n|%-16.16s|%n", song, hasAudio ? effect : "no audio");
        if (!display.equals(shown)) {
            shown = display;
            System.out.println(display);
        }
    }
}

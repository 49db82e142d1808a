package dev.pedalhost.core.audio.offline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Memory;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.Renderer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.rig.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** Renders files in this process, through a board that is a plain wire. sox makes and reads the files where it can. */
abstract class RenderFixture {
    static final int FRAMES = 20_011;

    /** One step of a 16-bit sample, by which libsndfile's scaling may change it. */
    static final float STEP = 1.01f / 32_768;

    private static final PluginPaths NO_PLUGINS =
            new PluginPaths(Map.of("LV2", List.of(), "LADSPA", List.of(), "DSSI", List.of()));

    @TempDir
    Path folder;

    /** Connects the input's first channel to each of the output's, renders, and returns the flaws that were found. */
    List<String> render(String in, String out, int channels, long tailFrames) {
        try (SoundInput input = SoundInput.open(folder.resolve(in))) {
            SoundOutput output = new SoundOutput(folder.resolve(out), input);
            try (Host host = Host.open(
                    HostOptions.on(NO_PLUGINS),
                    context -> new OfflineDriver(context, input.sampleRate(), 256, input.channels(), 1),
                    (event, requester) -> {})) {
                for (int channel = 1; channel <= channels; channel++) {
                    host.connections().connect("system:capture_1", "system:playback_" + channel);
                }
                return new Renderer(host, input, null)
                        .render(output, tailFrames, share -> {})
                        .flaws();
            }
        }
    }

    List<String> render(String in, String out) {
        return render(in, out, 1, 0);
    }

    /** Checks that the render is refused for this cause, and leaves no file behind. */
    void assertRefused(String cause, ThrowingCallable render) {
        String[] before = folder.toFile().list();
        assertThatThrownBy(render).isInstanceOf(HostException.class).hasMessageContaining(cause);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
    }

    byte[] tool(String command) throws Exception {
        return Tools.run(folder, command);
    }

    /** Makes a tone. {@code file} is a name, after sox's options for its format. MP3 and Opus come from a render. */
    String tone(String file) throws Exception {
        if (file.matches(".*\\.(mp3|opus)")) {
            render(tone("-b 16 tone.wav"), file);
        } else {
            tool("sox -D -r 48000 -n " + file + " synth " + FRAMES + "s sine 440 vol 0.5");
        }
        return file.substring(file.lastIndexOf(' ') + 1);
    }

    /** Decodes a file with sox, or with libsndfile if sox lacks the codec. */
    float[] samples(String file) throws Exception {
        if (file.matches(".*\\.(mp3|opus|rf64)")) {
            try (SoundFile sound = SoundFile.open(folder.resolve(file), Path.of(file));
                    Memory memory = new Memory(2L * FRAMES * Float.BYTES)) {
                return memory.getFloatArray(0, sound.read(memory, 2 * FRAMES));
            }
        }
        return Tools.samples(folder, file);
    }

    /** Returns a file's bytes, one in each character. */
    String bytesOf(String file) throws IOException {
        return Files.readString(folder.resolve(file), ISO_8859_1);
    }

    void write(String file, String bytes) throws IOException {
        Files.writeString(folder.resolve(file), bytes, ISO_8859_1);
    }
}

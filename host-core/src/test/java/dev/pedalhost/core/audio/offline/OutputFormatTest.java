package dev.pedalhost.core.audio.offline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.Memory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that a render writes what the output's name says, or refuses it. */
class OutputFormatTest extends RenderFixture {
    @ParameterizedTest
    @CsvSource({
        "in.ogg,                   out.wav,  RIFF,  32, Floating Point PCM",
        "in.mp3,                   out.wav,  RIFF,  32, Floating Point PCM",
        "in.opus,                  out.wav,  RIFF,  32, Floating Point PCM",
        "in.mp3,                   out.flac, fLaC,  24, FLAC",
        "in.ogg,                   out.aiff, FORM,  32, Floating Point PCM",
        "-e float -b 32 in.wav,    out.flac, fLaC,  24, FLAC",
        "-e float -b 64 in.wav,    out.flac, fLaC,  24, FLAC",
        "-e float -b 64 in.wav,    out.wav,  RIFF,  64, Floating Point PCM",
        "-b 32 in.wav,             out.flac, fLaC,  24, FLAC",
        "-e u-law in.wav,          out.flac, fLaC,  16, FLAC",
        "-e ms-adpcm in.wav,       out.aif,  FORM,  16, Signed Integer PCM",
        "-b 24 in.flac,            OUT.WAV,  RIFF,  24, Signed Integer PCM",
        "-b 24 in.wav,             out.caf,  caff,  24, Signed Integer PCM",
        "-b 16 in.aiff,            out.w64,  riff,  16, Signed Integer PCM",
        "-b 16 in.wav,             out.au,   .snd,  16, Signed Integer PCM",
        "-b 16 in.sph,             out.wav,  RIFF,  16, Signed Integer PCM",
        "-b 16 in.sph,             out.sph,  NIST,  16, Signed Integer PCM",
        "-b 16 in.flac,            out,      fLaC,  16, FLAC",
        "-b 16 in.flac,            take.2,   fLaC,  16, FLAC",
        "-b 16 in.flac,      tmp.Xq3vLk0aBc, fLaC,  16, FLAC",
        "-b 16 in.flac,            a.ogg/b,  fLaC,  16, FLAC"
    })
    void aLosslessOutputHasTheClosestEncodingAndTheSameSamples(
            String input, String out, String magic, String bits, String encoding) throws Exception {
        Files.createDirectories(folder.resolve(out).getParent());
        String in = tone(input);
        assertThat(render(in, out)).isEmpty();
        assertThat(bytesOf(out)).startsWith(magic);
        assertThat(tool("soxi -b " + out)).asString().isEqualToIgnoringNewLines(bits);
        assertThat(tool("soxi -e " + out)).asString().isEqualToIgnoringNewLines(encoding);
        assertThat(samples(out)).hasSizeGreaterThanOrEqualTo(FRAMES).containsExactly(samples(in), within(STEP));
    }

    @ParameterizedTest
    @CsvSource({"in.wav,out.flac", "in.flac,out.wav"})
    void eightBitsStayEightBits(String in, String out) throws Exception {
        render(tone("-b 8 " + in), out);
        assertThat(tool("soxi -b " + out)).asString().isEqualTo("8\n");
        assertThat(samples(out)).containsExactly(samples(in), within(1.01f / 128));
    }

    @ParameterizedTest
    @CsvSource({
        "-b 16 in.wav,          out.ogg,  OggS.*vorbis",
        "in.ogg,                out.ogg,  OggS.*vorbis",
        "-e float -b 32 in.wav, out.opus, OggS.*OpusHead",
        "in.ogg,                out.opus, OggS.*OpusHead",
        "-b 24 in.flac,         out.mp3,  \\xFF\\xFB.*LAME",
        "in.mp3,                out.mp3,  \\xFF\\xFB.*LAME"
    })
    void aLossyOutputHasItsCodecAndTheExactLength(String input, String out, String start) throws Exception {
        String in = tone(input);
        assertThat(render(in, out)).isEmpty();
        assertThat(bytesOf(out).substring(0, 200)).containsPattern("(?s)^" + start);
        float[] original = samples(in);
        float[] decoded = samples(out);
        assertThat(decoded).hasSize(FRAMES);
        // A shift by one frame would give a mean error of 0.018.
        assertThat(IntStream.range(0, FRAMES)
                                .mapToDouble(i -> Math.abs(decoded[i] - original[i]))
                                .sum()
                        / FRAMES)
                .isLessThan(0.01);
    }

    @Test
    void opusStaysOpusInAnOggFile() throws Exception {
        render(tone("in.opus"), "out.ogg");
        assertThat(bytesOf("out.ogg")).contains("OpusHead");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-b 8", "-b 16", "-b 24", "-b 32", "-e u-law", "-e a-law"})
    void fullScaleDoesNotWrapRound(String encoding) throws Exception {
        try (SoundInput input = SoundInput.open(folder.resolve(tone(encoding + " in.wav")));
                Memory samples = new Memory(2 * Float.BYTES)) {
            float limit = Encodings.limit(input.format().encoding());
            samples.write(0, new float[] {limit, -limit}, 0, 2);
            new SoundOutput(folder.resolve("out.wav"), input).replace(1, 2, file -> {
                file.write(samples, 2);
                return 2;
            });
        }
        assertThat(samples("out.wav")).containsExactly(new float[] {1, -1}, within(0.025f));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "48000  | out.m4a  | 1 | cannot write the format of",
                "48000  | out.raw  | 1 | end its name in .wav, .flac",
                "44100  | out.opus | 1 | 44100 Hz: Opus takes only 8000, 12000, 16000, 24000 or 48000 Hz",
                "96000  | out.mp3  | 1 | 96000 Hz: MP3 takes only",
                "384000 | out.ogg  | 1 | Vorbis takes at most 200000 Hz",
                "768000 | out.flac | 1 | FLAC takes at most 655350 Hz",
                "48000  | out.mp3  | 3 | 3 channels: its format takes at most 2",
                "48000  | out.flac | 9 | 9 channels: its format takes at most 8",
                "48000  | no/a.wav | 1 | no does not exist"
            })
    void whatTheNameCannotHoldIsRefused(int rate, String out, int channels, String cause) throws Exception {
        tone("-r " + rate + " -b 16 in.wav");
        assertRefused(cause, () -> render("in.wav", out, channels, 0));
    }

    @Test
    void anEncodingThatLacksTheChannelsGivesWayToPcm() throws Exception {
        render(tone("-e ima-adpcm in.wav"), "out.wav", 3, 0);
        tool("sox out.wav third.wav remix 3");
        assertThat(samples("third.wav")).containsExactly(samples("in.wav"), within(STEP));
    }

    @ParameterizedTest
    @CsvSource({"1073000000,RIFF", "1074000000,RF64"})
    void aWavBeyondFourGigabytesIsRf64(long expectedFrames, String magic) throws Exception {
        try (SoundInput input = SoundInput.open(folder.resolve(tone("-e float -b 32 in.wav")));
                Memory samples = new Memory(100 * Float.BYTES)) {
            new SoundOutput(folder.resolve("out.wav"), input).replace(1, expectedFrames, file -> {
                file.write(samples, input.read(samples, 100));
                return 100;
            });
        }
        assertThat(bytesOf("out.wav")).startsWith(magic).doesNotContain("PEAK");
        Files.move(folder.resolve("out.wav"), folder.resolve("out.rf64"));
        assertThat(samples("out.rf64")).containsExactly(Arrays.copyOf(samples("in.wav"), 100), within(1e-7f));
    }

    @Test
    void anAiffBeyondFourGigabytesIsRefused() throws Exception {
        tone("-b 16 in.wav");
        assertRefused("4 GB that AIFF can hold", () -> render("in.wav", "out.aiff", 2, 1L << 30));
    }

    @Test
    void anOutputThatLacksFramesDoesNotReplaceTheOldOne() throws Exception {
        Path out = Files.writeString(folder.resolve("out.wav"), "old");
        try (SoundInput input = SoundInput.open(folder.resolve(tone("-b 16 in.wav")))) {
            assertRefused("cannot write all 5 frames", () -> new SoundOutput(out, input).replace(1, 5, file -> 5));
        }
        assertThat(out).hasContent("old");
    }
}

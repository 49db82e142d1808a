package dev.pedalhost.core.audio.offline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that an unfinished, cut-off or empty sound file is recovered or refused, and never passes unremarked. */
class FlawedInputTest extends RenderFixture {
    private static final String ZERO = "\0\0\0\0";

    /** Overwrites the size that follows a chunk's name. */
    private void setSize(String file, String chunk, String size) throws IOException {
        String bytes = bytesOf(file);
        int at = bytes.indexOf(chunk) + 4;
        write(file, bytes.substring(0, at) + size + bytes.substring(at + size.length()));
    }

    private void assertRendersTheTone(String in, float[] tone) throws Exception {
        render(in, "out.wav");
        assertThat(samples("out.wav")).containsExactly(tone, within(STEP));
    }

    @ParameterizedTest
    @CsvSource({
        "-b 16,          RIFF, 36",
        "-b 16,          RIFF, 0",
        "-b 16 -B,       RIFX, 0",
        "-b 24 -c 2,     RIFF, 72",
        "-e float -b 32, RIFF, 50"
    })
    void aWavWhoseHeaderSaysZeroBytesIsRecovered(String format, String kind, int fileSize) throws Exception {
        tone(format + " in.wav");
        render("in.wav", "whole.wav");
        setSize("in.wav", kind, (char) fileSize + "\0\0\0");
        setSize("in.wav", "data", ZERO);
        assertThat(render("in.wav", "out.wav"))
                .singleElement()
                .asString()
                .endsWith("in.wav announces 0 frames, but the file holds " + FRAMES);
        assertThat(samples("out.wav")).hasSize(FRAMES).isEqualTo(samples("whole.wav"));
    }

    @Test
    void anRf64WhoseHeaderSaysZeroBytesIsRecovered() throws Exception {
        render(tone("-b 16 in.wav"), "in.rf64");
        setSize("in.rf64", "ds64", "\34\0\0\0" + ZERO.repeat(6));
        assertRendersTheTone("in.rf64", samples("in.wav"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\0\4\0\0", "\377\377\377\377", "\377\377\377\177"})
    void aWavWithAStaleSizeOrAPlaceholderIsReadToItsEnd(String size) throws Exception {
        float[] tone = samples(tone("-e float -b 32 in.wav"));
        setSize("in.wav", "data", size);
        assertRendersTheTone("in.wav", tone);
    }

    @Test
    void aShortWavThatAnnouncesOneFrameIsReadToItsEnd() throws Exception {
        float[] tone = samples(tone("-b 16 in.wav"));
        setSize("in.wav", "data", "\2\0\0\0");
        assertRendersTheTone("in.wav", tone);
    }

    @ParameterizedTest
    @CsvSource({"-e ima-adpcm in.wav,data,0", "-b 16 in.au,.snd,4"})
    void aSizeOfZeroThatCannotBeMendedIsRefused(String input, String chunk, int offset) throws Exception {
        String in = tone(input);
        int at = bytesOf(in).indexOf(chunk) + 4 + offset;
        write(in, bytesOf(in).substring(0, at) + ZERO + bytesOf(in).substring(at + 4));
        assertRefused(in + " holds no sound, or its header says so", () -> render(in, "out.wav"));
    }

    @Test
    void anAiffWhoseHeaderSaysZeroBytesIsRecovered() throws Exception {
        float[] tone = samples(tone("-b 16 in.aiff"));
        setSize("in.aiff", "COMM", "\0\0\0\22\0\1" + ZERO);
        setSize("in.aiff", "SSND", ZERO);
        assertRendersTheTone("in.aiff", tone);
    }

    @Test
    void aWavWhoseSizeHasOverflowedHasItsWholeLength() throws Exception {
        tone("-b 16 in.wav");
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("in.wav").toFile(), "rw")) {
            sparse.setLength(sparse.length() + (1L << 32));
        }
        try (SoundInput input = SoundInput.open(folder.resolve("in.wav"))) {
            assertThat(input.expectedFrames()).isEqualTo(FRAMES + (1L << 31));
        }
    }

    @ParameterizedTest
    @CsvSource({"JUNK,131072", "ID3x,131072", "TAGx,120", "'',4000"})
    void whatFollowsTheSoundIsNotPlayed(String id, int bytes) throws Exception {
        float[] tone = samples(tone("-b 24 in.wav"));
        write("in.wav", bytesOf("in.wav") + id + "\0\0\2\0" + "\1".repeat(bytes));
        assertThat(render("in.wav", "out.wav")).isEmpty();
        assertThat(samples("out.wav")).containsExactly(tone, within(STEP));
    }

    @Test
    void aPipeIsReadOnce() throws Exception {
        tone("-b 16 in.wav");
        tool("mkfifo pipe");
        Process writer = new ProcessBuilder("cp", "in.wav", "pipe")
                .directory(folder.toFile())
                .start();
        try {
            assertRendersTheTone("pipe", samples("in.wav"));
        } finally {
            writer.destroy();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"-b 16 in.wav", "-b 16 in.aiff", "-b 16 in.au", "-b 16 in.w64", "in.mp3"})
    void aCutOffFileIsRenderedAsFarAsItGoesWithAWarning(String input) throws Exception {
        String in = tone(input);
        float[] whole = samples(in);
        write(in, bytesOf(in).substring(0, bytesOf(in).length() * 3 / 4));
        assertThat(render(in, "out.wav")).singleElement().asString().contains(in + " ends early");
        float[] out = samples("out.wav");
        assertThat(out).hasSizeBetween(FRAMES / 2, FRAMES - 1);
        assertThat(out).containsExactly(Arrays.copyOf(whole, out.length), within(STEP));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100})
    void anOggThatLacksItsLastPageGivesAWarning(int bytesOfLastPage) throws Exception {
        tool("sox -R -r 48000 -n in.ogg synth 1 whitenoise vol 0.2");
        float[] whole = samples("in.ogg");
        write("in.ogg", bytesOf("in.ogg").substring(0, bytesOf("in.ogg").lastIndexOf("OggS") + bytesOfLastPage));
        assertThat(render("in.ogg", "out.wav")).singleElement().asString().contains("in.ogg ends early");
        float[] out = samples("out.wav");
        assertThat(out).isNotEmpty().containsExactly(Arrays.copyOf(whole, out.length), within(STEP));
    }

    /** Cuts each file in its header, just after that, and in its first block of sound. */
    @ParameterizedTest
    @CsvSource({
        "-b 16 in.wav,  0,    in.wav is empty",
        "-b 16 in.wav,  30,   cannot read",
        "-b 16 in.wav,  44,   in.wav is cut off before its first sound",
        "-b 16 in.wav,  46,   the output would be silent",
        "-b 16 in.aiff, 88,   in.aiff is cut off before its first sound",
        "-b 16 in.flac, 200,  cut off",
        "-b 16 in.flac, 4000, cut off",
        "in.ogg,        3500, in.ogg",
        "in.opus,       1000, in.opus",
        "in.mp3,        400,  in.mp3"
    })
    void aFileThatIsCutOffBeforeAnySoundIsRefused(String input, int length, String cause) throws Exception {
        String in = tone(input);
        write(in, bytesOf(in).substring(0, length));
        assertRefused(cause, () -> render(in, "out.wav"));
        assertRefused(cause, () -> render(in, "out.wav", 1, 1000));
    }

    @ParameterizedTest
    @ValueSource(strings = {"in.wav", "in.aiff", "in.flac", "in.ogg"})
    void aFileWithoutFramesIsRefused(String in) throws Exception {
        tool("sox -r 48000 -n -b 16 " + in + " trim 0 0");
        assertRefused("the output would be empty", () -> render(in, "out.wav"));
        assertRefused("the output would be silent", () -> render(in, "out.wav", 1, 1000));
    }

    @Test
    void theChunksOfAWavWithoutFramesAreNotTakenForSound() throws Exception {
        tool("sox -r 48000 -n -b 16 in.wav trim 0 0");
        write("in.wav", bytesOf("in.wav") + "LIST\4\0\0\0INFO");
        assertRefused("in.wav holds no sound", () -> render("in.wav", "out.wav"));
    }

    @Test
    void aFolderIsRefused() throws IOException {
        Files.createDirectory(folder.resolve("in.wav"));
        assertRefused("in.wav is a folder", () -> render("in.wav", "out.wav"));
    }
}

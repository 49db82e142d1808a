package dev.pedalhost.core.audio.offline;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.pedalhost.core.model.failure.HostException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the reading of MIDI files, which are given in hexadecimal. A tick is 5 frames until the tempo changes. */
class MidiFileTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String END = "00ff2f00";
    private static final String ON = "0a903c64";
    private static final String OFF = "0a903c00";
    private static final String NOTE = ON + OFF + END;
    private static final String SONG = header(0, 1) + track(NOTE);

    @TempDir
    Path folder;

    private static String id(String letters) {
        return HEX.formatHex(letters.getBytes(US_ASCII));
    }

    private static String chunk(String name, String body) {
        return id(name) + HEX.toHexDigits(body.length() / 2) + body;
    }

    private static String riff(String name, String body) {
        return id(name)
                + HEX.toHexDigits(Integer.reverseBytes(body.length() / 2))
                + body
                + "00".repeat(body.length() / 2 % 2);
    }

    private static String header(int format, int tracks) {
        return chunk("MThd", "%04x%04x0064".formatted(format, tracks));
    }

    private static String track(String events) {
        return chunk("MTrk", events);
    }

    private List<String> read(String hex) throws IOException {
        Path file = Files.write(folder.resolve("song.mid"), HEX.parseHex(hex.replace(" ", "")));
        return MidiFile.read(file, 1000).events().stream()
                .map(event -> event.frame() + ":" + HEX.formatHex(event.bytes()))
                .toList();
    }

    static Stream<Arguments> spellingsOfOneNote() {
        String one = header(0, 1);
        String late = track("14903c00" + END);
        return Stream.of(
                argumentSet("plain", SONG),
                argumentSet("running status", one + track(ON + "0a3c00" + END)),
                argumentSet("running status after a meta event", one + track(ON + "05ff010141" + "053c00" + END)),
                argumentSet("RIFF", riff("RIFF", id("RMID") + riff("data", SONG))),
                argumentSet(
                        "RIFF with other chunks",
                        riff(
                                "RIFF",
                                id("RMID") + riff("DISP", "010203") + riff("data", SONG) + riff("LIST", id("INFO")))),
                argumentSet("MacBinary", "00".repeat(65) + id("Midi") + "00".repeat(59) + SONG + "00".repeat(90)),
                argumentSet("a longer header", chunk("MThd", "0000000100640000") + track(NOTE)),
                argumentSet("an unknown chunk", one + chunk("XFIH", track(OFF + END)) + track(NOTE)),
                argumentSet("no end mark", one + track(ON + OFF)),
                argumentSet("an end mark without its length", one + track(ON + OFF + "00ff2f")),
                argumentSet("bytes after the end mark", one + track(NOTE + "1a1a")),
                argumentSet("bytes after the last track", SONG + "1a".repeat(20)),
                argumentSet("a track length of 0", one + id("MTrk") + "00000000" + NOTE),
                argumentSet("a track length too short", header(1, 2) + id("MTrk") + "00000005" + ON + END + late),
                argumentSet("a track length too long", header(1, 2) + id("MTrk") + "0000000b" + ON + END + late),
                argumentSet("padding between tracks", header(1, 2) + track(ON + END) + "000000" + late),
                argumentSet("a track count of 0", header(0, 0) + track(NOTE)),
                argumentSet("an empty track", header(1, 2) + track("") + track(NOTE)),
                argumentSet("format 2", header(2, 2) + track(ON + END) + track(OFF + END)),
                argumentSet("SMPTE time", chunk("MThd", "00000001e708") + track("00ff5103000001" + NOTE)));
    }

    @ParameterizedTest
    @MethodSource("spellingsOfOneNote")
    void readsFilesAsProgramsWriteThem(String file) throws IOException {
        assertThat(read(file)).containsExactly("50:903c64", "100:903c00");
    }

    @ParameterizedTest
    @CsvSource({
        "00c005 0006 00d07f 00e00040,      0:c005 0:c006 0:d07f 0:e00040",
        "00903c64 01f0027ef7 013c00,       0:903c64 5:f07ef7 10:903c00",
        "00f0024301 02f70202f7,            10:f0430102f7",
        "00f701fa 00f8 00f20102,           0:fa 0:f8 0:f20102",
        "00903cc8,                         0:903c7f",
        "8100b00740,                       640:b00740"
    })
    void decodesEachKindOfMessage(String events, String expected) throws IOException {
        assertThat(read(header(0, 1) + track(events.replace(" ", "") + END))).containsExactly(expected.split(" "));
    }

    @Test
    void aTempoInOneTrackTimesTheOthers() throws IOException {
        assertThat(read(header(1, 2) + track(NOTE) + track("0aff51030f4240" + END)))
                .containsExactly("50:903c64", "150:903c00");
    }

    @Test
    void dropFrameTimeRunsSlowerThanThirtyFrames() throws IOException {
        assertThat(read(chunk("MThd", "00000001e301") + track("1e903c64" + END)))
                .containsExactly("1001:903c64");
    }

    @Test
    void aFileIsRefusedWhereverItIsCutOff() {
        String song = header(1, 2) + track("00ff510307a120" + END) + track("00f0027ef7" + NOTE);
        for (String whole : List.of(song, riff("RIFF", id("RMID") + riff("data", song)))) {
            // Only the last byte, the end mark's length, can be spared.
            for (int length = 24; length < whole.indexOf(song) + song.length() - 2; length += 2) {
                String cut = whole.substring(0, length);
                assertThatThrownBy(() -> read(cut), cut)
                        .isInstanceOf(HostException.class)
                        .hasMessageContaining("song.mid is cut off");
            }
        }
    }

    static Stream<Arguments> damagedFiles() {
        return Stream.of(
                Arguments.of("", "is empty"),
                Arguments.of(riff("RIFF", id("WAVE")), "is no standard MIDI file"),
                Arguments.of(header(3, 1) + track(NOTE), "unknown MIDI file format 3"),
                Arguments.of(chunk("MThd", "000000010000") + track(NOTE), "gives no unit of time"),
                Arguments.of(header(0, 1) + track("003c64" + END), "at byte 23: a message has no status byte"),
                Arguments.of(header(0, 1) + track("ff".repeat(8) + END), "a number has no end"),
                Arguments.of(header(0, 1) + track("00f0ffffff7f" + END), "in the middle of an event"));
    }

    @ParameterizedTest
    @MethodSource("damagedFiles")
    void damageIsNamed(String file, String cause) {
        assertThatThrownBy(() -> read(file)).isInstanceOf(HostException.class).hasMessageContaining(cause);
    }
}

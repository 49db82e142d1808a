package dev.pedalhost.core.board.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.Host;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PedalboardSnapshotsTest extends PedalboardFixture {
    @BeforeEach
    void addBoost() {
        block("boost", GAIN, 3);
        value("boost/gain", 2);
    }

    private static String snapshot(String name, int gain) {
        return snapshot(name, "boost", "'bypassed': false, 'preset': '', 'ports': {'gain': " + gain + "}");
    }

    private static String snapshot(String name, String block, String settings) {
        return "{'name': '" + name + "', 'data': {'" + block + "': {" + settings + "}}}";
    }

    @ParameterizedTest
    @ValueSource(strings = {"presets.json", "snapshots.json"})
    void aBareListIsReadPastItsDeletedEntries(String file) {
        writeJson(file, "[" + snapshot("Clean", 1) + ", null, " + snapshot("Solo", 3) + "]");
        assertThat(imported("snapshot_"))
                .containsExactly(
                        "snapshot_set Clean 3 2 gain 1 :bypass 0",
                        "snapshot_set Solo 3 2 gain 3 :bypass 0",
                        "snapshot_mark Clean");
        assertThat(notes).isEmpty();
    }

    @Test
    void theNewerFileWinsAndTheOlderIsNamed() {
        writeJson("presets.json", "[" + snapshot("Old", 1) + "]");
        writeJson("snapshots.json", "{'snapshots': [" + snapshot("New", 1) + "]}");
        assertThat(imported("snapshot_set")).singleElement().asString().contains("New");
        assertThat(notes).singleElement().asString().startsWith("left out: presets.json");
    }

    @ParameterizedTest
    @CsvSource({"2, Solo", "0, Clean", "3, Clean", "-2, Clean", "null, Clean", "-1, ''", "1, ''"})
    void theCurrentSnapshotIsMarkedAndChangesNoValue(String current, String name) {
        writeJson(
                "snapshots.json",
                "{'current': " + current + ", 'snapshots': [" + snapshot("Clean", 1) + ", null, " + snapshot("Solo", 3)
                        + "]}");
        imported();
        try (Host host = loaded()) {
            assertThat(host.snapshots().current()).isEqualTo(name);
            assertThat(host.rack().control(3, "gain").get()).isEqualTo(2);
        }
    }

    @Test
    void everySnapshotKeepsANameOfItsOwnEvenWithoutValues() {
        String tooLong = "x".repeat(300);
        writeJson(
                "presets.json",
                "["
                        + String.join(
                                ",",
                                snapshot("A", 1),
                                snapshot("A", 2),
                                snapshot("", 1),
                                snapshot(" ", 1),
                                snapshot(tooLong, 1),
                                snapshot("Stale", "removed", "'bypassed': true, 'ports': {}"))
                        + "]");
        imported();
        try (Host host = loaded()) {
            assertThat(host.snapshots().names())
                    .containsExactly("A", "A 2", "Snapshot", "Snapshot 2", "x".repeat(96), "Stale");
        }
        assertThat(notes).hasSize(4).contains("a snapshot named 'A' becomes 'A 2'");
    }

    @Test
    void aBlockMayBeNamedByItsPathAndBypassedByANumber() {
        writeJson("presets.json", "[" + snapshot("Off", "/graph/boost", "'bypassed': 1, 'ports': {}") + "]");
        assertThat(imported("snapshot_set")).containsExactly("snapshot_set Off 3 1 :bypass 1");
    }

    @Test
    void unknownPropertiesAndTempoChangesAreNamedOnceWithTheirSnapshots() {
        String file = "'bypassed': false, 'ports': {}, 'parameters': {'urn:file': ['/a.wav', 'p']}, 'bpb': 4, 'bpm': ";
        writeJson(
                "presets.json",
                "[" + snapshot("A", "boost", file + 120) + "," + snapshot("B", "boost", file + 89) + "]");
        imported();
        assertThat(notes)
                .containsExactly(
                        "left out: the property urn:file of boost in the snapshots 'A', 'B'",
                        "left out: the change of tempo or beats per bar in the snapshot 'B'");
    }

    @Test
    void aSnapshotsFileIsCopiedIntoTheBoard() {
        block("cab", "urn:test:absent", 4);
        write("x.pedalboard/effect-4/a.wav", "sound");
        String file = "'bypassed': false, 'ports': {}, 'parameters': {'urn:file': ['/data/user-files/a.wav', 'p']}";
        writeJson("presets.json", "[" + snapshot("A", "cab", file) + "]");
        String line = imported("snapshot_patch A 4 urn:file ").get(0);
        assertThat(folder.resolve("board").resolve(line.substring(line.lastIndexOf(' ') + 1)))
                .startsWith(folder.resolve("board"))
                .hasContent("sound");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[1]",
                "{}",
                "[{'name': 'A'}]",
                "[{'name': 'A', 'data': {'boost': {'bypassed': false, 'ports': {'gain': 'x'}}}}]"
            })
    void aDamagedFileIsRefusedByNameAndNothingIsWritten(String json) {
        block("gone", "urn:test:gone", 4);
        cable("capture_1", "lost/in");
        writeJson("presets.json", json);
        assertThatThrownBy(this::imported).hasMessageContaining("presets.json is not as mod-ui writes it");
        assertThat(folder.resolve("board")).doesNotExist();
        assertThat(notes).isEmpty();
    }
}

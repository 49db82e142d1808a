package dev.pedalhost.core.board.importer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.Host;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PedalboardPresetsTest extends PedalboardFixture {
    private static final String VALUES =
            "lv2:port [ lv2:symbol \"drive\" ; pset:value 30.0 ], [ lv2:symbol \"tone\" ; pset:value 8.0 ]";
    private static final String STATE = "state:state [ <urn:test:model> \"tweed\" ]";

    private void installPreset(String name, String plugin, String contents) {
        String head = "<urn:test:" + name + "> a pset:Preset ; lv2:appliesTo <" + plugin + "> ; ";
        writeTurtle("lv2/" + name + ".lv2/manifest.ttl", head + "rdfs:seeAlso <preset.ttl> .");
        writeTurtle("lv2/" + name + ".lv2/preset.ttl", head + contents + " .");
    }

    private void writeSnapshot(String preset) {
        writeJson(
                "presets.json",
                "[{'name': 'Solo', 'data': {'amp': {'bypassed': false, 'ports': {'drive': 2}, 'preset': '" + preset
                        + "'}}}]");
    }

    @Test
    void aBlocksPresetGivesOnlyTheValuesThatWereNotSaved() {
        installPreset("lead", AMP, VALUES);
        block("amp", AMP, 0, "urn:test:lead");
        value("amp/drive", 1);
        assertThat(imported())
                .contains("params_flush 0 0 2 drive 1 tone 8")
                .noneMatch(line -> line.startsWith("preset_load"));
        assertThat(notes).isEmpty();
    }

    @Test
    void aPresetWithStateIsLoadedAndTheSavedValuesWin() {
        installPreset("loud", GAIN, STATE + "; lv2:port [ lv2:symbol \"gain\" ; pset:value 4.0 ]");
        block("boost", GAIN, 0, "urn:test:loud");
        // This is the default, which a board need not otherwise set.
        value("boost/gain", 1);
        assertThat(imported()).contains("preset_load 0 urn:test:loud");
        assertThat(notes).singleElement().asString().contains("from the preset urn:test:loud");
        try (Host host = loaded()) {
            assertThat(host.rack().control(0, "gain").get()).isEqualTo(1);
        }
    }

    @Test
    void savedStateTakesThePlaceOfThePresets() {
        installPreset("tweed", AMP, STATE);
        block("amp", AMP, 0, "urn:test:tweed");
        writeTurtle("x.pedalboard/effect-0/effect.ttl", "<> a pset:Preset ; " + STATE + " .");
        assertThat(imported()).contains("state_load .").noneMatch(line -> line.startsWith("preset_load"));
        assertThat(notes).isEmpty();
    }

    @Test
    void stateThatAnotherPluginLeftBehindDoesNot() {
        installPreset("tweed", AMP, STATE);
        block("amp", AMP, 0, "urn:test:tweed");
        writeTurtle("x.pedalboard/effect-0/effect.ttl", "<> a pset:Preset ; lv2:appliesTo <" + GAIN + "> .");
        assertThat(imported()).contains("preset_load 0 urn:test:tweed");
        assertThat(folder.resolve("board/effect-0")).doesNotExist();
    }

    @Test
    void aUsersPresetIsFoundWhereItsBundleIsInstalledHere() {
        String head = "<mine.ttl> a pset:Preset ; lv2:appliesTo <" + AMP + "> ; ";
        writeTurtle("lv2/amp-mine.lv2/manifest.ttl", head + "rdfs:seeAlso <mine.ttl> .");
        writeTurtle("lv2/amp-mine.lv2/mine.ttl", head + VALUES + " .");
        block("amp", AMP, 0, "file:///home/device/.lv2/amp-mine.lv2/mine.ttl");
        assertThat(imported("params_flush")).containsExactly("params_flush 0 0 2 drive 30 tone 8");
    }

    @ParameterizedTest
    @CsvSource({
        "urn:test:amp, urn:test:nowhere",
        "urn:test:amp, urn:test:foreign",
        "urn:test:amp, file:///no/such.ttl",
        "urn:test:gone, urn:test:foreign"
    })
    void aPresetThatCannotBeUsedIsNamedAndKeepsNoBoardFromLoading(String plugin, String preset) {
        installPreset("foreign", GAIN, VALUES);
        block("amp", plugin, 0, preset);
        value("amp/drive", 1);
        assertThat(imported()).contains("params_flush 0 0 1 drive 1").noneMatch(line -> line.startsWith("preset_load"));
        assertThat(notes.get(0)).startsWith("left out: the preset " + preset + " of amp, which is not installed");
    }

    @Test
    void aSnapshotsPresetGivesOnlyTheValuesThatWereNotSaved() {
        installPreset("lead", AMP, VALUES);
        block("amp", AMP, 0);
        writeSnapshot("urn:test:lead");
        assertThat(imported("snapshot_set")).containsExactly("snapshot_set Solo 0 3 drive 2 tone 8 :bypass 0");
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"urn:test:tweed, the plugin state of", "urn:test:nowhere, not installed"})
    void whatASnapshotLosesOfItsPresetIsNamed(String preset, String cause) {
        installPreset("tweed", AMP, STATE);
        block("amp", AMP, 0);
        writeSnapshot(preset);
        assertThat(imported("snapshot_set")).containsExactly("snapshot_set Solo 0 2 drive 2 :bypass 0");
        assertThat(notes).singleElement().asString().startsWith("left out: ").contains(preset, cause, "'Solo'");
    }
}

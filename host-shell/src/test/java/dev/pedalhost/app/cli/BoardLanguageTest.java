package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.board.setting.SavedSetting;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks that a command has the same effect in a saved board as it has from a client or in a script. */
class BoardLanguageTest extends ProgramFixture {
    private static final String GAIN = TestPlugins.uri("gain");
    private static final List<String> START = List.of(
            "remove -1",
            "transport 0 4 120",
            "add " + GAIN + " 0",
            "add " + GAIN + " 1",
            "add " + TestPlugins.uri("delay") + " 2");

    /** Holds one line for every command that a board may hold. Each line changes what is saved. */
    private static final List<String> EDITS = List.of(
            "add " + GAIN + " 5 Name",
            "preload " + GAIN + " 5",
            "multi_add 2 " + GAIN + " 5 " + GAIN + " 6",
            "multi_preload 1 " + GAIN + " 5",
            "activate 0 0",
            "multi_activate 0 2 0 1",
            "bypass 0 1",
            "multi_bypass 1 2 0 1",
            "bypass_mode 0 trails",
            "isolate 0 1",
            "param_set 0 gain 2",
            "param_set 0 :bypass 1",
            "multi_param_set gain 2 2 0 1",
            "params_flush 0 0 2 gain 2 none 1",
            "multi_params_flush 0 2 0 1 1 gain 2",
            "param_set 9995 :bpm 100",
            "param_set 9995 :bpm 5000",
            "param_set 9995 :bpb 3",
            "param_set 9995 :rolling 1",
            "multi_param_set :bpm 90 1 9995",
            "monitor_output 2 latency",
            "connect gen:out_1 effect_0:in",
            "connect_safe effect_0:in gen:out_1",
            "cv_map 0 gain gen:out_2 1 1 +",
            "midi_map 0 gain 0 7 0 2",
            "midi_map 9995 :bpm 0 8 60 180",
            "midi_map_note 0 :bypass 1 60 0 1",
            "midi_mode 0 gain relative",
            "midi_map 0 gain 0 nrpn:300 0 2",
            "midi_smooth 0 gain 50",
            "midi_pickup 0 gain 1",
            "midi_reverse 0 gain 1",
            "midi_list 0 gain 1",
            "tempo_sync 0 gain 1/8. s",
            "param_set 0 :mix 0.5",
            "param_set 0 :level -3",
            "snapshot_set Solo 0 1 gain 3\nsnapshot_midi Solo \"c0 05\"",
            "add http://lv2plug.in/plugins/eg-params 5\nsnapshot_patch Solo 5 http://lv2plug.in/plugins/eg-params#int 7",
            "transport 1 3 90",
            "set_bpm 77",
            "set_bpb 5",
            "snapshot_set Solo 0 1 gain 3",
            "snapshot_set Solo 0 1 gain 3\nsnapshot_mark Solo",
            "add http://drobilla.net/plugins/mda/Detune 5\npreset_load 5 http://drobilla.net/plugins/mda/presets#Detune-out-of-tune",
            "add dssi:hexter 5\nconfigure 5 monophonic on",
            "add http://lv2plug.in/plugins/eg-params 5\npatch_set 5 http://lv2plug.in/plugins/eg-params#int 7\nstate_load .");

    private static final List<String> MISTAKES = List.of(
            "param_set 9995 :tempo 100",
            "param_set 0 gian 1",
            "param_set 7 gain 1",
            "bypass 9995 1",
            "bypass_mode 9995 hard",
            "params_flush 9995 0 1 :bpm 100",
            "activate 9995 0",
            "snapshot_set A 9995 1 :bpm 90",
            "cv_map 9995 :bpm gen:out_2 0 1 +",
            "midi_map 0 gain 16 7 0 1",
            "midi_map 7 gain 0 7 0 1",
            "monitor_output 0 none",
            "add " + GAIN + " 0",
            "add urn:none 5",
            "preset_load 0 urn:none",
            "snapshot_mark none",
            "transport 0 0 120");

    private void writeStartAnd(String lines) throws IOException {
        writeBoard("typed", Stream.concat(START.stream(), Stream.of(lines)).toArray(String[]::new));
    }

    /** Runs a command on a fresh board, and returns the text of all files that a save then writes. */
    private String savedAfter(String command) throws IOException {
        host.obey("remove -1", "midi_unmap 9995 :bpm", "transport 0 4 120");
        eventually(() -> assertThat(status("transport").toString()).contains("\"rolling\":false"));
        host.obey(command, "wait_audio_cycle", "wait_audio_cycle", "wait_audio_cycle", "board_save saved");
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.walk(folder.resolve("saved"))) {
            for (Path file : files.filter(each -> each.toString().matches(".*(board.txt|effect.ttl|dssi.json)"))
                    .sorted()
                    .toList()) {
                text.append(Files.readString(file));
            }
        }
        return text.toString();
    }

    @Test
    void eachEditLeavesTheSameBoard() throws IOException {
        start("--engine", "graph");
        writeStartAnd("");
        String unedited = savedAfter("board_load typed");
        for (String edit : EDITS) {
            writeStartAnd(edit);
            // Unlike a script, a board keeps the value for a control that its plugin lacks.
            assertThat(savedAfter("board_load typed").replace("params_flush 0 0 1 none 1\n", ""))
                    .as(edit)
                    .isNotEqualTo(unedited)
                    .isEqualTo(savedAfter("load typed/board.txt"));
        }
        Stream<String> tried = Stream.concat(START.stream(), EDITS.stream()).flatMap(String::lines);
        assertThat(tried.map(line -> Language.parse(line).command())).containsAll(SavedSetting.BY_COMMAND.keySet());
    }

    @Test
    void eachMistakeGetsTheSameStatus() throws IOException {
        start("--engine", "graph");
        for (String mistake : MISTAKES) {
            writeStartAnd(mistake);
            assertThat(host.send("board_load typed"))
                    .as(mistake)
                    .startsWith("resp -")
                    .isEqualTo(host.send("load typed/board.txt"));
        }
    }
}

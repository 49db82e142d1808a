package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests what edits do to a set list's file, and how boards and set lists go by their names. */
class SetListEditingTest extends ProgramFixture {
    private Path list;

    @BeforeEach
    void openList() throws IOException {
        writeBoard("boards/first", through("gain", "snapshot_set Solo 0 1 gain 3"));
        writeBoard("boards/second", through("gain", "param_set 0 gain 2"));
        list = Files.writeString(
                folder.resolve("boards/gig.txt"), "# Friday\n0 first Solo\nnonsense\n1 second # slow\n");
        start("--engine", "graph", "--boards", "boards").obey("setlist_open gig.txt");
        awaitLevel(0.75f);
    }

    @Test
    void anEditKeepsCommentsAndWrongLinesAndARefusedOneChangesNothing() throws IOException {
        host.obey("setlist_move 1 0", "setlist_set 130 first", "setlist_midi 0 \"C1 02\"");
        String edited = "# Friday\n1 second # slow\n0 first Solo\nmidi 0 c1 02\nnonsense\n130 first\n";
        assertThat(list).hasContent(edited);
        assertThat(refusalOf("setlist_set -1 first")).contains("a program");
        assertThat(refusalOf("setlist_move 0 3")).contains("from 0 to 2");
        assertThat(refusalOf("setlist_remove 9")).contains("no program 9");
        assertThat(refusalOf("setlist_new boards/gig.txt")).contains("exists already");
        assertThat(refusalOf("setlist_save boards/first/board.txt")).contains("something other than a set list");
        assertThat(list).hasContent(edited);
    }

    @Test
    void removingWhatAnEntryNamesIsWarnedOf() {
        host.obey("snapshot_remove Solo", "board_remove second");
        eventually(() -> assertThat(host.err()).contains("program 0 names the snapshot 'Solo'", "set list: program 1"));
        assertThat(folder.resolve("boards/second")).doesNotExist();
        awaitLevel(0.75f);
    }

    @Test
    void theBoardsFolderIsMadeWhenSomethingIsFirstSavedInIt() throws IOException {
        stopHosts();
        start("--boards", "new/boards").obey("board_save new/boards/first");
        assertThat(host.send("board_list")).contains("\"name\":\"first\"");
        assertThat(refusalOf("board_save other/first")).contains("does not exist");
    }

    @Test
    void aRenamedBoardKeepsItsComment() {
        host.obey("board_rename second \"slow #2\"", "board_rename \"slow #2\" last");
        assertThat(list).content().contains("\n1 last # slow\n");
    }

    @Test
    void aRestartRemembersThatASnapshotWasRenamed() throws IOException {
        stopHosts();
        start("--boards", "boards", "--state-dir", "state").obey("setlist_open gig.txt", "snapshot_rename Solo Lead");
        stopHosts();
        start("--boards", "boards", "--state-dir", "state").obey("board_save first");
        assertThat(list).content().contains("\n0 first Lead\n");
    }

    @Test
    void aBoardWhoseFilesStillPlayIsNotRemoved() throws IOException {
        Path impulse = ImpulseFile.write(folder.resolve("cab.wav"), new float[] {0.5f});
        host.obey("add " + Convolver.URI + " 1", "snapshot_patch Solo 1 " + Convolver.IMPULSE + " " + impulse);
        host.obey("board_save boards/old", "board_load old", "board_save boards/new");
        assertThat(refusalOf("board_remove old")).contains("uses its files");
        host.obey("board_load new", "board_remove old", "board_save new", "board_load new");
    }

    @Test
    void aPathThatExistsWinsOverAName() throws IOException {
        host.obey("board_load second");
        awaitLevel(0.5f);
        writeBoard("second", through("gain", "param_set 0 gain 4"));
        host.obey("board_load second");
        awaitLevel(1);
    }

    @Test
    void withoutASetListTheButtonsGoThroughTheBoardsFolder() throws IOException {
        writeBoard("boards/garbled", "nonsense");
        host.obey("setlist_close", "param_set 9995 :next_board 1");
        awaitLevel(0.5f);
        host.obey("param_set 9995 :next_board 1");
        awaitLevel(0.25f);
    }
}

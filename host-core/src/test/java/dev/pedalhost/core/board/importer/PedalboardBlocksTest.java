package dev.pedalhost.core.board.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class PedalboardBlocksTest extends PedalboardFixture {
    @Test
    void everyPluginThatIsNotInstalledIsNamedAndKept() {
        block("amp", AMP, 0);
        block("fuzz", "urn:test:fuzz", 1);
        block("fuzz_1", "urn:test:fuzz", 2);
        block("wah", "urn:test:wah", 3);
        value("wah/pedal", 0.5);
        assertThat(imported()).contains("add urn:test:wah 3 wah", "params_flush 3 0 1 pedal 0.5");
        assertThat(notes)
                .hasSize(3)
                .startsWith("not installed: urn:test:fuzz (fuzz, fuzz_1)", "not installed: urn:test:wah (wah)");
        assertThat(notes.get(2)).contains("those 2 plugins", "--partial");
    }

    @Test
    void aPluginWithADamagedDescriptionIsNamedWithTheCause() {
        writeTurtle("lv2/bad.lv2/manifest.ttl", "<urn:test:bad> a lv2:Plugin ; rdfs:seeAlso <bad.ttl> .");
        write("lv2/bad.lv2/bad.ttl", "<urn:test:bad> ;;");
        block("bad", "urn:test:bad", 0);
        assertThat(imported()).contains("add urn:test:bad 0 bad");
        assertThat(notes.get(0)).contains("urn:test:bad", "bad.ttl is not valid Turtle");
    }

    @Test
    void aBlockWithoutAPluginIsRefused() {
        add("<> ingen:block <what> .");
        assertThatThrownBy(this::imported).hasMessageContaining("does not say which plugin what is");
    }

    @Test
    void aBlockThatGetsAnotherNumberTakesItsStateAlongAndNobodysNumber() {
        block("a", AMP, 0);
        block("b", AMP, 0);
        block("c", AMP, 1);
        block("d", AMP, 9992);
        write("x.pedalboard/effect-1/effect.ttl", "# of c");
        write("x.pedalboard/effect-9992/effect.ttl", "# of d");
        assertThat(imported("add "))
                .map(line -> line.replace("add " + AMP + " ", ""))
                .containsExactly("0 a", "1 c", "2 b", "3 d");
        assertThat(folder.resolve("board/effect-1/effect.ttl")).hasContent("# of c");
        assertThat(folder.resolve("board/effect-3/effect.ttl")).hasContent("# of d");
    }

    @Test
    void eachFileOfAStateIsCopiedOrNamed() throws IOException {
        block("amp", AMP, 0);
        Path linked = write("user-files/linked.wav", "sound");
        Path outside = write("user-files/outside.wav", "sound");
        write("x.pedalboard/effect-0/my own.wav", "sound");
        Files.createSymbolicLink(folder.resolve("x.pedalboard/effect-0/linked.wav"), linked);
        Files.createSymbolicLink(folder.resolve("x.pedalboard/effect-0/dangling.wav"), Path.of("nowhere"));
        writeTurtle(
                "x.pedalboard/effect-0/effect.ttl",
                "<> state:state [ <urn:files> <my%20own.wav>, <linked.wav>, <dangling.wav>, <lost.wav>,"
                        + " <file:///home/device/a%20cab.wav>, <" + outside.toUri() + "> ; # <comment>\n"
                        + "<urn:texts> \"a \\\" <tag>\", \"\"\"" + "\"<xml/>\\\\\n".repeat(20_000) + "\"\"\" ] .");
        imported();
        assertThat(folder.resolve("board/effect-0/my own.wav")).hasContent("sound");
        assertThat(Files.isRegularFile(folder.resolve("board/effect-0/linked.wav"), LinkOption.NOFOLLOW_LINKS))
                .isTrue();
        assertThat(notes)
                .satisfiesExactly(
                        note -> assertThat(note).startsWith("left out: ").contains("dangling.wav"),
                        note -> assertThat(note)
                                .startsWith("copied in from outside")
                                .endsWith("linked.wav"),
                        note -> assertThat(note).startsWith("missing: ").contains("lost.wav"),
                        note -> assertThat(note).startsWith("missing: /home/device/a cab.wav"),
                        note -> assertThat(note).startsWith("not copied: " + outside));
    }
}

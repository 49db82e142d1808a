package dev.pedalhost.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code replace-mod-host} on a made-up root file system. */
class ReplaceModHostTest {
    private static final Path DIST = Launched.DIST.toAbsolutePath();

    @TempDir
    Path root;

    @BeforeEach
    void makeRoot() throws IOException {
        write("var/lib/dpkg/status", "");
        Files.createDirectories(root.resolve("usr/bin"));
        Files.createSymbolicLink(root.resolve("bin"), Path.of("usr/bin"));
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text);
    }

    /** Returns the exit status, followed by all that was printed. */
    private String run(String arguments) throws IOException {
        List<String> command = List.of("sh", "-c", "\"$0\" " + arguments + " 2>&1", DIST + "/libexec/replace-mod-host");
        try (Launched script = new Launched(root, Map.of("DPKG_ROOT", root.toString()), command)) {
            return script.exitStatus() + " " + script.out();
        }
    }

    @Test
    void eachModHostThatMayRunIsReplacedAndPutBack() throws IOException {
        List<String> programs = List.of("usr/local/bin/mod-host", "usr/bin/mod-host", "opt/mod/mod-host");
        for (String program : programs) {
            write(program, program);
        }
        write("etc/systemd/system/a.service", "[Service]\nExecStart=-/usr/bin/chrt 70 /opt/mod/mod-host -p 5555\n");
        write("usr/lib/systemd/system/b.service", "ExecStart=/bin/mod-host\n");
        assertThat(run("on")).startsWith("0 ").hasLineCount(3).contains("/usr/local/bin/mod-host is now pedalhost");
        for (String program : programs) {
            assertThat(root.resolve(program).toRealPath())
                    .isEqualTo(DIST.resolve("bin/mod-host").toRealPath());
        }
        assertThat(run("on")).startsWith("0 ").contains("already").doesNotContain("now");
        assertThat(run("off")).startsWith("0 ").hasLineCount(3);
        programs.forEach(program -> assertThat(root.resolve(program)).hasContent(program));
    }

    @Test
    void aModHostOnAContinuedLineIsFoundAlsoAfterItWasInstalledAgain() throws IOException {
        write("etc/systemd/system/a.service", "ExecStart=/usr/bin/chrt -f 80 \\\n  /opt/mod/mod-host\n");
        for (String version : List.of("old", "new")) {
            Files.deleteIfExists(root.resolve("opt/mod/mod-host"));
            write("opt/mod/mod-host", version);
            assertThat(run("on")).startsWith("0 /opt/mod/mod-host is now pedalhost");
        }
        assertThat(run("off")).startsWith("0 ");
        assertThat(root.resolve("opt/mod/mod-host")).hasContent("new");
    }

    @Test
    void replacingNothingIsSaid() throws IOException {
        assertThat(run("on")).startsWith("1 ").contains("found no mod-host");
        write("etc/systemd/system/mod-host.service", "ExecStart=/usr/bin/jack_load -i 5555 mod-host\n");
        assertThat(run("on")).startsWith("1 ").contains("jack-load.conf");
        assertThat(run("on mod-host")).startsWith("1 ").contains("must begin with /");
        assertThat(root.resolve("usr/bin")).isEmptyDirectory();
        assertThat(run("off")).startsWith("0 ").contains("nowhere");
        write("usr/local/bin/mod-host", "real");
        assertThat(run("on /usr/bin/mod-host"))
                .contains("there was no mod-host in that place", "/usr/local/bin/mod-host is still the real mod-host");
    }
}

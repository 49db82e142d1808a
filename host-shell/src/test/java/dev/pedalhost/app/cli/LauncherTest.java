package dev.pedalhost.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the launcher on systems and with Javas other than the one that built it. */
class LauncherTest extends ProgramFixture {
    @Test
    void a32BitSystemIsRefused() throws IOException {
        Path getconf = Files.writeString(folder.resolve("getconf"), "#!/bin/sh\necho 32\n");
        assertThat(getconf.toFile().setExecutable(true)).isTrue();
        adopt(new Launched(folder, Map.of("PATH", folder + ":" + System.getenv("PATH")), Launched.command("-n")))
                .assertFailedWith("this system is 32-bit");
    }

    @Test
    void a32BitJavaIsRefused() {
        adopt(new Launched(
                        folder,
                        Map.of("PEDALHOST_JAVA_OPTIONS", "-Dsun.arch.data.model=32"),
                        Launched.command("-n", "-p", Launched.freePort())))
                .assertFailedWith("this Java is 32-bit");
    }

    /** JACK 1 cannot be installed beside JACK 2, so its library is a stand-in that lacks the same function. */
    @ParameterizedTest
    @ValueSource(strings = {"-n", "-n --jack auto"})
    void jack1IsRefused(String flags) {
        String script = """
                nm --dynamic --defined-only "$(cc -print-file-name=libjack.so)" | grep -vw jack_get_version_string |
                    awk '$3 ~ /^jack_/ { print "long " $3 "(void) { return 0; }" }' |
                    cc -shared -Wl,-soname,libjack.so.0 -x c -o libjack.so.0 -
                LD_LIBRARY_PATH=$PWD exec "$0" -p $1 $2
                """;
        adopt(new Launched(
                        folder,
                        Map.of(),
                        List.of("sh", "-ec", script, Launched.LAUNCHER, String.valueOf(Launched.freePort()), flags)))
                .assertFailedWith("JACK 1 is not supported");
    }

    /** Returns the Java that runs the tests, and every other one from 17 up in /usr/lib/jvm. */
    static Set<Path> javas() throws IOException {
        Set<Path> homes =
                new TreeSet<>(Set.of(Path.of(System.getProperty("java.home")).toRealPath()));
        try (DirectoryStream<Path> installed = Files.newDirectoryStream(Path.of("/usr/lib/jvm"))) {
            for (Path home : installed) {
                Path release = home.resolve("release");
                if (Files.exists(release)
                        && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*")) {
                    homes.add(home.toRealPath());
                }
            }
        }
        return homes;
    }

    /** The class archive is the one that the build's Java made. A window is one of the helper processes. */
    @ParameterizedTest
    @MethodSource("javas")
    void everyJavaPlaysWithoutAWarning(Path java) {
        start(Map.of("JAVA_HOME", java.toString(), "DISPLAY", ":4711")).obey(through("windowed", "show_external_ui 0"));
        awaitLevel(0.25f);
        assertThat(host.process.children()).hasSize(1);
        assertThat(host.err().lines()).allMatch(line -> line.startsWith("pedalhost: xrun"));
    }

    @Test
    void theClassArchiveIsUsedByTheJavaThatMadeIt() {
        Launched run = adopt(new Launched(
                folder, Map.of("PEDALHOST_JAVA_OPTIONS", "-Xlog:class+load"), Launched.command("--version")));
        assertThat(run.exitStatus()).isZero();
        assertThat(run.out()).contains(Main.class.getName() + " source: shared objects file");
    }
}

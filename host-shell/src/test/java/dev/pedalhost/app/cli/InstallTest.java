package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the Debian package and the tarball, unpacked outside the checkout. */
class InstallTest extends ProgramFixture {
    private static final Path TARGET = Launched.DIST.getParent().toAbsolutePath();
    private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

    /** A script that stands in for systemd. It runs a command, and reports when that has said that it is ready. */
    private static final String SERVICE_MANAGER = """
            import os, signal, socket, subprocess, sys
            notices = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
            notices.bind("notify")
            service = subprocess.Popen(sys.argv[1:], env={**os.environ, "NOTIFY_SOCKET": os.path.abspath("notify")})
            signal.signal(signal.SIGTERM, lambda *unused: service.terminate())
            os.write(1, b"heard " + notices.recv(99))  # in one piece, as the host writes there too
            service.wait()
            """;

    private String shell(String script) {
        Launched run = adopt(new Launched(
                folder,
                Map.of(
                        "BUILT",
                        TARGET.resolve("pedalhost_" + System.getProperty("pedalhost.version"))
                                .toString()),
                List.of("bash", "-ec", script)));
        assertThat(run.exitStatus()).as(run.err()).isZero();
        return run.out() + run.err();
    }

    /**
     * Plays a board as an ordinary user. That user has a separate JACK server, which the test's probe cannot reach, so
     * the user's script checks the output with {@code meters}.
     */
    @ParameterizedTest
    @CsvSource({
        "dpkg-deb -x \"$BUILT\"_*.deb ., usr/bin/pedalhost",
        "tar xf \"$BUILT\"_*.tar.gz && pedalhost/libexec/make-class-archive, pedalhost/bin/pedalhost"
    })
    void anOrdinaryUserPlaysABoard(String unpack, String launcher) throws IOException {
        writeBoard(
                "home/b",
                "add http://lv2plug.in/plugins/eg-metro 0",
                "connect effect_0:out system:playback_1",
                "transport 1 4 240");
        Files.writeString(folder.resolve("home/play"), """
                export HOME=$PWD JACK_DEFAULT_SERVER=pedalhost-installed
                mkfifo commands
                "$1" -i -p 0 --jack auto --engine graph --board b <commands >replies &
                exec 3>commands
                until grep -aqE '"playback","peak":0\\.[1-9]' replies; do echo meters >&3; sleep 0.05; done
                echo quit >&3
                wait $!
                echo "played as $(id -un)"
                """);
        String asUser = IS_ROOT ? "chown -R nobody . && setpriv --reuid nobody --regid nogroup --clear-groups " : "";
        assertThat(shell("chmod 755 .; mkdir 'my apps'; cd 'my apps'; " + unpack + "; cd ../home; " + asUser
                        + "timeout 15 bash -e play \"$PWD/../my apps/" + launcher + "\""))
                .contains("played as")
                .doesNotContain("played as root", "Exception");
    }

    @Test
    void thePackageHasItsParts() {
        shell("dpkg-deb -R \"$BUILT\"_*.deb .");
        assertThat(folder.resolve("DEBIAN/control"))
                .content()
                .containsPattern("(?m)^Suggests:.*libgtk")
                .doesNotContainPattern("(?m)^(Depends|Recommends):.*(gtk|suil)");
        assertThat(shell("apt-get --simulate install \"$BUILT\"_*.deb")).contains("Inst pedalhost");
        assertThat(shell("man --warnings -l usr/share/man/man1/pedalhost.1.gz"))
                .contains("--state-dir FOLDER", "doctor")
                .doesNotContain("warning");
        assertThat(
                        shell(
                                "bash +e -c '. usr/share/bash-completion/completions/pedalhost; COMP_WORDS=(pedalhost --sup) COMP_CWORD=1 COMP_LINE=\"pedalhost --sup\"; _complete_pedalhost; echo $COMPREPLY'"))
                .contains("--supervise");
        assertThat(
                        shell(
                                "sed \"s|/usr/bin|$PWD/usr/bin|\" lib/systemd/system/pedalhost.service >p.service; systemd-analyze verify --man=no ./p.service 2>&1 | grep p.service || true"))
                .isEmpty();
        assertThat(shell("find . -name '*.wants' -o -name pedalhost-link")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pedalhost.service", "jack-load.conf"})
    void aUnitsCommandReportsThatItIsReady(String unit) throws IOException {
        int port = Launched.freePort();
        Matcher start = Pattern.compile("(?m)^ExecStart=/usr/bin/pedalhost (.*)")
                .matcher(Files.readString(Launched.DIST.resolve("share").resolve(unit)));
        assertThat(start.find()).isTrue();
        List<String> command = new ArrayList<>(List.of("python3", "-c", SERVICE_MANAGER, Launched.LAUNCHER));
        command.addAll(List.of(start.group(1)
                .replace("$PEDALHOST_FLAGS", "-p 5555")
                .replace("5556", String.valueOf(Launched.freePort()))
                .replace("5555", String.valueOf(port))
                .split(" ")));
        JACK.probe().play(1, 0.25f);
        adopt(new Launched(folder, Map.of(), command)).port = port;
        eventually(() -> assertThat(host.out()).contains("heard READY=1"));
        host.obey(through(
                "gain",
                "disconnect effect_0:out meter:in_1",
                "connect effect_0:out mod-monitor:in_1",
                "connect mod-monitor:out_1 meter:in_1"));
        awaitLevel(0.25f);
    }

    /**
     * Runs a script with a private /dev/shm, in which no JACK server is running, so that it can use the default names
     * and ports.
     */
    private Launched onABareMachine(String script) throws IOException {
        Files.writeString(folder.resolve("script"), """
                mount -t tmpfs none /dev/shm
                [ ! -d /dev/snd ] || mount -t tmpfs none /dev/snd
                unset JACK_DEFAULT_SERVER
                """ + script);
        return adopt(Launched.inOwnNetwork(
                folder,
                Map.of("ROOT", TestPlugins.ROOT.toAbsolutePath().toString()),
                "exec unshare --mount bash -ec \"$(cat script)\" \"$0\""));
    }

    @Test
    void theServicesDefaultFlagsWorkOnABareMachine() throws IOException {
        onABareMachine("""
                . "$ROOT/host-shell/src/main/package/default"
                printf 'add http://lv2plug.in/plugins/eg-amp 7\\nquit\\n' | "$0" -i $PEDALHOST_FLAGS
                """);
        assertThat(host.exitStatus()).as(host.err()).isZero();
        assertThat(host.out()).contains("resp 7");
    }

    @Test
    void aClientThatWouldHaveItsServersNameIsRefused() throws IOException {
        onABareMachine("JACK_DEFAULT_SERVER=pedalhost exec \"$0\" -n --jack auto --engine graph");
        assertThat(host.exitStatus()).isOne();
        assertThat(host.err()).contains("cannot have its server's name");
    }

    @Test
    void itTakesThePlaceOfModHostAndGivesItBack() throws IOException {
        String replace = "DPKG_ROOT=$PWD " + Launched.DIST.toAbsolutePath() + "/libexec/replace-mod-host ";
        shell("mkdir -p usr/bin var/lib/dpkg; touch var/lib/dpkg/status; echo real >usr/bin/mod-host; " + replace
                + "on; " + replace + "on");
        assertThat(shell("usr/bin/mod-host -V")).startsWith("mod-host version: 0.10.6");
        int port = Launched.freePort();
        String said = shell("usr/bin/mod-host -p " + port + " -f " + Launched.freePort());
        ProcessHandle daemon = ProcessHandle.of(Long.parseLong(said.replaceAll("(?s).*child PID: (\\d+).*", "$1")))
                .orElseThrow();
        try {
            assertThat(Path.of("/proc/" + daemon.pid() + "/comm")).hasContent("mod-host");
            host.port = port;
            JACK.probe().play(1, 0.25f);
            host.obey(through("gain"));
            awaitLevel(0.25f);
        } finally {
            daemon.destroy();
        }
        eventually(() -> assertThat(JACK.probe().hasPort("mod-host:midi_in")).isFalse());
        shell(replace + "off");
        assertThat(folder.resolve("usr/bin/mod-host")).hasContent("real");
    }

    @Test
    void theDoctorNamesWhatIsBroken() {
        Map<String, String> paths = Map.of(
                "LV2_PATH",
                TestPlugins.BROKEN + ":" + TestPlugins.WORKING + ":/nowhere",
                "LADSPA_PATH",
                "",
                "DSSI_PATH",
                TestPlugins.DSSI.toString());
        assertThat(adopt(new Launched(folder, paths, Launched.command("doctor")))
                        .exitStatus())
                .isOne();
        assertThat(host.out())
                .contains(
                        "MEND JACK: 48000 Hz, 256 frames, not real-time",
                        "MEND LV2_PATH: cannot read /nowhere",
                        "bad-turtle.lv2",
                        "no-library.lv2/plugin.so is missing",
                        "landmine.so",
                        "ok   Plugins")
                .doesNotContain("test:gain");
        assertThat(adopt(new Launched(
                                folder,
                                Map.of(
                                        "JACK_DEFAULT_SERVER",
                                        "absent",
                                        "LV2_PATH",
                                        "",
                                        "LADSPA_PATH",
                                        "",
                                        "CLAP_PATH",
                                        "",
                                        "DSSI_PATH",
                                        ""),
                                Launched.command("doctor")))
                        .exitStatus())
                .isOne();
        assertThat(host.out()).contains("no JACK server is running", "--jack auto", "MEND Plugins: 0 found");
    }
}

package dev.pedalhost.app.sweep;

import dev.pedalhost.app.cli.Launched;
import dev.pedalhost.client.HostClient;
import dev.pedalhost.rig.Await;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Takes one effect through switching in, reloading, bypass, a preset and a shorter period, and measures the recordings. */
final class EffectChecks {
    private static final int HALF_SECOND = JackRig.RATE / 2;
    private static final float TONE_PEAK = 0.1f;
    private static final double MAX_ADDED_DECIBELS = -50;
    private static final double MAX_DIP_DECIBELS = 3;
    private static final double MAX_RISE_DECIBELS = 1;

    /** A change of board fades for 20 ms, which touches at most five windows. */
    private static final int FADE_WINDOWS = 5;

    /** Below this level, -60 dB, an effect counts as passing nothing, and its level is not compared. */
    private static final double AUDIBLE = 1e-3;

    private static final int MAX_HOLE_FRAMES = 16;

    private final Launched host;
    private final Probe probe;
    private final Subject effect;
    private final String loadPreset;
    private final Path presetFolder;
    private final List<Finding> findings = new ArrayList<>();

    EffectChecks(Launched host, Probe probe, Subject effect, Path presetFolder) {
        this.host = host;
        this.probe = probe;
        this.effect = effect;
        this.presetFolder = presetFolder;
        loadPreset = HostClient.command("preset_load", 0, "file://" + presetFolder.resolve("same.ttl"));
    }

    /**
     * Runs the checks on the board {@code subject}. The preset holds the settings that the effect has anyway, so that all
     * that it changes is a fault.
     *
     * @param gapless whether the engine changes boards without a gap
     */
    List<Finding> run(boolean gapless) {
        probe.play(1, 0);
        underSilence();
        probe.play(1, Sound.tone(TONE_PEAK));
        probe.record(2 * HALF_SECOND);
        Sound settled = new Sound(probe.record(2 * HALF_SECOND).first());
        checkPreset(settled);
        checkBypass(settled);
        checkPeriod(settled);
        probe.record(HALF_SECOND);
        if (gapless) {
            checkReload();
        }
        return findings;
    }

    private Sound around(String command) {
        return new Sound(
                probe.recordAround(HALF_SECOND, () -> host.obey(command)).first());
    }

    private void underSilence() {
        Map<String, Sound> heard = new LinkedHashMap<>();
        heard.put("switch", around("board_load subject"));
        probe.record(HALF_SECOND);
        double settled = new Sound(probe.record(2 * HALF_SECOND).first()).peak();
        host.obey(HostClient.command("preset_save", 0, "same", presetFolder, "same.ttl"));
        heard.put("silent-preset", around(loadPreset));
        heard.put("silent-bypass", bypassAndBack());
        heard.put("silent-reload", around("board_load subject"));
        endSpillover();
        heard.forEach((check, sound) -> {
            double added = Sound.decibels(sound.peak() - settled);
            expect(added <= MAX_ADDED_DECIBELS, check, "adds %.0f dBFS to %.0f dBFS", added, Sound.decibels(settled));
        });
    }

    private void endSpillover() {
        host.obey("panic");
        Await.until(
                "the old board is gone",
                () -> host.ask("status").getAsJsonObject().get("ringing_boards").getAsInt() == 0);
    }

    private Sound bypassAndBack() {
        return new Sound(probe.recordAround(HALF_SECOND / 2, () -> {
                    host.obey("bypass 0 1");
                    probe.settle(HALF_SECOND / 2 / JackRig.PERIOD);
                    host.obey("bypass 0 0");
                })
                .first());
    }

    private void checkPreset(Sound settled) {
        Sound heard = around(loadPreset);
        if (settled.lowestLevel() > AUDIBLE) {
            expect(
                    heard.longestHole() <= settled.longestHole() + MAX_HOLE_FRAMES,
                    "preset",
                    "%d frames of zeros",
                    heard.longestHole());
        }
        checkSteps("preset", heard, settled);
    }

    private void checkPeriod(Sound settled) {
        probe.setPeriod(JackRig.PERIOD / 2);
        host.obey("wait_audio_cycle");
        probe.record(HALF_SECOND / 2);
        Sound heard = new Sound(probe.record(HALF_SECOND / 2).first());
        checkSteps("period", heard, settled);
        double change =
                Sound.decibels(Math.max(AUDIBLE, heard.highestLevel()) / Math.max(AUDIBLE, settled.lowestLevel()));
        expect(change > -MAX_DIP_DECIBELS, "period", "%.1f dB", change);
        probe.setPeriod(JackRig.PERIOD);
    }

    private void checkReload() {
        Sound settled = new Sound(probe.record(2 * HALF_SECOND).first());
        Sound heard = around("board_load subject");
        if (settled.lowestLevel() > AUDIBLE) {
            double dip = Sound.decibels(settled.lowestLevel() / heard.lowestLevel());
            expect(dip <= MAX_DIP_DECIBELS, "dip", "%.1f dB", dip);
        }
        double limit = Math.max(AUDIBLE, settled.highestLevel());
        long louder = heard.levels()
                .filter(level -> Sound.decibels(level / limit) > MAX_RISE_DECIBELS)
                .count();
        expect(
                louder <= FADE_WINDOWS,
                "rise",
                "up to %.1f dB for %d ms",
                Sound.decibels(heard.highestLevel() / limit),
                louder * Sound.WINDOW * 1000 / JackRig.RATE);
    }

    private void checkBypass(Sound settled) {
        checkSteps("bypass", around("bypass 0 1"), settled);
        double change = Sound.decibels(
                new Sound(probe.record(4 * Sound.WINDOW).first()).lowestLevel() * Math.sqrt(2) / TONE_PEAK);
        expect(Math.abs(change) < 0.5, "dry", "%.1f dB", change);
        checkSteps("bypass", around("bypass 0 0"), settled);
    }

    /** A click is a step between two samples that is more than twice what the effect's sound and the dry tone make together. */
    private void checkSteps(String check, Sound heard, Sound settled) {
        double usual = settled.largestStep() + new Sound(Sound.tone(TONE_PEAK)).largestStep();
        expect(
                heard.largestStep() <= 2 * usual,
                check,
                "a step of %.3f, where %.3f is usual",
                heard.largestStep(),
                usual);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void expect(boolean holds, String check, String format, Object... values) {
        if (!holds) {
            findings.add(new Finding(effect.uri(), check, String.format(Locale.ROOT, format, values)));
        }
    }
}

package dev.pedalhost.core.plugin.lv2.ui;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ScreenScaleTest {
    @Test
    void theDesktopsResolutionOrGtksVariableGivesTheScale() {
        assertThat(ScreenScale.of("Xft.hinting:\t1\nXft.dpi:\t144\n", "")).isEqualTo(1.5f);
        assertThat(ScreenScale.of("", "2")).isEqualTo(2);
        assertThat(ScreenScale.of("Xft.dpi:\tlarge\n", "huge")).isEqualTo(1);
    }
}

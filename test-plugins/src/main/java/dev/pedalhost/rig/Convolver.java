package dev.pedalhost.rig;

import java.nio.file.Files;

/**
 * A real mono convolver that takes its impulse response as a property: convoLV2, or its successor on Debian 13, which
 * no longer has it.
 */
public final class Convolver {
    private static final String X42 = "http://gareus.org/oss/lv2/";
    private static final boolean IS_CONVO_LV2 = Files.isDirectory(TestPlugins.INSTALLED.resolve("convo.lv2"));

    public static final String URI = X42 + (IS_CONVO_LV2 ? "convoLV2#Mono" : "zeroconvolv#CfgMono");
    public static final String IMPULSE = X42 + (IS_CONVO_LV2 ? "convoLV2#impulse" : "zeroconvolv#ir");

    /** The factor by which it scales every response. */
    public static final float GAIN = IS_CONVO_LV2 ? 0.5f : 1;

    private Convolver() {}
}

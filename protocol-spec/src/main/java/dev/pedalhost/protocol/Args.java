package dev.pedalhost.protocol;

import dev.pedalhost.protocol.Arg.Topic;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The arguments of all commands. */
public final class Args {
    public static final Arg<Integer> INSTANCE = Arg.integer("INSTANCE", Topic.INSTANCE);
    public static final Arg<Integer> NEW_INSTANCE = Arg.integer("INSTANCE", Topic.NEW_INSTANCE);
    public static final Arg<Integer> NEXT = Arg.integer("NEXT", Topic.INSTANCE);
    public static final Arg<String> MEDIA = Arg.text("NAME", Topic.NONE);
    public static final Arg<String> PLUGIN = Arg.text("URI", Topic.PLUGIN);
    public static final Arg<String> NAME = Arg.text("NAME", Topic.NONE);
    public static final Arg<String> TEXT = Arg.text("TEXT", Topic.NONE);
    public static final Arg<Boolean> ON = Arg.flag();

    public static final Arg<String> SYMBOL = Arg.text("SYMBOL", Topic.CONTROL);
    public static final Arg<String> OUTPUT = Arg.text("SYMBOL", Topic.OUTPUT);
    public static final Arg<Float> VALUE = Arg.decimal("VALUE");
    public static final Arg<Float> MIN = Arg.decimal("MIN");
    public static final Arg<Float> MAX = Arg.decimal("MAX");
    public static final Arg<Integer> RESET = Arg.integer("RESET");
    public static final Arg<String> BYPASS_STYLE = Arg.choice(Status.REFUSED, "fade", "hard", "trails", "sleep");

    public static final Arg<String> PROPERTY = Arg.text("PROPERTY", Topic.PROPERTY);
    public static final Arg<String> PROPERTY_VALUE = Arg.text("VALUE", Topic.NONE);
    public static final Arg<String> KEY = Arg.text("KEY", Topic.NONE);
    public static final Arg<String> PRESET = Arg.text("PRESET", Topic.PRESET);
    public static final Arg<String> LABEL = Arg.text("LABEL", Topic.NONE);
    public static final Arg<String> RESOURCE = Arg.text("RESOURCE", Topic.NONE);
    public static final Arg<String> SNAPSHOT = Arg.text("NAME", Topic.SNAPSHOT);
    public static final Arg<Integer> MILLISECONDS = Arg.integer("MS");
    public static final Arg<Integer> POSITION = Arg.integer("POSITION");
    public static final Arg<String> MIDI_BYTES = Arg.text("BYTES", Topic.NONE);
    public static final Arg<String> NOTE_VALUE = Arg.text("NOTE", Topic.NONE);
    public static final Arg<String> TIME_UNIT = Arg.choice(Status.REFUSED, "ms", "s", "min", "Hz", "kHz", "BPM");
    public static final Arg<String> PARTIAL = Arg.choice(Status.REFUSED, "partial");
    public static final Arg<String> CARD = Arg.text("CARD", Topic.CARD);
    public static final Arg<Integer> RATE = Arg.integer("RATE");
    public static final Arg<Integer> PERIOD = Arg.integer("PERIOD");
    public static final Arg<Integer> PERIODS = Arg.integer("PERIODS");
    public static final Arg<Integer> PROGRAM = Arg.integer("PROGRAM");
    public static final Arg<Path> FOLDER = Arg.path("FOLDER");
    public static final Arg<Path> BOARD = Arg.path("FOLDER", Topic.BOARD);
    public static final Arg<Path> NEW_BOARD = Arg.path("FOLDER");
    public static final Arg<Path> FILE = Arg.path("FILE");

    public static final Arg<String> PORT = Arg.text("PORT", Topic.PORT);
    public static final Arg<String> OTHER_PORT = Arg.text("PORT", Topic.PORT);

    public static final Arg<Integer> CHANNEL = Arg.integer("CHANNEL");
    public static final Arg<Integer> CONTROLLER = Arg.controller("CC");
    public static final Arg<Integer> MIDI_STATUS = Arg.integer("STATUS");
    public static final Arg<Integer> FIRST_DATA = Arg.integer("DATA");
    public static final Arg<Integer> SECOND_DATA = Arg.integer("DATA");
    public static final Arg<Integer> NOTE = Arg.integer("NOTE");
    public static final Arg<String> MIDI_STYLE =
            Arg.choice(Status.REFUSED, "absolute", "toggle", "momentary", "relative");
    public static final Arg<String> CV_POLARITY = Arg.choice(Status.REFUSED, "=", "+", "-", "b");

    public static final Arg<Float> BEATS_PER_BAR = Arg.decimal("BEATS_PER_BAR");
    public static final Arg<Float> BPM = Arg.decimal("BPM");
    public static final Arg<String> SYNC = Arg.choice(Status.REFUSED, "none", "midi", "link");

    public static final Arg<String> FEATURE =
            Arg.choice(Status.REFUSED, "processing", "cpu-load", "freewheeling", "aggregated-midi", "link");
    public static final Arg<Integer> STAGES = Arg.integer("STAGES");
    public static final Arg<Integer> MODE = Arg.integer("MODE");

    public static final Arg<String> HOST = Arg.text("HOST", Topic.NONE);
    public static final Arg<Integer> TCP_PORT = Arg.integer("PORT");
    public static final Arg<String> OPERATOR = Arg.text(">|>=|<|<=|==|!=", Topic.NONE);
    public static final Arg<String> TOKEN = Arg.text("TOKEN", Topic.NONE);

    public static final Arg<Integer> DEVICE = Arg.integer("DEVICE");
    public static final Arg<Integer> ACTUATOR = Arg.integer("ACTUATOR");
    public static final Arg<Integer> STEPS = Arg.integer("STEPS");
    public static final Arg<Integer> FLAGS = Arg.integer("FLAGS");
    public static final Arg<String> UNIT = Arg.text("UNIT", Topic.NONE);
    public static final Arg<Integer> PAGE = Arg.integer("PAGE");
    public static final Arg<Integer> SUBPAGE = Arg.integer("SUBPAGE");
    public static final Arg<Integer> CAPABILITIES = Arg.integer("CAPABILITIES");

    public static final Arg<Integer> INSTANCES = Arg.list("COUNT", 1, INSTANCE);
    public static final Arg<Integer> PLUGINS = Arg.list("COUNT", 1, PLUGIN, NEW_INSTANCE);
    public static final Arg<Integer> SETTINGS = Arg.list("COUNT", 0, SYMBOL, VALUE);
    public static final Arg<Integer> OPTIONS = Arg.list("COUNT", 0, LABEL, VALUE);

    private Args() {}

    /** Returns the symbol and value pairs of a call's {@link #SETTINGS} list, in the order given. */
    public static Map<String, Float> settingsOf(Call call) {
        Map<String, Float> values = new LinkedHashMap<>();
        for (Call setting : call.entries(SETTINGS)) {
            values.put(setting.get(SYMBOL), setting.get(VALUE));
        }
        return values;
    }
}

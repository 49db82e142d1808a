package dev.pedalhost.core.plugin.lv2;

/** The namespaces of LV2 and its extensions. */
final class Uris {
    static final String CORE = "http://lv2plug.in/ns/lv2core#";
    static final String EXT = "http://lv2plug.in/ns/ext/";
    static final String ATOM = EXT + "atom#";
    static final String BUF_SIZE = EXT + "buf-size#";
    static final String OPTIONS = EXT + "options#";
    static final String PATCH = EXT + "patch#";
    static final String PORT_PROPS = EXT + "port-props#";
    static final String PRESET = EXT + "presets#Preset";
    static final String STATE = EXT + "state#";
    static final String TIME = EXT + "time#";
    static final String WORKER = EXT + "worker#";
    static final String UI = "http://lv2plug.in/ns/extensions/ui#";
    static final String UNITS = "http://lv2plug.in/ns/extensions/units#";
    static final String MOD = "http://moddevices.com/ns/mod#";
    static final String LICENSE = "http://moddevices.com/ns/ext/license#";
    static final String NO_PRE_RUN = "http://www.darkglass.com/lv2/ns#noPreRun";
    static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    static final String RDFS = "http://www.w3.org/2000/01/rdf-schema#";

    private Uris() {}

    /** Returns whether the text starts with a URI scheme. lilv cannot make a URI node from any other text. */
    static boolean isUri(String text) {
        int colon = text.indexOf(':');
        for (int i = 0; i < colon; i++) {
            char c = Character.toLowerCase(text.charAt(i));
            if (!(c >= 'a' && c <= 'z') && !(i > 0 && "0123456789+-.".indexOf(c) >= 0)) {
                return false;
            }
        }
        return colon > 0;
    }
}

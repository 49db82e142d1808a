/**
 * A host to run inside another program. Only {@code dev.pedalhost.embed} is public; all other packages are internal. The
 * module's name is the one that Java derives from the jar's, so programs that required it by that name still find it.
 */
@SuppressWarnings("requires-automatic") // JNA and JNAJack have no module descriptors
module host.core {
    requires com.google.gson;
    requires com.sun.jna;
    requires jnajack;
    requires protocol.spec;
    requires static transitive org.jspecify;

    exports dev.pedalhost.embed;

    // JNA calls lilv's callbacks by reflection.
    opens dev.pedalhost.core.plugin.lv2 to
            com.sun.jna;

    // Gson reads and writes this format's records.
    opens dev.pedalhost.core.plugin.clap to
            com.google.gson;
}

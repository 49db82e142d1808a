/**
 * The client for a running host. Only {@code dev.pedalhost.client} is public; the command language is internal. The
 * module's name is the one that Java derives from the jar's, so programs that required it by that name still find it.
 */
@SuppressWarnings("module") // host.core is built after this module
module protocol.spec {
    requires static org.jspecify;

    exports dev.pedalhost.client;
    exports dev.pedalhost.protocol to
            host.core;
}

package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.kernel.Handle;
import java.util.ArrayList;
import java.util.List;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;

/** A port that this host has registered. Close it once no cycle uses it. */
public final class JackPort extends Handle {
    static final String MINIMUM = "http://lv2plug.in/ns/lv2core#minimum";
    static final String MAXIMUM = "http://lv2plug.in/ns/lv2core#maximum";
    public static final String PRETTY_NAME = "http://jackaudio.org/metadata/pretty-name";

    private final JackClient client;
    private boolean hasProperties;
    private String alias = "";
    private volatile String name;

    public JackPort(JackClient client, JackLibrary._jack_port port) {
        super(
                port.getPointer(),
                pointer -> client.requestUnlessLost(() -> KernelJack.ph_jack_unregister(client.borrow(), pointer)));
        this.client = client;
        name = JACK.jack_port_name(port);
    }

    private JackLibrary._jack_port raw() {
        return new JackLibrary._jack_port(borrow());
    }

    public void setProperty(String key, String value) {
        hasProperties = true;
        String type = key.equals(PRETTY_NAME) ? "text/plain" : "http://www.w3.org/2001/XMLSchema#float";
        client.requestUnlessLost(
                () -> JackApi.jack_set_property(client.borrow(), JackApi.jack_port_uuid(borrow()), key, value, type));
    }

    /** Removes the port's metadata. JACK would otherwise pass it on to the next port that gets this one's number. */
    public void removeProperties() {
        if (hasProperties) {
            client.requestUnlessLost(
                    () -> JackApi.jack_remove_properties(client.borrow(), JackApi.jack_port_uuid(borrow())));
            hasProperties = false;
        }
    }

    /** Replaces the port's alias. An empty string removes it. */
    public void setAlias(String wanted) {
        if (client.isLost()) {
            return;
        }
        if (!alias.isEmpty()) {
            JACK.jack_port_unset_alias(raw(), alias);
        }
        if (!wanted.isEmpty()) {
            JACK.jack_port_set_alias(raw(), wanted);
        }
        alias = wanted;
    }

    public void rename(String name) {
        client.requestUnlessLost(() -> JackApi.jack_port_rename(client.borrow(), borrow(), name));
        this.name = Patchbay.clientOf(this.name) + ":" + name;
    }

    /** Returns its full name in JACK. Any thread. */
    String name() {
        return name;
    }

    /** Returns the ports that it is connected to, without those of its own client if {@code foreignOnly} is set. */
    List<Pointer> peers(boolean foreignOnly) {
        List<Pointer> peers = new ArrayList<>();
        for (String peer : JackApi.takeNames(JACK.jack_port_get_all_connections(client.raw(), raw()))) {
            JackLibrary._jack_port port = JACK.jack_port_by_name(client.raw(), peer);
            if (port != null && !(foreignOnly && Patchbay.clientOf(peer).equals(Patchbay.clientOf(name)))) {
                peers.add(port.getPointer());
            }
        }
        return peers;
    }

    public void disconnect() {
        client.requestUnlessLost(() -> JACK.jack_port_disconnect(client.raw(), raw()));
    }

    @Override
    public void close() {
        removeProperties();
        super.close();
    }
}

package dev.pedalhost.server.web;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks the Host and Origin headers to keep other web sites out. Such a site can make a browser connect, but cannot
 * hide its origin or the host name that it used.
 */
final class Origins {
    private static final Pattern AUTHORITY = Pattern.compile("(?:\\[([0-9a-f:.]+)]|([a-z0-9._-]+))(?::\\d{1,5})?");

    private Origins() {}

    /**
     * Returns whether a Host header names this machine. {@code local} is the address that the request came in on. The
     * port is not compared, so that a tunnel works.
     */
    static boolean isOwnHost(String host, InetAddress local, List<String> names) {
        Matcher parts = AUTHORITY.matcher(host.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            return false;
        }
        String name = Objects.requireNonNullElse(parts.group(1), parts.group(2));
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(name);
        return name.equals("localhost")
                || names.stream().anyMatch(name::equalsIgnoreCase)
                || (address != null && (address.isLoopbackAddress() || address.equals(local)));
    }

    /** Returns whether an Origin header, which only browsers send, names the same site as the Host header. */
    static boolean isOwnOrigin(String origin, String host) {
        return origin.equalsIgnoreCase("http://" + host) || origin.equalsIgnoreCase("https://" + host);
    }
}

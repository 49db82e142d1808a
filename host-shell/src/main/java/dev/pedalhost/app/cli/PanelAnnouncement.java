package dev.pedalhost.app.cli;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.WriterException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.qrcode.QRCodeWriter;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.server.net.ServerOptions;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Tells phones where the panel is, when it listens on the network: by a QR code in the log, and by mDNS. */
final class PanelAnnouncement {
    /** Avahi's announcement lasts as long as its tool runs, which is until this process closes the pipe by ending. */
    private static final String PUBLISH =
            "avahi-publish --no-fail --service \"$0\" _http._tcp \"$1\" path=/ & read -r _; kill $!";

    /** Holds the process, because its pipe would be closed once that is unreachable. */
    private @Nullable Process publisher;

    void start(ServerOptions options, int port) {
        if (options.address().isLoopbackAddress()) {
            return;
        }
        InetAddress address = options.address().isAnyLocalAddress() ? networkAddress() : options.address();
        String machine = HostFlags.machineName();
        // A machine that has no address yet is known by the name that Avahi will give it.
        String host = address == null
                ? machine + ".local"
                : address instanceof Inet6Address ? "[" + address.getHostAddress() + "]" : address.getHostAddress();
        String url = "http://" + host + ":" + port + "/";
        String token =
                options.token() == null ? "" : "#token=" + URLEncoder.encode(options.token(), StandardCharsets.UTF_8);
        try {
            String code = qrCode(url + token);
            Log.print("on a phone, open " + url + " or scan this code"
                    + (token.isEmpty() ? ":" : ", which holds the token:"));
            code.lines().forEach(Log::print);
        } catch (WriterException tooLong) {
            Log.print("on a phone, open " + url);
        }
        try {
            publisher = new ProcessBuilder("sh", "-c", PUBLISH, "pedalhost on " + machine, String.valueOf(port))
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            Log.print(HostException.cannot("announce the panel", e).explanation());
        }
    }

    void stop() {
        try {
            if (publisher != null) {
                publisher.getOutputStream().close();
            }
        } catch (IOException gone) {
            // The announcement has ended already.
        }
    }

    /** Returns an IPv4 address of the first network that is up and is no container's, or null if there is none. */
    private static @Nullable InetAddress networkAddress() {
        try {
            for (NetworkInterface network : NetworkInterface.networkInterfaces()
                    .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
                    .toList()) {
                boolean usable = network.isUp()
                        && !network.isLoopback()
                        && !network.getName().matches("(docker|br-|virbr).*");
                InetAddress found = network.inetAddresses()
                        .filter(Inet4Address.class::isInstance)
                        .findFirst()
                        .orElse(null);
                if (usable && found != null) {
                    return found;
                }
            }
        } catch (SocketException none) {
            // The machine has no network yet.
        }
        return null;
    }

    /** Draws a code for a dark terminal, two rows to a line. */
    private static String qrCode(String text) throws WriterException {
        BitMatrix dark = new QRCodeWriter().encode(text, BarcodeFormat.QR_CODE, 0, 0);
        StringBuilder lines = new StringBuilder();
        for (int y = 0; y < dark.getHeight(); y += 2) {
            for (int x = 0; x < dark.getWidth(); x++) {
                boolean lower = y + 1 < dark.getHeight() && dark.get(x, y + 1);
                lines.append("█▀▄ ".charAt((dark.get(x, y) ? 2 : 0) + (lower ? 1 : 0)));
            }
            lines.append('\n');
        }
        return lines.toString();
    }
}

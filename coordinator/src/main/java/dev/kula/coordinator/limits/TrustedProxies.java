package dev.kula.coordinator.limits;

import dev.kula.protocol.Require;
import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The reverse proxies whose {@code X-Forwarded-For} header is believed. Anyone else could put any address in it. */
public final class TrustedProxies {
    public static final TrustedProxies NONE = new TrustedProxies(List.of());
    private static final Pattern RANGE = Pattern.compile("([^/]+)(?:/([0-9]{1,3}))?");
    /** Some proxies add the client's port, as in {@code 192.0.2.1:5000} or {@code [2001:db8::1]:5000}. */
    private static final Pattern WITH_PORT = Pattern.compile("([0-9.]+|\\[.*]):[0-9]+");

    private final List<IpSubnetFilterRule> ranges;

    /** Takes IP addresses, or ranges such as {@code 10.0.0.0/8}. */
    public TrustedProxies(List<String> proxies) {
        ranges = proxies.stream().map(TrustedProxies::range).toList();
    }

    private static IpSubnetFilterRule range(String text) {
        Matcher form = RANGE.matcher(text.strip());
        InetAddress address = form.matches() ? NetUtil.createInetAddressFromIpAddressString(form.group(1)) : null;
        if (address == null) {
            throw new IllegalArgumentException("a trusted proxy is an IP address, or a range such as 10.0.0.0/8");
        }
        int allBits = address.getAddress().length * Byte.SIZE;
        int bits = form.group(2) == null ? allBits : Integer.parseInt(form.group(2));
        Require.that(bits >= 1 && bits <= allBits, "a trusted proxy's range ends in /1 to /" + allBits);
        return new IpSubnetFilterRule(address, bits, IpFilterRuleType.ACCEPT);
    }

    boolean includes(InetAddress address) {
        return ranges.stream().anyMatch(range -> range.matches(new InetSocketAddress(address, 0)));
    }

    /**
     * The client behind a peer. Each proxy appends the address that it saw, so the list is read from its end, and only
     * as far as trusted proxies wrote it.
     */
    InetAddress clientBehind(InetAddress peer, List<String> forwardedFor) {
        InetAddress client = peer;
        for (String hop : List.of(String.join(",", forwardedFor).split(",", -1)).reversed()) {
            Matcher withPort = WITH_PORT.matcher(hop.strip());
            InetAddress earlier =
                    NetUtil.createInetAddressFromIpAddressString(withPort.matches() ? withPort.group(1) : hop.strip());
            if (earlier == null || !includes(client)) {
                break;
            }
            client = earlier;
        }
        return client;
    }
}

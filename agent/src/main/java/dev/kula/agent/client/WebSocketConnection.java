package dev.kula.agent.client;

import dev.kula.protocol.network.TrustedCertificates;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.proxy.HttpProxyHandler;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.resolver.NoopAddressResolverGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * One WebSocket to the coordinator, bounded so that a hostile coordinator can neither flood the agent nor keep it from
 * its chains. It uses Netty because the JDK's client reads the whole body of a refused handshake, however long.
 */
final class WebSocketConnection {
    private static final int LONGEST_REFUSAL = 1 << 16;
    private static final int MOST_UNSENT_BYTES = 4 << 20;
    private static final Duration LONGEST_CLOSE = Duration.ofSeconds(2);
    private static final EventLoopGroup EVENT_LOOP =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("link", true), NioIoHandler.newFactory());

    private final Channel channel;
    private final WebSocketInbox inbox;

    private WebSocketConnection(Channel channel, WebSocketInbox inbox) {
        this.channel = channel;
        this.inbox = inbox;
    }

    /** Connects and completes the WebSocket handshake within the given time. */
    static WebSocketConnection open(URI coordinator, @Nullable TrustedCertificates caCert, Duration limit)
            throws IOException, InterruptedException {
        URI stream = CoordinatorClient.route(coordinator, "stream");
        boolean secure = stream.getScheme().equals("https");
        int port = stream.getPort() >= 0 ? stream.getPort() : secure ? 443 : 80;
        Optional<InetSocketAddress> proxy = proxyFor(stream);
        InetSocketAddress server = proxy.isPresent()
                ? InetSocketAddress.createUnresolved(stream.getHost(), port)
                : new InetSocketAddress(stream.getHost(), port);
        var inbox = new WebSocketInbox(URI.create(stream.toString().replaceFirst("^http", "ws")));
        Channel channel = new Bootstrap()
                .group(EVENT_LOOP)
                .channel(NioSocketChannel.class)
                // Names are resolved above, so that a slow lookup never holds up the shared event loop.
                .resolver(NoopAddressResolverGroup.INSTANCE)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(0, MOST_UNSENT_BYTES))
                .handler(pipeline(server, secure, caCert, proxy, inbox))
                .connect(server)
                .addListener(connected -> {
                    if (!connected.isSuccess()) {
                        inbox.end("it does not answer");
                    }
                })
                .channel();
        try {
            inbox.awaitHandshake(limit);
        } catch (IOException | InterruptedException e) {
            var unused = channel.close();
            throw e;
        }
        return new WebSocketConnection(channel, inbox);
    }

    /** The proxy that the JVM's options name, which the HTTP requests use too. */
    private static Optional<InetSocketAddress> proxyFor(URI stream) {
        return ProxySelector.getDefault().select(stream).stream()
                .filter(proxy -> proxy.type() == Proxy.Type.HTTP)
                .map(proxy -> (InetSocketAddress) proxy.address())
                .map(address -> new InetSocketAddress(address.getHostString(), address.getPort()))
                .findFirst();
    }

    private static ChannelInitializer<Channel> pipeline(
            InetSocketAddress server,
            boolean secure,
            @Nullable TrustedCertificates caCert,
            Optional<InetSocketAddress> proxy,
            WebSocketInbox inbox) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) throws SSLException {
                proxy.ifPresent(address -> channel.pipeline().addLast(new HttpProxyHandler(address)));
                if (secure) {
                    channel.pipeline()
                            .addLast(SslContextBuilder.forClient()
                                    .trustManager(caCert == null ? null : caCert.trustManagers())
                                    .endpointIdentificationAlgorithm("HTTPS")
                                    .build()
                                    .newHandler(channel.alloc(), server.getHostString(), server.getPort()));
                }
                channel.pipeline().addLast(new HttpClientCodec(), new HttpObjectAggregator(LONGEST_REFUSAL), inbox);
            }
        };
    }

    /**
     * Waits for the next message. After each silent period it sends a ping, to tell an idle connection from a dead one.
     */
    String receive(Duration quiet) throws IOException, InterruptedException {
        while (true) {
            if (inbox.isEmpty()) {
                channel.read();
            }
            Optional<String> message = inbox.next(quiet);
            if (message.isPresent()) {
                return message.get();
            }
            if (!inbox.expectPong()) {
                throw new IOException("it fell silent");
            }
            var unused = channel.writeAndFlush(new PingWebSocketFrame());
        }
    }

    /** Sends without blocking. The connection is closed if the coordinator leaves too much unread. */
    void send(String text) {
        var unused = channel.writeAndFlush(new TextWebSocketFrame(text));
    }

    /** Waits briefly for pending messages to be written, since a stopping agent's last messages are its waivers. */
    void close() {
        channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE))
                .addListener(ChannelFutureListener.CLOSE)
                .awaitUninterruptibly(LONGEST_CLOSE.toMillis());
        var unused = channel.close();
    }
}

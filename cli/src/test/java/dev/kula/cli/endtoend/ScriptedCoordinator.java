package dev.kula.cli.endtoend;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import dev.kula.protocol.offer.SignedOffer;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.ServerWebSocket;
import java.net.URI;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;

/** Speaks the coordinator's HTTP and stream to one agent, and says only what a test tells it to. */
final class ScriptedCoordinator implements AutoCloseable {
    private static final Vertx VERTX = Vertx.vertx();
    private static final Buffer FILLER = Buffer.buffer(" ".repeat(1 << 16));

    private final Bytes32 market;
    private final HttpServer server;
    private final List<MessageToCoordinator> heard = new CopyOnWriteArrayList<>();
    private final AtomicInteger hellos = new AtomicInteger();
    private final AtomicInteger floodsEnded = new AtomicInteger();
    private volatile ServerWebSocket stream;
    private volatile boolean refusesPosts;
    private volatile Function<String, CompletableFuture<Void>> answersWhen =
            body -> CompletableFuture.completedFuture(null);
    private volatile Predicate<HttpServerRequest> floods = request -> false;

    ScriptedCoordinator(Bytes32 market) {
        this.market = market;
        this.server = VERTX.createHttpServer()
                .requestHandler(this::answer)
                .listen(0, "127.0.0.1")
                .await();
    }

    URI address() {
        return URI.create("http://127.0.0.1:" + server.actualPort());
    }

    private void answer(HttpServerRequest request) {
        if (floods.test(request)) {
            flood(request.response().setChunked(true).closeHandler(closed -> floodsEnded.incrementAndGet()));
        } else if (request.path().endsWith("/stream")) {
            request.toWebSocket().onSuccess(this::challenge);
        } else {
            request.body()
                    .compose(body -> Future.fromCompletionStage(answersWhen.apply(body.toString())))
                    .onSuccess(due -> request.response()
                            .setStatusCode(refusesPosts ? 503 : 200)
                            .end("{}"));
        }
    }

    private static void flood(HttpServerResponse response) {
        response.write(FILLER).onSuccess(written -> VERTX.runOnContext(next -> flood(response)));
    }

    private void challenge(ServerWebSocket socket) {
        Bytes32 nonce = Bytes32.random(new SecureRandom());
        socket.exceptionHandler(killed -> {}).textMessageHandler(text -> {
            SignedEnvelope envelope = Json.read(text, SignedEnvelope.class);
            if (!envelope.isAuthentic(market, nonce)) {
                socket.close();
            } else if (envelope.open() instanceof MessageToCoordinator.Hello) {
                stream = socket;
                say(new MessageToAgent.Welcome());
                hellos.incrementAndGet();
            } else {
                heard.add(envelope.open());
            }
        });
        socket.writeTextMessage(Json.write(new MessageToAgent.Challenge(nonce)));
    }

    void say(MessageToAgent message) {
        stream.writeTextMessage(Json.write(message));
    }

    /** How many connections an agent has opened with a good signature. */
    int hellos() {
        return hellos.get();
    }

    /** What agents have said of a swap, over all connections. */
    <T extends MessageToCoordinator.FromSeat> List<T> heard(Bytes32 swap, Class<T> type) {
        return heard.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .filter(message -> message.swap().equals(swap))
                .toList();
    }

    void refusePosts() {
        refusesPosts = true;
    }

    /** Leaves posts unanswered until {@code answer} completes. Returns the id of the first offer among them. */
    CompletableFuture<Bytes32> holdPostsUntil(CompletableFuture<Void> answer) {
        var posted = new CompletableFuture<Bytes32>();
        answersWhen = body -> {
            if (!posted.isDone()) {
                posted.complete(Json.read(body, SignedOffer.class).offer().id());
            }
            return answer;
        };
        return posted;
    }

    /** Answers these requests with a body that never ends. */
    void floodAnswersTo(Predicate<HttpServerRequest> requests) {
        floods = requests;
    }

    int floodsEnded() {
        return floodsEnded.get();
    }

    void dropStream() {
        stream.close();
    }

    @Override
    public void close() {
        server.close().await();
    }
}

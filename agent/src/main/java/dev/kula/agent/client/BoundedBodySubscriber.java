package dev.kula.agent.client;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Collects an HTTP body, and hangs up once it passes a size. The JDK has its own only from version 25. */
final class BoundedBodySubscriber implements HttpResponse.BodySubscriber<byte[]> {
    private final HttpResponse.BodySubscriber<byte[]> whole = HttpResponse.BodySubscribers.ofByteArray();
    private Flow.@Nullable Subscription subscription;
    private long room;

    /** The body passed its size. */
    static final class TooLongException extends IOException {}

    BoundedBodySubscriber(long mostBytes) {
        this.room = mostBytes;
    }

    @Override
    public CompletionStage<byte[]> getBody() {
        return whole.getBody();
    }

    @Override
    public void onSubscribe(Flow.Subscription started) {
        subscription = started;
        whole.onSubscribe(started);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        int size = buffers.stream().mapToInt(ByteBuffer::remaining).sum();
        room -= size;
        if (room < 0) {
            whole.onError(new TooLongException());
            Objects.requireNonNull(subscription).cancel();
        } else if (size > 0) {
            // A copy, since a chunk of one byte would otherwise keep the client's whole read buffer alive.
            ByteBuffer copy = ByteBuffer.allocate(size);
            buffers.forEach(copy::put);
            whole.onNext(List.of(copy.flip()));
        }
    }

    @Override
    public void onError(Throwable error) {
        whole.onError(error);
    }

    @Override
    public void onComplete() {
        whole.onComplete();
    }
}

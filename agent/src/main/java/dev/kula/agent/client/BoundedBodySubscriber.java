package dev.kula.agent.client;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Collects an HTTP body, and cancels the response if it exceeds a size. The JDK offers this only from version 25. */
final class BoundedBodySubscriber implements HttpResponse.BodySubscriber<byte[]> {
    private final HttpResponse.BodySubscriber<byte[]> whole = HttpResponse.BodySubscribers.ofByteArray();
    private Flow.@Nullable Subscription subscription;
    private long bytesLeft;

    /** The body exceeded the size limit. */
    static final class TooLongException extends IOException {}

    BoundedBodySubscriber(long mostBytes) {
        this.bytesLeft = mostBytes;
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
        bytesLeft -= size;
        if (bytesLeft < 0) {
            whole.onError(new TooLongException());
            Objects.requireNonNull(subscription).cancel();
        } else if (size > 0) {
            // The bytes are copied, since a one-byte chunk would otherwise keep the client's whole read buffer alive.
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

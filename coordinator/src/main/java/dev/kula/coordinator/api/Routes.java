package dev.kula.coordinator.api;

import dev.kula.protocol.json.Json;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import java.util.List;
import java.util.function.Function;

/** Which request goes where. Every handler runs on a worker. */
public record Routes(OfferRoutes offers, SwapRoutes swaps, MarketRoutes market, Handler<RoutingContext> stream) {
    private static final String V1 = "/api/v1";

    Router router(Vertx vertx) {
        Router router = Router.router(vertx);
        router.get(V1 + "/stream").handler(stream);
        serve(withBody(router.post(V1 + "/offers")), offers::post);
        serve(withBody(router.delete(V1 + "/offers/:id")), offers::delete);
        serve(router.get(V1 + "/offers"), offers::list);
        serve(router.get(V1 + "/offers/:id"), offers::get);
        serve(router.get(V1 + "/swaps"), swaps::list);
        serve(router.get(V1 + "/swaps/:id"), swaps::get);
        serve(router.get(V1 + "/locks/:id"), swaps::lock);
        serve(router.get(V1 + "/rounds"), market::rounds);
        serve(router.get(V1 + "/assets"), request -> market.assets());
        serve(router.get("/health"), request -> market.health());
        for (int status : List.of(400, 404, 405, 413, 500)) {
            router.errorHandler(status, context -> Problems.answer(context, status));
        }
        return router;
    }

    /** A body is JSON whatever its header says: curl calls it a form, which Vert.x would try to decode. */
    private static Route withBody(Route route) {
        BodyHandler body = BodyHandler.create(false).setBodyLimit(Server.LARGEST_MESSAGE);
        return route.handler(context -> {
            context.request().headers().remove("Content-Type");
            body.handle(context);
        });
    }

    private static void serve(Route route, Function<Request, Reply> handler) {
        route.blockingHandler(
                context -> {
                    Reply reply = handler.apply(new Request(context));
                    context.response()
                            .setStatusCode(reply.status())
                            .putHeader("Content-Type", "application/json")
                            .end(Json.write(reply.body()));
                },
                false);
    }
}

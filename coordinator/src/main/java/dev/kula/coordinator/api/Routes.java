package dev.kula.coordinator.api;

import dev.kula.coordinator.door.Backlog;
import dev.kula.coordinator.door.Door;
import dev.kula.coordinator.explorer.Pages;
import dev.kula.coordinator.explorer.Receipts;
import dev.kula.coordinator.explorer.Search;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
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
public record Routes(
        OfferRoutes offers,
        SwapRoutes swaps,
        MarketRoutes market,
        Search search,
        Receipts receipts,
        Handler<RoutingContext> stream) {
    private static final String V1 = "/api/v1";

    Router router(Vertx vertx, Door door) {
        Router router = Router.router(vertx);
        var backlog = new Backlog();
        router.route().handler(door::check);
        router.get(V1 + "/stream").handler(stream);
        serve(backlog, withBody(router.post(V1 + "/offers")), offers::post);
        serve(backlog, withBody(router.delete(V1 + "/offers/:id")), offers::delete);
        serve(backlog, router.get(V1 + "/offers"), offers::list);
        serve(backlog, router.get(V1 + "/offers/:id"), offers::get);
        serve(backlog, router.get(V1 + "/swaps"), swaps::list);
        serve(backlog, router.get(V1 + "/swaps/:id"), swaps::get);
        serve(backlog, router.get(V1 + "/locks/:id"), swaps::lock);
        serve(backlog, router.get(V1 + "/rounds"), market::rounds);
        serve(backlog, router.get(V1 + "/assets"), request -> market.assets());
        serve(backlog, router.get(V1 + "/openapi.json"), request -> OpenApi.reply());
        serve(backlog, router.get("/metrics"), request -> market.scrape());
        serve(backlog, router.get("/health"), request -> market.health());
        serve(backlog, router.get("/explorer/find/:id"), request -> Reply.ok(search.find(request.id())));
        serve(backlog, router.get("/explorer/transactions/:id"), request -> Reply.ok(receipts.of(request.id())));
        Pages.mount(router);
        // Vert.x reports a body that is cut short as a failure with status 200.
        for (int status : List.of(200, 400, 404, 405, 413, 500)) {
            router.errorHandler(status, context -> Problems.answer(context, status, market.metrics()));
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

    private static void serve(Backlog backlog, Route route, Function<Request, Reply> handler) {
        route.handler(context -> {
            int size = Math.max(0, context.body().length());
            if (!backlog.enter(size)) {
                throw new Refusal(ProblemType.BUSY, "too many requests are waiting; try again shortly");
            }
            context.vertx()
                    .executeBlocking(() -> Written.of(handler.apply(new Request(context))), false)
                    .onComplete(done -> backlog.leave(size))
                    .onSuccess(reply -> Door.answer(context, reply.status(), reply.type(), reply.content()))
                    .onFailure(failure -> context.fail(failure));
        });
    }

    private record Written(int status, String type, String content) {
        static Written of(Reply reply) {
            return reply.body() instanceof Reply.Text text
                    ? new Written(reply.status(), text.type(), text.content())
                    : new Written(reply.status(), "application/json", Json.write(reply.body()));
        }
    }
}

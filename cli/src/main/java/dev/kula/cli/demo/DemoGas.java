package dev.kula.cli.demo;

import dev.kula.chain.Chains;
import dev.kula.chain.LockEvent;
import dev.kula.chain.SourceTransaction;
import dev.kula.chain.search.LockHistory;
import dev.kula.formats.text.DisplayText;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The transactions that made and closed the demo's locks. Each counts once, however many legs it served. */
record DemoGas(int transactions, long gasUsed) {
    static DemoGas of(List<LockHistory> legs, Chains chains) {
        List<SourceTransaction> sent = legs.stream()
                .flatMap(leg -> Stream.<LockEvent>concat(Stream.of(leg.locked()), leg.outcomes().stream()))
                .map(LockEvent::origin)
                .distinct()
                .toList();
        return new DemoGas(
                sent.size(),
                sent.stream()
                        .mapToLong(each -> chains.get(each.chain())
                                .receipt(each.transaction())
                                .orElseThrow()
                                .gasUsed())
                        .sum());
    }

    String sentence() {
        return String.format(
                Locale.ROOT,
                "That took %s and %,d gas, apart from approvals.",
                DisplayText.count(transactions, "transaction"),
                gasUsed);
    }
}

package dev.kula.agent.wants;

import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;

/** Something that an asset must be. One that the lists say nothing about meets none. */
public sealed interface Condition {
    boolean holdsOf(ChainAsset asset, Attributes attributes);

    record Tagged(String tag) implements Condition {
        @Override
        public boolean holdsOf(ChainAsset asset, Attributes attributes) {
            return attributes.tags().getOrDefault(asset, Set.of()).contains(tag);
        }
    }

    record OneOf(String attribute, List<Attributes.Value> values) implements Condition {
        @Override
        public boolean holdsOf(ChainAsset asset, Attributes attributes) {
            return attributes
                    .valueOf(asset, attribute)
                    .filter(value -> values.stream().anyMatch(value::isSameAs))
                    .isPresent();
        }
    }

    record AtLeast(String attribute, BigDecimal level) implements Condition {
        @Override
        public boolean holdsOf(ChainAsset asset, Attributes attributes) {
            return attributes
                    .levelOf(asset, attribute)
                    .filter(own -> own.compareTo(level) >= 0)
                    .isPresent();
        }
    }

    record AtMost(String attribute, BigDecimal level) implements Condition {
        @Override
        public boolean holdsOf(ChainAsset asset, Attributes attributes) {
            return attributes
                    .levelOf(asset, attribute)
                    .filter(own -> own.compareTo(level) <= 0)
                    .isPresent();
        }
    }
}

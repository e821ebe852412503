package dev.kula.agent.wantrules;

import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;

/** A test of an asset's tags or attributes. An asset that the lists do not mention fails every test. */
public sealed interface AttributeCondition {
    boolean holdsOf(ChainAsset asset, AssetAttributes attributes);

    record Tagged(String tag) implements AttributeCondition {
        @Override
        public boolean holdsOf(ChainAsset asset, AssetAttributes attributes) {
            return attributes.tags().getOrDefault(asset, Set.of()).contains(tag);
        }
    }

    record OneOf(String attribute, List<AssetAttributes.Value> values) implements AttributeCondition {
        @Override
        public boolean holdsOf(ChainAsset asset, AssetAttributes attributes) {
            return attributes
                    .valueOf(asset, attribute)
                    .filter(value -> values.stream().anyMatch(value::isSameAs))
                    .isPresent();
        }
    }

    record AtLeast(String attribute, BigDecimal level) implements AttributeCondition {
        @Override
        public boolean holdsOf(ChainAsset asset, AssetAttributes attributes) {
            return attributes
                    .levelOf(asset, attribute)
                    .filter(own -> own.compareTo(level) >= 0)
                    .isPresent();
        }
    }

    record AtMost(String attribute, BigDecimal level) implements AttributeCondition {
        @Override
        public boolean holdsOf(ChainAsset asset, AssetAttributes attributes) {
            return attributes
                    .levelOf(asset, attribute)
                    .filter(own -> own.compareTo(level) <= 0)
                    .isPresent();
        }
    }
}

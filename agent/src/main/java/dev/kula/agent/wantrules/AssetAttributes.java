package dev.kula.agent.wantrules;

import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the owner's lists say of assets. Attributes' names and tags are in lower case.
 *
 * @param scales the grades of each attribute that is no number, worst first
 */
public record AssetAttributes(
        Map<ChainAsset, Map<String, Value>> values,
        Map<ChainAsset, Set<String>> tags,
        Map<String, List<String>> scales) {
    /** The rating agencies' grades, worst first. The plain letters A to D keep their usual order among them. */
    public static final List<String> RATINGS = List.of(
            "D", "C", "CC", "CCC-", "CCC", "CCC+", "B-", "B", "B+", "BB-", "BB", "BB+", "BBB-", "BBB", "BBB+", "A-",
            "A", "A+", "AA-", "AA", "AA+", "AAA");

    /**
     * One cell of a list.
     *
     * @param number null unless the text is a number that reads only one way
     * @param place where it stands, for an error
     */
    public record Value(String text, @Nullable BigDecimal number, String place) {
        public boolean isSameAs(Value other) {
            return (number != null && other.number != null)
                    ? number.compareTo(other.number) == 0
                    : text.equalsIgnoreCase(other.text);
        }
    }

    public Set<ChainAsset> assets() {
        return values.keySet();
    }

    public Set<String> names() {
        return values.values().stream()
                .flatMap(each -> each.keySet().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    Optional<Value> valueOf(ChainAsset asset, String attribute) {
        return Optional.ofNullable(values.getOrDefault(asset, Map.of()).get(attribute));
    }

    /** Empty if no list gives the asset this attribute. */
    Optional<BigDecimal> levelOf(ChainAsset asset, String attribute) {
        return valueOf(asset, attribute).map(value -> level(attribute, value));
    }

    /** A value's place on its attribute's scale, or else the number that it is. */
    public BigDecimal level(String attribute, Value value) {
        List<String> scale = scales.getOrDefault(attribute, List.of());
        for (int grade = 0; grade < scale.size(); grade++) {
            if (scale.get(grade).equalsIgnoreCase(value.text())) {
                return BigDecimal.valueOf(grade);
            }
        }
        if (scale.isEmpty() && value.number() != null) {
            return value.number();
        }
        throw new IllegalArgumentException(value.place() + ": " + attribute + " is \"" + value.text() + "\", which is "
                + (scale.isEmpty() ? "no plain number" : "none of " + String.join(", ", scale))
                + "; correct it, or list the grades under [scales]");
    }
}

import dev.kula.formats.market.MarketFile;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import java.nio.file.Path;

/** Reads a JSON market, a CSV market or a wants file, and prints the legs of its swaps. */
public class MatchFile {
    public static void main(String[] args) {
        for (String name : args) {
            MarketFile file = MarketFile.read(Path.of(name));
            file.warnings().forEach(System.err::println);
            Result result = file.withSoundBound(Matching.match(file.market(), Options.DEFAULT));
            result.swaps().forEach(swap -> swap.lockedLegs().forEach(leg ->
                    System.out.println(leg.from() + " gives " + leg.asset() + " to " + leg.to())));
            System.out.println(name + ": value " + result.value().toPlainString());
        }
    }
}

package dev.kula.cli.demo;

import dev.kula.chain.Chains;
import dev.kula.matching.Holding;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** What owners hold of the assets that they start with or trade, read from the chains. */
record OwnerBalances(Map<Holding, BigInteger> units) {
    static OwnerBalances read(Collection<Holding> holdings, DeployedMarket deployed, Chains chains) {
        Map<Holding, BigInteger> units = new LinkedHashMap<>();
        for (Holding holding : holdings) {
            ChainAsset asset = deployed.asset(holding.asset());
            units.put(
                    holding,
                    chains.get(asset.chain())
                            .balance(deployed.wallet(holding.owner()).address(), asset));
        }
        return new OwnerBalances(units);
    }

    /** A holding that was not read is one that the owner was not given, so it is zero, or the gas money for a chain's coin. */
    BigInteger of(Holding holding, DeployedMarket deployed) {
        return units.getOrDefault(holding, deployed.gasIn(deployed.asset(holding.asset())));
    }
}

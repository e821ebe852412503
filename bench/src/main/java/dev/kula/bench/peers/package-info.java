/** One-for-one markets as OR-Tools and JGraphT solve them best. Shares no code with Kula's solvers. */
@NullMarked
package dev.kula.bench.peers;

import org.jspecify.annotations.NullMarked;

package dev.kula.coordinator.store;

import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;

/** Brings a schema up to date. */
final class Migrations {
    private Migrations() {}

    /** Applies the migrations in the named resource folders. */
    static void apply(DataSource source, String... folders) {
        Flyway.configure(Migrations.class.getClassLoader())
                .loggers(FlywayLogAdapter.class.getName())
                .dataSource(source)
                .locations(Stream.of(folders)
                        .map(folder -> "classpath:dev/kula/coordinator/migrations/" + folder)
                        .toArray(String[]::new))
                .failOnMissingLocations(true)
                // By default Flyway runs on a schema from a later release, which this code would misread.
                .ignoreMigrationPatterns(new String[0])
                .load()
                .migrate();
    }
}

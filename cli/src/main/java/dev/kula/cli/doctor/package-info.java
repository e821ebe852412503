/** {@code kula doctor}, which checks a party's set-up before anything is at stake. */
@NullMarked
package dev.kula.cli.doctor;

import org.jspecify.annotations.NullMarked;

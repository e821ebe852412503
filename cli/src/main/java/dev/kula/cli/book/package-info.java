/** {@code kula book} and {@code kula quote}: the open offers, as the coordinator tells of them. */
@NullMarked
package dev.kula.cli.book;

import org.jspecify.annotations.NullMarked;

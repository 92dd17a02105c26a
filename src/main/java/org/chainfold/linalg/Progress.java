package org.chainfold.linalg;

/**
 * Hears how long work is getting on. To cancel the work, interrupt its thread or throw from the
 * listener; an interrupt surfaces as a {@link java.util.concurrent.CancellationException}.
 */
@FunctionalInterface
public interface Progress {
  /** Ignores every report. */
  Progress NONE = (stage, done, total) -> {};

  /** Called often, on the working thread; {@code total} is 0 when it is not known. */
  void report(String stage, long done, long total);

  /** Receives a rough forecast of the seconds that the work ahead will take, before it begins. */
  default void expect(double seconds) {}

  /** Receives the interval that holds the value at hand, whenever a round has narrowed it. */
  default void narrow(double lower, double upper) {}
}

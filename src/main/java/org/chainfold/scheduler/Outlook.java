package org.chainfold.scheduler;

import org.chainfold.linalg.Internal;

/**
 * The work that a strategy has ahead of it.
 *
 * @param least what it must do before it can answer; infinite while it cannot begin
 * @param likely what it expects to do
 */
@Internal
public record Outlook(double least, double likely) {
  /** That of a strategy which waits for another. */
  public static final Outlook WAITING = exactly(Double.POSITIVE_INFINITY);

  /** That of one which can no longer win, and is ended. */
  public static final Outlook LOST = new Outlook(Double.NaN, Double.NaN);

  /** That of work which is known in full. */
  public static Outlook exactly(double work) {
    return new Outlook(Math.max(0, work), Math.abs(work));
  }

  /** The same, if so much work is needed in any case. */
  public Outlook after(double setUp) {
    return new Outlook(Math.max(least, setUp), likely);
  }

  /** The same with further work, after which it has an answer and no rivals. */
  public Outlook thenLikely(double work) {
    return new Outlook(least, likely + work);
  }

  /** That of one of so many questions which the work serves. */
  public Outlook sharedBy(int questions) {
    return new Outlook(least / questions, likely / questions);
  }

  boolean isLost() {
    return Double.isNaN(least);
  }
}

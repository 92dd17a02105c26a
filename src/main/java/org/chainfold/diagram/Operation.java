package org.chainfold.diagram;

import static org.chainfold.diagram.Diagrams.ONE;
import static org.chainfold.diagram.Diagrams.ZERO;

import java.util.function.LongBinaryOperator;
import org.chainfold.linalg.Internal;

/** A function of two leaves, with the laws that spare {@link Diagrams#apply} its descent. */
@Internal
public final class Operation {
  /** 0 on the left gives the right operand. */
  static final int LEFT_ZERO_YIELDS = 1;

  static final int RIGHT_ZERO_YIELDS = 2;
  static final int LEFT_ZERO_ABSORBS = 4;
  static final int RIGHT_ZERO_ABSORBS = 8;
  static final int ONE_YIELDS = 16;
  static final int ONE_ABSORBS = 32;
  static final int RIGHT_ONE_ERASES = 64;
  static final int IDEMPOTENT = 128;
  static final int COMMUTES = 256;

  private static final int ZERO_YIELDS = LEFT_ZERO_YIELDS | RIGHT_ZERO_YIELDS;

  /** Only looks where the left operand is not 0, and gives 0 elsewhere. */
  public static final int WITHIN_LEFT = LEFT_ZERO_ABSORBS;

  /** Only looks where neither operand is 0, and gives 0 elsewhere. */
  public static final int WITHIN_BOTH = LEFT_ZERO_ABSORBS | RIGHT_ZERO_ABSORBS;

  public static final int NO_LAWS = 0;
  public static final int SUM = ZERO_YIELDS | COMMUTES;
  public static final int PRODUCT = WITHIN_BOTH | ONE_YIELDS;
  static final int AND = PRODUCT | IDEMPOTENT | COMMUTES;
  static final int OR = SUM | ONE_ABSORBS | IDEMPOTENT;
  static final int WITHOUT = LEFT_ZERO_ABSORBS | RIGHT_ZERO_YIELDS | RIGHT_ONE_ERASES;
  static final int OVERWRITE = ZERO_YIELDS | IDEMPOTENT;

  final int id;
  final int laws;
  final LongBinaryOperator ofLeaves;

  /** The function of the leaves must obey the laws, which are one of the constants above. */
  public Operation(Diagrams diagrams, int laws, LongBinaryOperator ofLeaves) {
    id = diagrams.newOperationId();
    this.laws = laws;
    this.ofLeaves = ofLeaves;
  }

  /** For the operations on sets, whose laws settle every pair of valid leaves. */
  static long noSet(long a, long b) {
    throw new IllegalArgumentException("an operand must be a set");
  }

  /** The result if a law gives it, and otherwise -1. */
  int byLaw(int a, int b) {
    if (a == b) {
      if ((laws & IDEMPOTENT) != 0) {
        return a;
      } else if ((laws & RIGHT_ONE_ERASES) != 0) {
        return ZERO;
      }
    }
    if (a > ONE && b > ONE) {
      return -1;
    } else if ((a == ZERO && (laws & LEFT_ZERO_ABSORBS) != 0)
        || (b == ZERO && (laws & RIGHT_ZERO_ABSORBS) != 0)
        || (b == ONE && (laws & RIGHT_ONE_ERASES) != 0)) {
      return ZERO;
    } else if ((a == ZERO && (laws & LEFT_ZERO_YIELDS) != 0)
        || (a == ONE && (laws & ONE_YIELDS) != 0)) {
      return b;
    } else if ((b == ZERO && (laws & RIGHT_ZERO_YIELDS) != 0)
        || (b == ONE && (laws & ONE_YIELDS) != 0)) {
      return a;
    }
    return (a == ONE || b == ONE) && (laws & ONE_ABSORBS) != 0 ? ONE : -1;
  }
}

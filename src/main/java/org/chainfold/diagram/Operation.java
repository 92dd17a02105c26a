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

  private static final int SUM = LEFT_ZERO_YIELDS | RIGHT_ZERO_YIELDS;
  private static final int PRODUCT = LEFT_ZERO_ABSORBS | RIGHT_ZERO_ABSORBS;

  final int id;
  final int laws;
  final LongBinaryOperator ofLeaves;

  Operation(Diagrams diagrams, int laws, LongBinaryOperator ofLeaves) {
    id = diagrams.newOperationId();
    this.laws = laws;
    this.ofLeaves = ofLeaves;
  }

  /** An operation with no laws. */
  public static Operation plain(Diagrams diagrams, LongBinaryOperator ofLeaves) {
    return new Operation(diagrams, 0, ofLeaves);
  }

  /** One that commutes, and to which 0 adds nothing. */
  public static Operation sum(Diagrams diagrams, LongBinaryOperator ofLeaves) {
    return new Operation(diagrams, SUM | COMMUTES, ofLeaves);
  }

  /** One that gives 0 for a 0, and the other operand for a 1. */
  public static Operation product(Diagrams diagrams, LongBinaryOperator ofLeaves) {
    return new Operation(diagrams, PRODUCT | ONE_YIELDS, ofLeaves);
  }

  /** One that only looks where neither operand is 0, and is 0 elsewhere. */
  public static Operation whereBoth(Diagrams diagrams, LongBinaryOperator ofLeaves) {
    return new Operation(diagrams, PRODUCT, ofLeaves);
  }

  /** One that only looks where its left operand is not 0. */
  public static Operation withinLeft(Diagrams diagrams, LongBinaryOperator ofLeaves) {
    return new Operation(diagrams, LEFT_ZERO_ABSORBS, ofLeaves);
  }

  static Operation and(Diagrams diagrams) {
    return new Operation(diagrams, PRODUCT | ONE_YIELDS | IDEMPOTENT | COMMUTES, Operation::noSet);
  }

  static Operation or(Diagrams diagrams) {
    return new Operation(diagrams, SUM | ONE_ABSORBS | IDEMPOTENT | COMMUTES, Operation::noSet);
  }

  static Operation without(Diagrams diagrams) {
    return new Operation(
        diagrams, LEFT_ZERO_ABSORBS | RIGHT_ZERO_YIELDS | RIGHT_ONE_ERASES, Operation::noSet);
  }

  static Operation overwrite(Diagrams diagrams) {
    return new Operation(diagrams, SUM | IDEMPOTENT, (old, fresh) -> fresh);
  }

  private static long noSet(long a, long b) {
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

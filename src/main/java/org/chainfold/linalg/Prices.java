package org.chainfold.linalg;

/**
 * What each primitive costs, in nominal nanoseconds: about its time on one core. All <i>work</i> is
 * counted in these, so no choice reads a clock. {@code chainfold bench} sets them beside true
 * times.
 */
@Internal
public final class Prices {
  /** An entry of a sparse product. */
  public static final double PRODUCT_ENTRY = 0.46;

  /** A vector of neighbouring entries in a banded product, and an entry outside the bands. */
  public static final double BAND = 1;

  public static final double LOOSE_ENTRY = 2;

  /** An entry of a band between two tiles, and a state of a pass over tiles or blocks. */
  public static final double TILE_ENTRY = 0.15;

  public static final double STREAMED_STATE = 0.4;

  /** A multiplication in a dense product or an elimination, and one with twice the digits. */
  public static final double FLOP = 0.1;

  public static final double WIDE_FLOP = 2;

  /** An entry of a sparse factor: to store it, and to use it in a solve. */
  public static final double FACTOR_ENTRY = 12;

  public static final double SOLVE_ENTRY = 0.8;

  /** An entry that is scanned to order an elimination, or to refine a partition. */
  public static final double SCANNED_ENTRY = 10;

  /** An entry of a chain that is made from another, or laid out for products. */
  public static final double COPIED_ENTRY = 25;

  /** A state and a transition that are generated from a program and stored. */
  public static final double EXPLORED_STATE = 100;

  public static final double EXPLORED_TRANSITION = 35;

  /** The same if they are not stored. */
  public static final double VISITED_STATE = 30;

  public static final double VISITED_TRANSITION = 20;

  /** A variable that a condition reads. */
  public static final double READ_VARIABLE = 15;

  /** A lookup in a table that has outgrown the cache. */
  public static final double CACHE_MISS = 100;

  /** A transition that is read off decision diagrams. */
  public static final double FILLED_TRANSITION = 12;

  /** One step of a recursion on decision diagrams. */
  public static final int DIAGRAM_STEP = 100;

  /** A product of two residues, added to a sum. */
  public static final double MODULAR_PRODUCT = 1;

  /** An operation on exact fractions of one word. */
  public static final int FRACTION = 1000;

  private Prices() {}
}

package org.chainfold.logic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.linalg.Internal;

/**
 * A store of LTL formulas in negation normal form, whose atoms are sets of states. A formula is a
 * number, and equal formulas have equal numbers.
 */
@Internal
public final class Formulas {
  /** The operators; G and W are forms of RELEASE. */
  public enum Kind {
    ATOM,
    AND,
    OR,
    NEXT,
    UNTIL,
    RELEASE
  }

  /** Only an atom has states, and it has no operands. */
  record Node(Kind kind, int left, int right, List<Limit> limits, BitSet states) {
    boolean hasDeadline() {
      return limits.stream().anyMatch(Limit::isDeadline);
    }
  }

  private static final BitSet NO_STATES = new BitSet();

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> numbers = new HashMap<>();

  /** Holds on the paths that begin in a set. */
  public int atom(BitSet states) {
    return of(new Node(Kind.ATOM, -1, -1, List.of(), states));
  }

  /** Holds if a formula does from the second state on. */
  public int next(int formula) {
    return of(Kind.NEXT, formula, formula, List.of());
  }

  /** One of the other operators; UNTIL and RELEASE look only where their limits are met. */
  public int of(Kind kind, int left, int right, List<Limit> limits) {
    return of(new Node(kind, left, right, limits, NO_STATES));
  }

  private int of(Node node) {
    return numbers.computeIfAbsent(
        node,
        unseen -> {
          nodes.add(node);
          return nodes.size() - 1;
        });
  }

  Node get(int formula) {
    return nodes.get(formula);
  }

  /** A formula and all within it. Operands are older than their operators. */
  BitSet parts(int formula) {
    BitSet parts = new BitSet();
    parts.set(formula);
    for (int part = formula; part >= 0; part = parts.previousSetBit(part - 1)) {
      if (get(part).kind != Kind.ATOM) {
        parts.set(get(part).left);
        parts.set(get(part).right);
      }
    }
    return parts;
  }

  private boolean hasEndless(int formula, Kind kind) {
    return parts(formula).stream()
        .mapToObj(this::get)
        .anyMatch(node -> node.kind == kind && !node.hasDeadline());
  }

  /** Whether a finite path shows it wherever it holds. */
  public boolean isCoSafe(int formula) {
    return !hasEndless(formula, Kind.RELEASE);
  }

  /** Whether a finite path shows it wherever it fails. */
  public boolean isSafe(int formula) {
    return !hasEndless(formula, Kind.UNTIL);
  }

  /** Whether every path on which one holds has the other too, as far as their limits show. */
  boolean implies(int one, int other) {
    Node a = get(one);
    Node b = get(other);
    boolean areAlike = a.kind == b.kind && a.left == b.left && a.right == b.right;
    if (one == other || !areAlike || a.limits.isEmpty() || a.limits.size() != b.limits.size()) {
      return one == other;
    }
    List<Limit> tighter = (a.kind == Kind.UNTIL ? a : b).limits;
    List<Limit> looser = (a.kind == Kind.UNTIL ? b : a).limits;
    return IntStream.range(0, tighter.size()).allMatch(i -> tighter.get(i).isWithin(looser.get(i)));
  }
}

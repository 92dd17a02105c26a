package org.chainfold.compare;

import java.util.Arrays;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;

/**
 * A method in the form in which it is compared. With a setting it makes a {@link Candidate}.
 *
 * @param id its name among JMH's parameters; empty for a user's method, which no fork can repeat
 * @param name its name in JSON and CSV, which keep the names that they were released with
 * @param shownName its name for people
 */
@Internal
public record Variant(String id, String name, String shownName, Method method) {
  /** Direct steps, none left out. */
  public static final Variant ALL_STEPS = of("all-steps", "Direct, all steps", Method.DIRECT);

  /** Ordinary lumping and then direct steps, which answers only properties. */
  public static final Variant ORDINARY = of("ordinary", "Ordinary lumping", Method.DIRECT);

  /** Arnoldi at a fixed size. */
  public static final Variant THESIS = of("size", "Thesis Arnoldi", Method.ARNOLDI);

  /** Exlump at a fixed epsilon. */
  public static final Variant START_BLIND =
      new Variant("epsilon", "Exlump", "Start-blind Exlump", Method.EXLUMP);

  /** The solver's own choice. */
  public static final Variant AUTO = of(Method.AUTO);

  /** The one that carries out advice to use a method. */
  public static Variant of(Method method) {
    return switch (method) {
      case DIRECT -> of(method.id(), "Direct, early stop", method);
      case ARNOLDI -> of(method.id(), "Automatic Arnoldi", method);
      case EXLUMP -> new Variant("lumped", "Exact lumping", "Start-aware Exlump", method);
      default -> of(method.id(), method.title(), method);
    };
  }

  static Variant of(String id, String name, Method method) {
    return new Variant(id, name, name, method);
  }

  static Variant withId(String id) {
    return Stream.concat(
            Stream.of(ALL_STEPS, ORDINARY, THESIS, START_BLIND),
            Arrays.stream(Method.values()).map(Variant::of))
        .filter(variant -> variant.id.equals(id))
        .findFirst()
        .orElseThrow();
  }

  /** Whether it is direct computation, with or without early stop. */
  public boolean isDirect() {
    return method == Method.DIRECT && !equals(ORDINARY);
  }

  /**
   * Whether it is a part of the main question: Arnoldi, Exlump, direct computation, or a user's
   * method.
   */
  public boolean isLeading() {
    return id.isEmpty() || isDirect() || method == Method.ARNOLDI || method == Method.EXLUMP;
  }

  /** Whether its setting fixes an aggregation, and is not a tolerance. */
  public boolean isFixed() {
    return id.isEmpty() || equals(THESIS) || equals(START_BLIND);
  }

  /** Sets a solver to this variant, which must be one that works to a tolerance. */
  public Solver configure(Solver solver) {
    if (equals(ORDINARY)) {
      throw new InputException("ordinary lumping gives no distribution");
    } else if (method == Method.EXLUMP) {
      return solver.epsilon(0).respectInitial(true);
    }
    return equals(ALL_STEPS) ? solver.method(method).earlyStop(false) : solver.method(method);
  }
}

package org.chainfold.cli;

import java.util.Arrays;
import java.util.Iterator;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that set up a solver. */
final class MethodOptions {
  /** The methods by their ids. */
  static final class Names implements CommandLine.ITypeConverter<Method>, Iterable<String> {
    @Override
    public Method convert(String name) {
      return Arrays.stream(Method.values())
          .filter(method -> method.id().equalsIgnoreCase(name.replace('_', '-')))
          .findFirst()
          .orElseThrow(
              () ->
                  new CommandLine.TypeConversionException(
                      "expected one of " + String.join(", ", this) + " but was '" + name + "'"));
    }

    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Method.values()).map(Method::id).iterator();
    }
  }

  @Option(
      names = "--method",
      paramLabel = "NAME",
      converter = Names.class,
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES} (default: auto).")
  Method method = Method.AUTO;

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description =
          "Wanted bound on the 1-norm error (default: 1e-6; none with --size, --blocks or"
              + " --epsilon).")
  @Nullable Double tolerance;

  @Option(
      names = "--size",
      paramLabel = "J",
      description = "Arnoldi or pod at this size; alone, the thesis's method.")
  @Nullable Integer size;

  @Option(
      names = "--blocks",
      paramLabel = "N",
      description = "A weighted lumping with so many blocks.")
  @Nullable Integer blocks;

  @Option(
      names = "--max-size",
      paramLabel = "J",
      description = "Restart Arnoldi at this size (default: what memory holds).")
  @Nullable Integer maxSize;

  @Option(
      names = "--stride",
      paramLabel = "S",
      description = "Let Arnoldi aggregate S steps at a time (default: by cost).")
  @Nullable Integer stride;

  @Option(
      names = "--orthogonalizer",
      paramLabel = "NAME",
      description = "cgs, mgs, cgs2, mgs2, cgsir, mgsir or rgs (default: by cost).")
  @Nullable Orthogonalizer orthogonalizer;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "Exlump with this epsilon; 0 lumps exactly.")
  @Nullable Double epsilon;

  @Option(
      names = "--respect-initial",
      description = "With --epsilon, merge only states of equal initial probability.")
  boolean respectInitial;

  Solver setUp(Solver plain) {
    Solver solver = plain.method(method).respectInitial(respectInitial);
    solver = tolerance == null ? solver : solver.tolerance(tolerance);
    solver = size == null ? solver : solver.size(size);
    solver = blocks == null ? solver : solver.blocks(blocks);
    solver = maxSize == null ? solver : solver.maxSize(maxSize);
    solver = stride == null ? solver : solver.stride(stride);
    solver = orthogonalizer == null ? solver : solver.orthogonalizer(orthogonalizer);
    return epsilon == null ? solver : solver.epsilon(epsilon);
  }
}

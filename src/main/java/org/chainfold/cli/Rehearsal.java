package org.chainfold.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;

/** Runs the usual commands once, so that the launcher can archive the classes that they load. */
@Internal
public final class Rehearsal {
  private static final List<String> COMMANDS =
      List.of(
          "solve rsvp.prism --time 10,1e5 --output /dev/null --json",
          "solve rsvp.prism --time 1000 --method hybrid",
          "solve rsvp.prism --time 1000 --method shift-invert",
          "solve cluster.prism --time 1000",
          "solve cluster.prism --const N=6 --stationary",
          "solve feedback.prism --lazy --time 1",
          "check cluster.prism cluster.props --const N=6",
          "check broadcast.prism broadcast.props --json",
          "solve broadcast.prism --steps 5",
          "info broadcast.prism",
          "info gene.prism",
          "info rsvp.prism");

  private Rehearsal() {}

  /** Takes the folder of the shipped models. */
  public static void main(String[] arguments) {
    exitCodes(arguments[0]);
  }

  static List<Integer> exitCodes(String models) {
    // The commands are too brief to use the vector kernels, so these solves load them.
    Model cluster = new ModelReader().read(Path.of(models, "cluster.prism"));
    for (Method method : List.of(Method.CHEBYSHEV, Method.ARNOLDI)) {
      Solver.of(cluster).method(method).solve(Horizon.time(1));
    }

    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    List<Integer> codes = new ArrayList<>();
    for (String command : COMMANDS) {
      List<String> words = Arrays.asList(command.split(" ", -1));
      words.replaceAll(
          word -> word.matches(".*\\.(prism|props)") ? Path.of(models, word).toString() : word);
      codes.add(Main.run(words.toArray(String[]::new), nowhere, nowhere));
    }
    return codes;
  }
}

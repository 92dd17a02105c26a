package org.chainfold.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.RewardStructure;
import org.chainfold.chain.SizeLimits;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.io.ModelSource;
import org.chainfold.io.reduction.ReductionFiles;
import org.chainfold.io.reduction.ReductionWriter;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.report.Table;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Reduction;
import org.chainfold.solve.Solver;
import org.chainfold.symbolic.SymbolicLumping;
import org.chainfold.symbolic.WholeChain;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold reduce}. */
@Command(
    description = {
      "Write an aggregation, which info and solve open again.",
      "Give --size or --epsilon, or a horizon that it must be good for. --method pod gives the"
          + " smallest, and weighted a small Markov chain. With no option, states are lumped"
          + " exactly."
    },
    footer = {
      "",
      "Example:",
      "  chainfold reduce models/rsvp.prism --method pod --steps 1e4 --output rsvp-small"
    })
final class ReduceCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      description = "The folder to write.")
  Path folder = Path.of("");

  /** The kinds of lumping. */
  enum Kind {
    EXACT,
    ORDINARY
  }

  @Option(
      names = "--lumping",
      paramLabel = "exact|ordinary",
      description =
          "Ordinary lumping keeps labels and rewards from any start, but not the states (default:"
              + " exact).")
  Kind kind = Kind.EXACT;

  @Option(
      names = "--keep",
      paramLabel = "A,B",
      split = ",",
      description =
          "The labels, rewards or named states that ordinary lumping keeps (default: all).")
  List<String> kept = new ArrayList<>();

  @Mixin HorizonOptions when;
  @Mixin MethodOptions how;
  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  ReduceCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    boolean anyHorizon =
        !when.isGiven() && how.size == null && how.epsilon == null && how.blocks == null;
    if (kind == Kind.ORDINARY) {
      if (!anyHorizon
          || how.tolerance != null
          || !Set.of(Method.AUTO, Method.EXLUMP, Method.SYMBOLIC).contains(how.method)) {
        throw new InputException(
            "ordinary lumping holds at every horizon and has no settings but --keep; leave out the"
                + " others");
      }
    } else if (!kept.isEmpty()) {
      throw new InputException("--keep goes with --lumping ordinary");
    } else if (!when.isGiven() && (how.blocks != null || Method.reducers().contains(how.method))) {
      throw new InputException(
          "this method follows the chain up to a horizon; give it with --steps or --time");
    } else if (anyHorizon && how.tolerance != null) {
      throw new InputException(
          "say how far the reduction must be good with --steps or --time, or give --size or"
              + " --epsilon");
    }
    Horizon horizon = when.isGiven() ? when.single() : Horizon.steps(0);
    ReductionWriter.requireUsable(folder);
    ReductionWriter.filesIn(folder).forEach(new CommandFiles(path, null, reading)::requireNoInput);
    boolean isSymbolic = how.method == Method.SYMBOLIC;
    List<String> starts = how.method == Method.POD ? reading.takeFurtherStarts() : List.of();
    ModelSource file = reading.source(path);
    Compute reader = common.forReading(console);
    LazyModel source = file.readLazily(reader, isSymbolic && reading.rate == null);
    boolean mayStayUnbuilt =
        isSymbolic
            ? how.size == null && how.epsilon == null
            : anyHorizon && how.method == Method.AUTO && reading.maxStates == null;
    Model model =
        mayStayUnbuilt
            ? WholeChain.ifItFits(source, reader).orElse(null)
            : WholeChain.of(source, reader);
    if (model == null) {
      return lumpUnbuilt((ProgramSpace) source.space(), source.limits());
    }
    model.requireOneChain("a reduction");
    model.notes().forEach(console::note);
    if (kind == Kind.ORDINARY) {
      return lumpOrdinarily(model);
    }
    Solver solver = how.setUp(Solver.of(model)).compute(common.forOneAnswer(console));
    Reduction reduction =
        anyHorizon && how.method == Method.ARNOLDI
            ? solver.reduceExactly()
            : (anyHorizon && !isSymbolic ? solver.epsilon(0).respectInitial(true) : solver)
                .reduce(
                    horizon,
                    starts.stream().map(start -> file.start(start, model, console::note)).toList());
    write(ReductionFiles.of(folder, reduction));
    return console.verdict(reduction.solution());
  }

  private List<String> keptNames() {
    return kept.stream().map(String::strip).toList();
  }

  private int lumpUnbuilt(ProgramSpace space, SizeLimits limits) {
    Compute compute = common.compute(console);
    Model quotient =
        kind == Kind.EXACT
            ? SymbolicLumping.exactQuotient(space, limits, compute)
            : SymbolicLumping.ordinaryQuotient(space, keptNames(), limits, compute);
    quotient.notes().forEach(console::note);
    if (kind == Kind.ORDINARY) {
      requireSomethingToKeep(quotient);
    }
    write(ReductionFiles.ofQuotient(folder, quotient, kind == Kind.EXACT));
    return 0;
  }

  private int lumpOrdinarily(Model all) {
    Model model = kept.isEmpty() ? all : all.keeping(keptNames());
    requireSomethingToKeep(model);
    Compute compute = common.compute(console);
    boolean isSymbolic = how.method == Method.SYMBOLIC;
    OrdinaryLumping lumping =
        isSymbolic
            ? OrdinaryLumping.of(model.chain(), SymbolicLumping.ordinary(model, compute))
            : OrdinaryLumping.of(
                    model.chain(), functionsOf(model), true, model.chain().states(), compute)
                .orElseThrow();
    write(ReductionFiles.of(folder, model, lumping, isSymbolic ? Method.SYMBOLIC : Method.EXLUMP));
    return 0;
  }

  private static List<double[]> functionsOf(Model model) {
    List<double[]> functions = new ArrayList<>();
    for (String name : model.labelNames()) {
      double[] holds = new double[model.chain().states()];
      model.label(name).stream().forEach(state -> holds[state] = 1);
      functions.add(holds);
    }
    for (RewardStructure reward : model.rewardStructures()) {
      Collections.addAll(functions, reward.ofStates(), reward.ofTransitions());
    }
    return functions;
  }

  private static void requireSomethingToKeep(Model model) {
    // A reward that is not known in every state cannot be kept.
    model.rewardStructures().forEach(reward -> reward.total(model.chain().states()));
    if (model.labelNames().isEmpty() && model.rewardStructures().isEmpty()) {
      throw new InputException(
          "the model has no label or reward, so ordinary lumping would merge all states; name the"
              + " states that matter with --keep");
    }
  }

  private void write(ReductionWriter files) {
    files.write();
    Table table = Table.of(2);
    files.meanings().forEach((name, meaning) -> table.add("  " + name, meaning));
    console.result(common.json ? files.manifest() : files.summary() + table.text());
  }
}
